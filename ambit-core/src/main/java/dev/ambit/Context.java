package dev.ambit;

import static java.util.Objects.requireNonNull;

import dev.ambit.internal.BridgedState;
import dev.ambit.internal.EngineAccess;
import dev.ambit.internal.Handles;
import dev.ambit.internal.InstalledBridges;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * An immutable set of bindings, which any number of threads may share.
 *
 * <pre>{@code
 * Context context = Context.capture();
 * client.onReply(reply -> context.run(() -> handle(reply)));
 * }</pre>
 *
 * <p>An entered context replaces the thread's own; it is not merged with it. Writes made inside are
 * dropped at the end, and never change the context itself. To keep them, use a {@link #strand()}.
 *
 * <p>A captured context also carries the state of each registered bridge, such as a logging MDC.
 * That state is not a binding: it is not listed, and plays no part in equality.
 */
public final class Context {
  /** Stands for "no binding", since null is a value. */
  static final Object UNBOUND = new Object();

  static final Context EMPTY = new Context(null, null, Trie.EMPTY, null);

  private static final VarHandle ALL = Handles.field(MethodHandles.lookup(), "all", Object[].class);

  static {
    EngineAccess.instance = new ContextAccess();
    AgentLink.offer();
  }

  // The newest binding stands outside the trie, so adding a variable copies nothing. The trie does
  // not hold that variable too, unless the context is provisional.
  private final @Nullable ContextVar<?> newest;
  private final @Nullable Object newestValue;
  private final @Nullable Object[] older;

  /** {@link #older} plus the newest binding, made when first needed. */
  @SuppressWarnings("UnusedVariable") // through ALL
  private @Nullable Object @Nullable [] all;

  /** Answers for {@link #older} in one step, once that has been read often. */
  private @Nullable Binding @Nullable [] shortcuts;

  /** Counts towards {@link #shortcuts}. Threads may lose each other's counts. */
  private byte reads;

  final @Nullable BridgedState bridged;

  /**
   * The trie still holds a value that the newest binding hides, which saves a frame a copy. Such a
   * context is settled before users get it, so that it cannot keep that value reachable.
   */
  final boolean provisional;

  private Context(
      @Nullable ContextVar<?> newest,
      @Nullable Object newestValue,
      @Nullable Object[] older,
      @Nullable BridgedState bridged) {
    this(newest, newestValue, older, bridged, false);
  }

  private Context(
      @Nullable ContextVar<?> newest,
      @Nullable Object newestValue,
      @Nullable Object[] older,
      @Nullable BridgedState bridged,
      boolean provisional) {
    this.provisional = provisional;
    this.newest = newest;
    this.newestValue = newestValue;
    this.older = older;
    this.bridged = bridged;
  }

  /** Returns the current context. Takes constant time, plus one read for each bridge. */
  public static Context capture() {
    return current().withBridgedState();
  }

  /** Returns the current bindings, with whatever bridged state they were entered with. */
  static Context current() {
    Context current = Cells.context();
    if (current.provisional) {
      current = current.settled();
      Cells.acquire().head.top.context = current;
    }
    return current;
  }

  /** Returns the context with no bindings. Entering it hides bridged state too. */
  public static Context empty() {
    return EMPTY;
  }

  /** Returns a context like this one, with {@code variable} bound to {@code value}. */
  public <T extends @Nullable Object> Context with(ContextVar<T> variable, T value) {
    if (provisional) {
      return settled().with(variable, value);
    }
    if (requireNonNull(variable, "variable") == newest) {
      return value == newestValue ? this : new Context(variable, value, older, bridged);
    }
    Binding known = Trie.find(older, variable);
    if (known == null) {
      return new Context(variable, value, all(), bridged);
    }
    return known.value() == value
        ? this
        : new Context(newest, newestValue, Trie.put(older, new Binding(variable, value)), bridged);
  }

  /** Returns a context like this one, with {@code variable} unbound. */
  public Context without(ContextVar<?> variable) {
    if (provisional) {
      return settled().without(variable);
    }
    if (requireNonNull(variable, "variable") == newest) {
      return new Context(null, null, older, bridged);
    }
    return binds(variable)
        ? new Context(newest, newestValue, Trie.remove(older, variable), bridged)
        : this;
  }

  /**
   * Returns these bindings with the bridged state that the calling thread has now. A request
   * boundary enters such a context: it keeps the span that a tracing agent has just opened, and
   * still undoes what the request leaves in the MDC.
   */
  public Context withBridgedState() {
    return withBridged(BridgedState.capture());
  }

  /** Returns a read-only view of the bindings, in no particular order. Secrets are included. */
  public Map<ContextVar<?>, @Nullable Object> asMap() {
    return Collections.unmodifiableMap(new BindingsView(this));
  }

  /** Runs {@code body} in this context. Writes made inside are dropped at the end. */
  public void run(Runnable body) {
    within(requireNonNull(body, "body"), BodyInvoker.RUNNABLE);
  }

  /** Like {@link #run}, for a body with a result or a checked exception. */
  public <R extends @Nullable Object, X extends Throwable> R call(Operation<R, X> body) throws X {
    return this.<Operation<R, X>, R, X>within(requireNonNull(body, "body"), Operation::call);
  }

  /** Makes this the current context until the returned frame is closed. */
  public Frame enter() {
    Throwable site = LeakReport.site();
    return OpenFrame.open(Cells.acquire(), this, InstalledBridges.of(bridged), site);
  }

  /** Begins a strand from this context. */
  public Strand strand() {
    return new Strand(this);
  }

  /** Returns a task that runs {@code task} in this context, afresh each time, on any thread. */
  public Runnable wrap(Runnable task) {
    requireNonNull(task, "task");
    return () -> within(task, BodyInvoker.RUNNABLE);
  }

  /** Like {@link #wrap(Runnable)}, for a {@link Callable}. */
  public <R extends @Nullable Object> Callable<R> wrap(Callable<R> task) {
    requireNonNull(task, "task");
    return () -> this.<Callable<R>, R, Exception>within(task, Callable::call);
  }

  /** Like {@link #wrap(Runnable)}, for a {@link Supplier}. */
  public <R extends @Nullable Object> Supplier<R> wrapSupplier(Supplier<? extends R> supplier) {
    requireNonNull(supplier, "supplier");
    return () -> this.<Supplier<? extends R>, R, RuntimeException>within(supplier, Supplier::get);
  }

  /** Like {@link #wrap(Runnable)}, for a {@link Function}. */
  public <T extends @Nullable Object, R extends @Nullable Object> Function<T, R> wrapFunction(
      Function<? super T, ? extends R> function) {
    requireNonNull(function, "function");
    return t -> this.<R, RuntimeException>call(() -> function.apply(t));
  }

  /** Like {@link #wrap(Runnable)}, for a {@link BiFunction}. */
  public <T extends @Nullable Object, U extends @Nullable Object, R extends @Nullable Object>
      BiFunction<T, U, R> wrapBiFunction(BiFunction<? super T, ? super U, ? extends R> function) {
    requireNonNull(function, "function");
    return (t, u) -> this.<R, RuntimeException>call(() -> function.apply(t, u));
  }

  /** Like {@link #wrap(Runnable)}, for a {@link Consumer}. */
  public <T extends @Nullable Object> Consumer<T> wrapConsumer(Consumer<? super T> consumer) {
    requireNonNull(consumer, "consumer");
    return t -> run(() -> consumer.accept(t));
  }

  /** Like {@link #wrap(Runnable)}, for a {@link BiConsumer}. */
  public <T extends @Nullable Object, U extends @Nullable Object> BiConsumer<T, U> wrapBiConsumer(
      BiConsumer<? super T, ? super U> consumer) {
    requireNonNull(consumer, "consumer");
    return (t, u) -> run(() -> consumer.accept(t, u));
  }

  /** Like {@link #wrap(Runnable)}, for a {@link Predicate}. */
  public <T extends @Nullable Object> Predicate<T> wrapPredicate(Predicate<? super T> predicate) {
    requireNonNull(predicate, "predicate");
    return t -> call(() -> predicate.test(t));
  }

  /** Contexts are equal when they bind the same variables to equal values. */
  @Override
  public boolean equals(@Nullable Object other) {
    return this == other || (other instanceof Context context && asMap().equals(context.asMap()));
  }

  @Override
  public int hashCode() {
    return asMap().hashCode();
  }

  /** Gives the names of the bound variables, never their values. */
  @Override
  public String toString() {
    return "Context" + new BindingsView(this);
  }

  @Nullable Object find(ContextVar<?> variable, @Nullable Object fallback) {
    if (variable == newest) {
      return newestValue;
    }
    Binding binding = Shortcuts.find(shortcuts, variable);
    return binding == null ? findInTrie(variable, fallback) : binding.value();
  }

  private @Nullable Object findInTrie(ContextVar<?> variable, @Nullable Object fallback) {
    Binding binding = Trie.find(older, variable);
    if (binding == null) {
      return fallback;
    }
    @Nullable Binding[] table = shortcuts;
    if (table != null) {
      Shortcuts.add(table, binding);
    } else if (++reads < 0) {
      shortcuts = Shortcuts.create();
    }
    return binding.value();
  }

  boolean binds(ContextVar<?> variable) {
    return find(variable, UNBOUND) != UNBOUND;
  }

  /** Tells, without looking at them, whether two contexts are known to have the same bindings. */
  boolean sharesBindingsWith(Context other) {
    return newest == other.newest && newestValue == other.newestValue && older == other.older;
  }

  boolean isEmpty() {
    return newest == null && older == Trie.EMPTY;
  }

  List<Binding> bindings() {
    List<Binding> bindings = new ArrayList<>();
    Trie.forEach(all(), bindings::add);
    return bindings;
  }

  /** Like {@link #with}, for a frame. The result may be provisional. */
  Context inner(ContextVar<?> variable, @Nullable Object value) {
    return variable == newest
        ? new Context(variable, value, older, null, provisional)
        : new Context(variable, value, all(), null, Trie.find(older, variable) != null);
  }

  Context settled() {
    return provisional ? new Context(null, null, all(), bridged) : this;
  }

  Context withBridged(@Nullable BridgedState state) {
    return state == bridged ? this : new Context(newest, newestValue, older, state);
  }

  private @Nullable Object[] all() {
    if (newest == null) {
      return older;
    }
    @Nullable Object[] trie = (Object[]) ALL.getAcquire(this);
    if (trie == null) {
      trie = Trie.put(older, new Binding(newest, newestValue));
      ALL.setRelease(this, trie);
    }
    return trie;
  }

  private <F, R extends @Nullable Object, X extends Throwable> R within(
      F body, BodyInvoker<F, R, X> caller) throws X {
    return BridgedState.inUse()
        ? withinBridged(body, caller)
        : Cells.acquire().within(this, body, caller);
  }

  private <F, R extends @Nullable Object, X extends Throwable> R withinBridged(
      F body, BodyInvoker<F, R, X> caller) throws X {
    try (Frame frame = OpenFrame.open(Cells.acquire(), this, InstalledBridges.of(bridged), null)) {
      try {
        return caller.call(body);
      } catch (Throwable t) {
        Cell.failing(t);
        throw t;
      }
    }
  }
}
