package dev.ambit.toolbar.internal;

import dev.ambit.ContextVar;
import dev.ambit.internal.PersistentMap;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Turns what a request handles into text of bounded size. */
public final class Text {
  public static final int LONGEST = 2000;

  private static final int ELEMENTS = 20;
  private static final int NESTING = 3;
  private static final int CAUSES = 8;

  private Text() {}

  public static String clip(@Nullable String text) {
    return clip(text, LONGEST);
  }

  public static String clip(@Nullable String text, int longest) {
    if (text == null || text.length() <= longest) {
      return Objects.toString(text, "");
    }
    int end = Character.isHighSurrogate(text.charAt(longest - 1)) ? longest - 1 : longest;
    return text.substring(0, end) + "… (" + (text.length() - end) + " more characters)";
  }

  public static String millis(long nanos) {
    return String.format(Locale.ROOT, nanos < 10_000_000 ? "%.2f ms" : "%.0f ms", nanos / 1e6);
  }

  public static String count(long count, String one, String many) {
    return count + " " + (count == 1 ? one : many);
  }

  public static String valueOf(ContextVar<?> variable, @Nullable Object value) {
    return variable.isSecret() || Masks.isSensitive(variable.name()) ? Masks.MASK : valueOf(value);
  }

  /** Never throws. */
  public static String valueOf(@Nullable Object value) {
    try {
      return clip(render(value, NESTING), LONGEST + 100); // room for the note of an inner clip

    } catch (RuntimeException | LinkageError | StackOverflowError e) {
      return "(its text could not be had: " + e.getClass().getName() + ")";
    }
  }

  private static String render(@Nullable Object value, int depth) {
    if (value == null) {
      return "null";
    }
    // Asking a container's proxy for its text would make the component behind it.
    if (value.getClass().getName().contains("$$")
        || java.lang.reflect.Proxy.isProxyClass(value.getClass())) {
      return value.getClass().getName();
    }
    if (value instanceof PersistentMap<?, ?> map) {
      Iterator<? extends PersistentMap.Leaf<?, ?>> leaves = map.iterator();
      return "{"
          + join(
              Stream.generate(leaves::next),
              map.size(),
              depth,
              leaf -> entry(leaf.key, leaf.value, depth))
          + "}";
    }
    if (value instanceof Map<?, ?> map && isOfJdk(map)) {
      return "{"
          + join(
              map.entrySet().stream(),
              map.size(),
              depth,
              entry -> entry(entry.getKey(), entry.getValue(), depth))
          + "}";
    }
    if (value instanceof Collection<?> all && isOfJdk(all)) {
      return "["
          + join(all.stream(), all.size(), depth, element -> render(element, depth - 1))
          + "]";
    }
    return Masks.pairs(clip(value.toString()));
  }

  private static boolean isOfJdk(Object value) {
    return value.getClass().getName().startsWith("java.");
  }

  private static String entry(@Nullable Object key, @Nullable Object value, int depth) {
    String name = render(key, 0);
    return name + "=" + (Masks.isSensitive(name) ? Masks.MASK : render(value, depth - 1));
  }

  private static <T extends @Nullable Object> String join(
      Stream<T> elements, int size, int depth, Function<T, String> render) {
    int shown = depth <= 0 ? 0 : Math.min(size, ELEMENTS);
    return Stream.concat(
            elements.limit(shown).map(render),
            size > shown ? Stream.of("… " + (size - shown) + " more") : Stream.empty())
        .collect(Collectors.joining(", "));
  }

  /** Returns an exception and its causes, outermost first. */
  public static List<Throwable> causes(Throwable failure) {
    return Stream.iterate(failure, Objects::nonNull, Throwable::getCause).limit(CAUSES).toList();
  }

  /** Returns the root cause first, with library frames folded. */
  public static String stackOf(Throwable failure) {
    return FoldedStack.of(failure).stream()
        .map(FoldedStack::asText)
        .collect(Collectors.joining("\n\nWrapped in: "));
  }

  public static String headline(Throwable failure) {
    return Masks.pairs(clip(failure.toString()));
  }
}
