package dev.ambit.slf4j;

import ch.qos.logback.classic.util.LogbackMDCAdapter;
import dev.ambit.internal.AdditiveBridge;
import dev.ambit.spi.Bridge;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.slf4j.MDC;
import org.slf4j.spi.MDCAdapter;

/** Carries SLF4J's MDC. */
public final class MdcBridge {
  private static final Bridge<?, ?> INSTANCE = new Carrier();

  private MdcBridge() {}

  /** Returns the bridge, for {@link dev.ambit.spi.Bridges#register}. */
  public static Bridge<?, ?> instance() {
    return INSTANCE;
  }

  private static final class Carrier
      implements Bridge<Map<String, String>, @Nullable Map<String, String>>, AdditiveBridge {
    private static final String LOGBACK = "ch.qos.logback.classic.util.LogbackMDCAdapter";

    @Override
    public @Nullable Map<String, String> capture() {
      // Asked each time, since libraries such as TransmittableThreadLocal replace the adapter.
      MDCAdapter adapter = MDC.getMDCAdapter();
      Map<String, String> entries =
          adapter.getClass().getName().equals(LOGBACK)
              ? Logback.entries(adapter)
              : adapter.getCopyOfContextMap();
      return entries == null || entries.isEmpty() ? null : entries;
    }

    @Override
    @SuppressWarnings("unchecked") // it came from capture
    public @Nullable Object addToOwn(@Nullable Object captured) {
      Map<String, String> own = capture();
      if (own == null || Inheritance.IS_ON) {
        return captured;
      }
      Map<String, String> both =
          new HashMap<>(captured == null ? Map.of() : (Map<String, String>) captured);
      both.putAll(own);
      return both;
    }

    @Override
    public @Nullable Map<String, String> install(@Nullable Map<String, String> state) {
      Map<String, String> earlier = capture();
      if (!Objects.equals(state, earlier)) {
        restore(state);
      }
      return earlier;
    }

    @Override
    public void restore(@Nullable Map<String, String> earlier) {
      if (earlier == null) {
        MDC.clear();
      } else {
        MDC.setContextMap(earlier);
      }
    }

    /**
     * Whether a new thread begins with its parent's entries, as some backends can be set up to do.
     */
    private static final class Inheritance {
      private static final String KEY = "dev.ambit.inherited";
      static final boolean IS_ON = tryIt();

      private static boolean tryIt() {
        MDCAdapter adapter = MDC.getMDCAdapter();
        CompletableFuture<Boolean> found = new CompletableFuture<>();
        adapter.put(KEY, "");
        Thread child = new Thread(new Reading(adapter, found), "ambit-mdc-check");
        adapter.remove(KEY);
        child.start();
        return found.join();
      }

      /** Not a lambda, whose code would wait for this class to be initialised. */
      private record Reading(MDCAdapter adapter, CompletableFuture<Boolean> found)
          implements Runnable {
        @Override
        public void run() {
          try {
            found.complete(adapter.get(KEY) != null);
          } finally {
            found.complete(false);
          }
        }
      }
    }

    /**
     * Logback keeps an immutable copy for its events, which saves making one. Loaded only if it is
     * there.
     */
    private static final class Logback {
      static @Nullable Map<String, String> entries(MDCAdapter adapter) {
        return ((LogbackMDCAdapter) adapter).getPropertyMap();
      }
    }
  }
}
