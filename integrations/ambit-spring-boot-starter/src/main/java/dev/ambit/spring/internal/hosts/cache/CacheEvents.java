package dev.ambit.spring.internal.hosts.cache;

import static java.util.Objects.requireNonNull;

import dev.ambit.Operation;
import dev.ambit.spring.internal.PrivateMember;
import dev.ambit.spring.internal.StandIns;
import dev.ambit.toolbar.internal.Masks;
import dev.ambit.toolbar.internal.recording.RecordingData;
import java.util.Arrays;
import java.util.Collection;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.cache.Cache;
import org.springframework.cache.interceptor.CacheAspectSupport;
import org.springframework.cache.interceptor.CacheOperationInvocationContext;
import org.springframework.cache.interceptor.CacheResolver;

/** Watches the caches that Spring's caching aspect is given. The cache beans stay as they are. */
final class CacheEvents implements CacheResolver {
  private final CacheResolver original;

  private CacheEvents(CacheResolver original) {
    this.original = original;
  }

  /**
   * The aspect chooses its resolver once all singletons are made, and may not have been told yet.
   */
  static void hook(CacheAspectSupport aspect) {
    if (aspect.getCacheResolver() == null) {
      aspect.afterSingletonsInstantiated();
    }
    CacheResolver resolver = requireNonNull(aspect.getCacheResolver());
    aspect.setCacheResolver(new CacheEvents(resolver));
    PrivateMember.method(
            CacheAspectSupport.class,
            "clearMetadataCache",
            "the toolbar misses the cached methods that were called during start-up")
        .get(aspect);
  }

  @Override
  public Collection<? extends Cache> resolveCaches(CacheOperationInvocationContext<?> operation) {
    Collection<? extends Cache> caches = original.resolveCaches(operation);
    if (RecordingData.current().isEmpty()) {
      return caches;
    }
    boolean secret =
        Arrays.stream(operation.getMethod().getParameters())
            .anyMatch(
                parameter ->
                    Masks.isSensitive(parameter.getName()) && !parameter.getName().equals("key"));
    return caches.stream()
        .map(
            cache ->
                (Cache)
                    StandIns.ofInterfaces(
                        cache,
                        (method, arguments, call) ->
                            watch(cache, secret, method.getName(), arguments, call)))
        .toList();
  }

  private static @Nullable Object watch(
      Cache cache,
      boolean secret,
      String method,
      @Nullable Object[] arguments,
      Operation<@Nullable Object, Throwable> call)
      throws Throwable {
    if (!method.matches("get|retrieve|put.*|evict.*|clear|invalidate")) {
      return call.call();
    }
    Consumer<String> outcome =
        CachePanel.begin(cache.getName(), arguments.length == 0 ? null : arguments[0], secret);
    if (!method.equals("get") && !method.equals("retrieve")) {
      outcome.accept(method);
      return call.call();
    }
    AtomicBoolean loaded = new AtomicBoolean();
    Runnable missed =
        () -> {
          loaded.set(true);
          outcome.accept(CachePanel.MISS);
        };
    Object loader = arguments.length == 2 ? arguments[1] : null;
    if (loader instanceof Callable<?> value) {
      arguments[1] =
          (Callable<?>)
              () -> {
                missed.run();
                return value.call();
              };
    } else if (loader instanceof Supplier<?> future) {
      arguments[1] =
          (Supplier<?>)
              () -> {
                missed.run();
                return future.get();
              };
    }
    Object found = call.call();
    Consumer<@Nullable Object> settle =
        value -> {
          if (!loaded.get()) {
            outcome.accept(value == null && loader == null ? CachePanel.MISS : CachePanel.HIT);
          }
        };
    if (method.equals("retrieve") && found instanceof CompletableFuture<?> later) {
      var unused = later.thenAccept(settle);
    } else {
      settle.accept(found);
    }
    return found;
  }
}
