package dev.ambit;

import static java.util.Objects.requireNonNull;

import dev.ambit.internal.EngineObserver;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * A variable whose value belongs to the work in progress rather than to a thread.
 *
 * <pre>{@code
 * static final ContextVar<String> TENANT = ContextVar.named("tenant");
 *
 * TENANT.runWith("acme", () -> pool.execute(() -> bill(TENANT.get())));
 * }</pre>
 *
 * <p><b>Nesting.</b> An inner binding hides an outer one until its frame ends. Prefer {@link
 * #runWith} and {@link #callWith}, which cannot be left open.
 *
 * <p><b>Threads.</b> A new thread starts with nothing bound. Values reach other threads through
 * {@link Context#capture()}, which wrapped executors and futures call for you. The other thread
 * gets the same objects, so they should be immutable or thread-safe.
 *
 * <p>Variables compare by identity; the name is for people. Null is a value like any other.
 *
 * @param <T> the type of the value
 */
public final class ContextVar<T extends @Nullable Object> {
  private static final AtomicLong IDS = new AtomicLong();

  /** Consecutive, so that variables declared together do not collide in a {@link Trie}. */
  final long id = IDS.getAndIncrement();

  private final String name;
  private final @Nullable Object defaultValue;
  private final boolean secret;

  private ContextVar(String name, @Nullable Object defaultValue, boolean secret) {
    if (requireNonNull(name, "name").isBlank()) {
      throw new IllegalArgumentException(
          "A variable's name is blank. Errors refer to a variable by name, so give it one.");
    }
    this.name = name;
    this.defaultValue = defaultValue;
    this.secret = secret;
  }

  /** Makes a variable with no default. */
  public static <T extends @Nullable Object> ContextVar<T> named(String name) {
    return new ContextVar<>(name, Context.UNBOUND, false);
  }

  /** Makes a variable that reads as {@code value} where unbound. A default is not a binding. */
  public static <T extends @Nullable Object> ContextVar<T> withDefault(String name, T value) {
    return new ContextVar<>(name, value, false);
  }

  /** Makes a variable whose value Ambit never shows, logs or sends. */
  public static <T extends @Nullable Object> ContextVar<T> secret(String name) {
    return new ContextVar<>(name, Context.UNBOUND, true);
  }

  /** Returns the name given at creation. */
  public String name() {
    return name;
  }

  /** Tells whether this was made by {@link #secret}. Code that lists a context must hide those. */
  public boolean isSecret() {
    return secret;
  }

  /** Tells whether this was made by {@link #withDefault}, so that {@link #get} cannot fail. */
  public boolean hasDefault() {
    return defaultValue != Context.UNBOUND;
  }

  /**
   * Returns the bound value, or else the default. Allocates nothing.
   *
   * @throws UnboundVariableException if there is neither
   */
  public T get() {
    Object value = Cells.context().find(this, defaultValue);
    if (value == Context.UNBOUND) {
      throw UnboundVariableException.of(this);
    }
    return cast(value);
  }

  /** Returns the bound value, or else {@code fallback}, which wins over a default. */
  public T orElse(T fallback) {
    return cast(Cells.context().find(this, fallback));
  }

  /** Tells whether the current context binds this variable. A default does not count. */
  public boolean isBound() {
    return Cells.context().binds(this);
  }

  /** Runs {@code body} with this variable bound. All writes made inside are dropped at the end. */
  public void runWith(T value, Runnable body) {
    requireNonNull(body, "body");
    Cell cell = aboutToBind(value);
    cell.within(cell.head.top.context.inner(this, value), body, BodyInvoker.RUNNABLE);
  }

  /** Like {@link #runWith}, for a body with a result or a checked exception. */
  public <R extends @Nullable Object, X extends Throwable> R callWith(T value, Operation<R, X> body)
      throws X {
    requireNonNull(body, "body");
    Cell cell = aboutToBind(value);
    return cell.<Operation<R, X>, R, X>within(
        cell.head.top.context.inner(this, value), body, Operation::call);
  }

  /** Binds this variable until the returned frame is closed. Use it in try-with-resources. */
  public Frame bind(T value) {
    Cell cell = aboutToBind(value);
    return OpenFrame.open(cell, cell.head.top.context.inner(this, value), null, LeakReport.site());
  }

  /**
   * Binds this variable until the enclosing frame ends: the task, the request, or the innermost
   * {@link #runWith}. Outside any frame the value stays on the thread until it is reset or removed,
   * as a {@link ThreadLocal}'s would.
   *
   * @return a token with which {@link #reset} undoes this write
   */
  public Token<T> set(T value) {
    Cell cell = aboutToBind(value);
    Level level = cell.writable();
    Token<T> token = new Token<>(this, level, level.context.find(this, Context.UNBOUND));
    cell.write(level, level.context.with(this, value));
    return token;
  }

  /**
   * Puts back the binding from before the {@link #set} that made {@code token}, or unbinds if there
   * was none. Tokens may be reset in any order, once each. A refused token changes nothing.
   *
   * @throws IllegalArgumentException if the token is another variable's
   * @throws IllegalStateException if it is spent, or was made in another frame, strand or thread
   */
  public void reset(Token<T> token) {
    Cell cell = Cells.acquire();
    Object earlier = requireNonNull(token, "token").spend(this, cell);
    aboutToUnbind();
    Context now = cell.head.top.context;
    cell.write(
        cell.head.top,
        earlier == Context.UNBOUND ? now.without(this) : now.with(this, cast(earlier)));
  }

  /** Unbinds this variable until the enclosing frame ends. */
  public void remove() {
    if (isBound()) {
      aboutToUnbind();
      Cell cell = Cells.acquire();
      Level level = cell.writable();
      cell.write(level, level.context.without(this));
    }
  }

  /** Gives the name, never a value. */
  @Override
  public String toString() {
    return "ContextVar[" + name + "]";
  }

  private Cell aboutToBind(T value) {
    EngineObserver observer = EngineObserver.current;
    if (observer != null) {
      observer.bound(this, value);
    }
    return Cells.acquire();
  }

  @SuppressWarnings({"unchecked", "NullAway"}) // only a T is ever stored under this variable
  private T cast(@Nullable Object value) {
    return (T) value;
  }

  private void aboutToUnbind() {
    EngineObserver observer = EngineObserver.current;
    if (observer != null) {
      observer.unbinding(this);
    }
  }
}
