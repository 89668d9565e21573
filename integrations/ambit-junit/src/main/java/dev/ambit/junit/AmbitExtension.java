package dev.ambit.junit;

import static java.util.Objects.requireNonNull;

import dev.ambit.Context;
import dev.ambit.lifespan.Lifespan;
import dev.ambit.scope.Scopes;
import java.lang.reflect.Method;
import java.util.List;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.DynamicTestInvocationContext;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.InvocationInterceptor;
import org.junit.jupiter.api.extension.ReflectiveInvocationContext;

/**
 * Runs each test, with its {@code @BeforeEach} and {@code @AfterEach} methods, in a fresh context
 * where {@link Scopes#CURRENT} is bound. A test fails if it leaves a frame open on its thread, or a
 * scope alive, or if the agent's audit finds a fault while it runs. Use it with
 * {@code @ExtendWith}, or:
 *
 * <pre>{@code
 * static final AmbitExtension AMBIT = AmbitExtension.under(LIFESPAN).inScopes("request");
 * }</pre>
 *
 * <p>in a field with {@code @RegisterExtension}.
 */
public final class AmbitExtension
    implements BeforeEachCallback, AfterEachCallback, InvocationInterceptor {
  private final Lifespan lifespan;
  private final List<String> scopeNames;

  /** Makes an extension with no lifespan state and no open scope. */
  public AmbitExtension() {
    this(Lifespan.builder().build(), List.of());
  }

  private AmbitExtension(Lifespan lifespan, List<String> scopeNames) {
    this.lifespan = lifespan;
    this.scopeNames = scopeNames;
  }

  /** Returns an extension that starts {@code lifespan} before each test, and closes it after. */
  public static AmbitExtension under(Lifespan lifespan) {
    return new AmbitExtension(requireNonNull(lifespan, "lifespan"), List.of());
  }

  /** Returns an extension that also opens these scopes around each test, the first outermost. */
  public AmbitExtension inScopes(String... names) {
    return new AmbitExtension(lifespan, List.of(names));
  }

  @Override
  public void beforeEach(ExtensionContext test) {
    TestRun run = new TestRun(lifespan.start());
    store(test).put(TestRun.class, run);
    scopeNames.forEach(run::openScope);
    run.begin();
  }

  @Override
  public void afterEach(ExtensionContext test) {
    TestRun run = store(test).remove(TestRun.class, TestRun.class);
    if (run != null) {
      run.end();
    }
  }

  @Override
  public <T> T interceptTestFactoryMethod(
      Invocation<T> factory, ReflectiveInvocationContext<Method> method, ExtensionContext test)
      throws Throwable {
    T tests = factory.proceed();
    store(test).put(Context.class, Context.capture());
    return tests;
  }

  /** Runs a dynamic test, on any thread, in the context as its factory left it. */
  @Override
  public void interceptDynamicTest(
      Invocation<Void> dynamic, DynamicTestInvocationContext executable, ExtensionContext test)
      throws Throwable {
    requireNonNull(store(test).get(Context.class, Context.class)).call(dynamic::proceed);
  }

  private ExtensionContext.Store store(ExtensionContext test) {
    return test.getStore(ExtensionContext.Namespace.create(this));
  }
}
