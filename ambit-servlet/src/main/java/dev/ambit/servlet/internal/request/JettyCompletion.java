package dev.ambit.servlet.internal.request;

import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletRequestWrapper;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Learns when Jetty has finished with a request. Jetty calls {@code requestDestroyed} after every
 * dispatch, so that comes before the error page.
 *
 * <p>Jetty hides its classes from a deployed application, so they are reached by reflection.
 */
final class JettyCompletion {
  private JettyCompletion() {}

  /** Returns false, and does nothing, unless the container is a Jetty that has the hook. */
  static boolean whenComplete(ServletRequest request, Runnable action) {
    ServletRequest inner = request;
    while (inner instanceof ServletRequestWrapper wrapper) {
      inner = wrapper.getRequest();
    }
    if (!inner.getClass().getName().startsWith("org.eclipse.jetty.")) {
      return false;
    }
    try {
      Class<?> core =
          Class.forName(
              "org.eclipse.jetty.server.Request", false, inner.getClass().getClassLoader());
      Consumer<@Nullable Throwable> listener = failure -> action.run();
      core.getMethod("addCompletionListener", core, Consumer.class)
          .invoke(null, inner.getClass().getMethod("getRequest").invoke(inner), listener);
      return true;
    } catch (ReflectiveOperationException olderJetty) {
      return false;
    }
  }
}
