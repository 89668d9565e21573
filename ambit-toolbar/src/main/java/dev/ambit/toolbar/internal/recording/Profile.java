package dev.ambit.toolbar.internal.recording;

import dev.ambit.toolbar.internal.CallSites;
import dev.ambit.toolbar.internal.OwnCode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Where one request's threads were seen, as a tree of the application's lines. Thread-safe. */
public final class Profile {
  private static final int MOST_BOXES = 300;
  private static final int MOST_LINES = 50;
  private static final int DEEPEST = 40;

  /**
   * What a box stands for. A run of library frames is one box, named for the frame that was called.
   */
  public enum Kind {
    THREAD,
    OWN,
    LIBRARY
  }

  /**
   * A box of the flame graph, in nanoseconds.
   *
   * @param offset the time of all that is drawn to its left
   */
  public record Box(Kind kind, String label, int depth, long offset, long time) {}

  private record Step(Kind kind, String label) {}

  private static final class Node {
    final Map<Step, Node> children = new LinkedHashMap<>(2);
    long time;
  }

  private final Node root = new Node();
  private final Map<String, Long> lines = new HashMap<>();
  private int boxes;

  public static Profile of(RecordingData recording) {
    return recording.attach(Profile.class, Profile::new);
  }

  void add(String thread, StackTraceElement[] stack, long nanos) {
    List<Step> path = new ArrayList<>(List.of(new Step(Kind.THREAD, thread)));
    String line = null;
    for (int i = stack.length - 1; i >= 0; i--) {
      if (OwnCode.contains(stack[i].getClassName())) {
        line = CallSites.format(stack[i]);
        path.add(new Step(Kind.OWN, line));
      } else if (path.get(path.size() - 1).kind == Kind.OWN) {
        path.add(library(stack[i]));
      }
    }
    if (line == null) {
      path.add(
          library(
              Arrays.stream(stack)
                  .filter(frame -> frame.getModuleName() == null)
                  .findFirst()
                  .orElse(stack[0])));
    }
    if (path.size() > DEEPEST) {
      // The time was spent at the inner end.
      path.subList(DEEPEST / 2, path.size() - DEEPEST / 2).clear();
      path.add(DEEPEST / 2, new Step(Kind.LIBRARY, "…"));
    }
    add(path, Objects.requireNonNullElse(line, "in a library"), nanos);
  }

  private static Step library(StackTraceElement frame) {
    return new Step(
        Kind.LIBRARY, CallSites.methodOf(frame.getClassName(), frame.getMethodName()).intern());
  }

  private synchronized void add(List<Step> path, String line, long nanos) {
    if (lines.size() < MOST_LINES || lines.containsKey(line)) {
      lines.merge(line, nanos, Long::sum);
    }
    Node node = root;
    for (Step step : path) {
      Node child = node.children.get(step);
      if (child == null) {
        if (boxes == MOST_BOXES) {
          return;
        }
        boxes++;
        child = new Node();
        node.children.put(step, child);
      }
      child.time += nanos;
      node = child;
    }
  }

  /** Returns about how long the work was at each of the application's lines. */
  public synchronized Map<String, Long> lines() {
    return new HashMap<>(lines);
  }

  /** Returns each box before those inside it. */
  public synchronized List<Box> boxes() {
    List<Box> all = new ArrayList<>();
    collect(root, 0, 0, all);
    return all;
  }

  private static void collect(Node node, int depth, long start, List<Box> all) {
    long offset = start;
    for (Map.Entry<Step, Node> child : node.children.entrySet()) {
      all.add(
          new Box(child.getKey().kind, child.getKey().label, depth, offset, child.getValue().time));
      collect(child.getValue(), depth + 1, offset, all);
      offset += child.getValue().time;
    }
  }
}
