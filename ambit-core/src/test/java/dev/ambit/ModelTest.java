package dev.ambit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import dev.ambit.testing.Logged;
import dev.ambit.testing.Threads;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

/** Runs random programs on the engine and on a model made of copied hash maps, step by step. */
class ModelTest {
  enum Kind {
    SET,
    RESET,
    REMOVE,
    BIND,
    CLOSE,
    CAPTURE,
    DERIVE,
    NEW_STRAND,
    THROW,
    // These run the instructions up to the next END as their body.
    RUN_WITH,
    RUN_CAPTURED,
    RUN_STRAND,
    END
  }

  record Instruction(Kind kind, int pick, Integer value) {}

  @Provide
  Arbitrary<List<Instruction>> programs() {
    return Combinators.combine(
            Arbitraries.of(Kind.class),
            Arbitraries.integers().between(0, 100_000),
            Arbitraries.integers().between(0, 9).injectNull(0.1))
        .as(Instruction::new)
        .list()
        .ofMinSize(20)
        .ofMaxSize(150);
  }

  @Property(tries = 1500, seed = "2718")
  void programsWithFewVariablesAgreeWithTheModel(@ForAll("programs") List<Instruction> program) {
    new Machine(program, 3, 0).run();
  }

  @Property(tries = 300, seed = "1618")
  void programsWithDozensOfVariablesAgreeWithTheModel(
      @ForAll("programs") List<Instruction> program) {
    new Machine(program, 40, 25).run();
  }

  @Property(tries = 25, seed = "3141")
  void programsWithThousandsOfVariablesAgreeWithTheModel(
      @ForAll("programs") List<Instruction> program) {
    new Machine(program, 3000, 2000).run();
  }

  /** A frame of the model. Its identity is what tokens are checked against. */
  static final class Sheet {
    final Map<ContextVar<Integer>, Integer> values;
    final Frame real;
    boolean ended;

    Sheet(Map<ContextVar<Integer>, Integer> values, Frame real) {
      this.values = new HashMap<>(values);
      this.real = real;
    }
  }

  record Written(
      ContextVar<Integer> variable,
      Token<Integer> token,
      Sheet sheet,
      boolean wasBound,
      Integer earlier) {}

  record Captured(Context real, Map<ContextVar<Integer>, Integer> values) {}

  record Resumable(Strand real, List<Sheet> sheets) {}

  static final class Thrown extends RuntimeException {
    private static final long serialVersionUID = 1;
  }

  static final class Machine {
    final Iterator<Instruction> program;
    final List<ContextVar<Integer>> variables = new ArrayList<>();
    final List<Written> tokens = new ArrayList<>();
    final Set<Token<Integer>> spent = new HashSet<>();
    final List<Sheet> opened = new ArrayList<>();
    final List<Captured> captures = new ArrayList<>();
    final List<Resumable> strands = new ArrayList<>();
    final Set<Strand> entered = new HashSet<>();

    /** The frames of the thread and of each entered strand, innermost owner first. */
    final Deque<List<Sheet>> owners = new ArrayDeque<>();

    Machine(List<Instruction> program, int count, int bound) {
      this.program = program.iterator();
      Context start = Context.empty();
      Map<ContextVar<Integer>, Integer> values = new HashMap<>();
      for (int i = 0; i < count; i++) {
        variables.add(ContextVar.named("v" + i));
        if (i < bound) {
          start = start.with(variables.get(i), i);
          values.put(variables.get(i), i);
        }
      }
      captures.add(new Captured(start, values));
      strands.add(new Resumable(start.strand(), new ArrayList<>(List.of(new Sheet(values, null)))));
      owners.push(new ArrayList<>(List.of(new Sheet(Map.of(), null))));
    }

    void run() {
      try (Logged leaks = new Logged()) {
        Threads.runElsewhere(
            () -> {
              captures.get(0).values.forEach(ContextVar::set);
              top().values.putAll(captures.get(0).values);
              while (program.hasNext()) {
                catching(this::block);
              }
            });
      }
      captures.forEach(
          captured -> assertThat(captured.real.asMap().equals(captured.values)).isTrue());
      strands.forEach(
          strand ->
              assertThat(strand.real.snapshot().asMap().equals(last(strand.sheets).values))
                  .isTrue());
    }

    void block() {
      while (program.hasNext()) {
        Instruction next = program.next();
        if (next.kind == Kind.END) {
          return;
        }
        execute(next);
        agree();
      }
    }

    void execute(Instruction in) {
      ContextVar<Integer> variable = pick(variables, in);
      Map<ContextVar<Integer>, Integer> values = top().values;
      switch (in.kind) {
        case SET -> {
          tokens.add(
              new Written(
                  variable,
                  variable.set(in.value),
                  top(),
                  values.containsKey(variable),
                  values.get(variable)));
          values.put(variable, in.value);
        }
        case RESET -> reset(in);
        case REMOVE -> {
          variable.remove();
          values.remove(variable);
        }
        case BIND -> {
          opened.add(push(values, variable.bind(in.value)));
          top().values.put(variable, in.value);
        }
        case CLOSE -> close(in);
        case CAPTURE -> captures.add(new Captured(Context.capture(), new HashMap<>(values)));
        case DERIVE -> {
          Captured from = pick(captures, in);
          Map<ContextVar<Integer>, Integer> derived = new HashMap<>(from.values);
          derived.compute(variable, (key, old) -> in.value);
          captures.add(
              new Captured(
                  in.value == null
                      ? from.real.without(variable)
                      : from.real.with(variable, in.value),
                  derived));
        }
        case NEW_STRAND ->
            strands.add(
                new Resumable(
                    Context.capture().strand(), new ArrayList<>(List.of(new Sheet(values, null)))));
        case THROW -> throw new Thrown();
        case RUN_WITH -> {
          Sheet sheet = push(values, null);
          sheet.values.put(variable, in.value);
          nested(in, body -> variable.runWith(in.value, body), () -> end(sheet));
        }
        case RUN_CAPTURED -> {
          Captured captured = pick(captures, in);
          Sheet sheet = push(captured.values, null);
          nested(in, captured.real::run, () -> end(sheet));
        }
        case RUN_STRAND -> runStrand(in);
        case END -> throw new AssertionError();
      }
    }

    void reset(Instruction in) {
      if (tokens.isEmpty()) {
        return;
      }
      Written written = recent(tokens, in);
      if (written.sheet != top() || !spent.add(written.token)) {
        assertThatIllegalStateException().isThrownBy(() -> written.variable.reset(written.token));
        return;
      }
      written.variable.reset(written.token);
      if (written.wasBound) {
        top().values.put(written.variable, written.earlier);
      } else {
        top().values.remove(written.variable);
      }
    }

    void close(Instruction in) {
      if (opened.isEmpty()) {
        return;
      }
      Sheet sheet = recent(opened, in);
      if (sheet.ended || owners.peek().contains(sheet)) {
        sheet.real.close();
        end(sheet);
      } else if (owners.stream().noneMatch(sheets -> sheets.contains(sheet))) {
        assertThatIllegalStateException().isThrownBy(sheet.real::close);
      }
    }

    void runStrand(Instruction in) {
      Resumable strand = pick(strands, in);
      if (!entered.add(strand.real)) {
        assertThatIllegalStateException().isThrownBy(strand.real::enter);
        return;
      }
      owners.push(strand.sheets);
      nested(
          in,
          strand.real::run,
          () -> {
            owners.pop();
            entered.remove(strand.real);
          });
    }

    /** Runs a body in a real frame. Every other one catches what the body throws. */
    void nested(Instruction in, Consumer<Runnable> frame, Runnable endInModel) {
      Runnable whole =
          () -> {
            try {
              frame.accept(
                  () -> {
                    agree();
                    block();
                  });
            } finally {
              endInModel.run();
            }
          };
      if (in.pick % 2 == 0) {
        catching(whole);
      } else {
        whole.run();
      }
    }

    void catching(Runnable body) {
      try {
        body.run();
      } catch (Thrown expected) {
        agree();
      }
    }

    Sheet push(Map<ContextVar<Integer>, Integer> values, Frame real) {
      owners.peek().add(new Sheet(values, real));
      return top();
    }

    void end(Sheet sheet) {
      List<Sheet> sheets = owners.peek();
      while (!sheet.ended) {
        sheets.remove(sheets.size() - 1).ended = true;
      }
    }

    void agree() {
      Map<ContextVar<Integer>, Integer> expected = top().values;
      Map<ContextVar<Integer>, Integer> read = new HashMap<>();
      variables.stream()
          .filter(ContextVar::isBound)
          .forEach(variable -> read.put(variable, variable.get()));
      assertThat(read).isEqualTo(expected);
    }

    Sheet top() {
      return last(owners.peek());
    }

    static <T> T last(List<T> list) {
      return list.get(list.size() - 1);
    }

    static <T> T pick(List<T> list, Instruction in) {
      return list.get(in.pick % list.size());
    }

    static <T> T recent(List<T> list, Instruction in) {
      return list.get(list.size() - 1 - in.pick % Math.min(4, list.size()));
    }
  }
}
