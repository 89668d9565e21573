package dev.ambit.servlet;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ambit.ContextVar;
import dev.ambit.lazy.Isolated;
import dev.ambit.proxy.Proxies;
import dev.ambit.registry.Registry;
import dev.ambit.registry.Stacks;
import dev.ambit.testing.Threads;
import dev.ambit.testing.Web;
import java.util.Iterator;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class RegistryLevelsTest extends OnEachContainer {
  static final ContextVar<CharSequence> LAYER = ContextVar.named("layer");
  static final CharSequence PROXY = Proxies.of(CharSequence.class, LAYER);

  @Test
  void nineNestedFiltersEachShadowAndUncoverOneProxy() {
    CountDownLatch unwound = new CountDownLatch(9);
    start(
        app -> {
          for (int i = 1; i <= 9; i++) {
            String name = String.valueOf(i);
            Web.filter(app, "/*", new AmbitFilter());
            Web.filter(
                app,
                "/*",
                (request, response, chain) -> {
                  ((Registry) request.getAttribute(AmbitFilter.REGISTRY_ATTRIBUTE))
                      .register(LAYER, name);
                  seen.add("" + PROXY.charAt(0));
                  chain.doFilter(request, response);
                  seen.add("" + PROXY.charAt(0));
                  unwound.countDown();
                });
          }
          Web.route(
              app,
              "/a",
              (request, response) ->
                  response
                      .getWriter()
                      .print(Stacks.list(LAYER) + " " + Registry.current().depth()));
        });
    assertThat(server.get("/a").body()).isEqualTo("[1, 2, 3, 4, 5, 6, 7, 8, 9] 10");
    Threads.pass(unwound);
    assertThat(String.join("", seen)).isEqualTo("123456789987654321");
  }

  @Test
  void aClientThatDisconnectsInMidStreamLeavesNothingOnTheServersThreads() throws Exception {
    start(
        app ->
            Web.route(
                app,
                "/a",
                (request, response) -> {
                  Registry.current().register(LAYER, "registered");
                  AtomicBoolean opened = new AtomicBoolean();
                  try (Stream<String> body =
                      Isolated.stream(
                          Stream.generate(
                                  () -> {
                                    if (!opened.getAndSet(true)) {
                                      STEP.bind("never closed");
                                    }
                                    return PROXY.toString().repeat(1000);
                                  })
                              .onClose(() -> seen.add(PROXY + " " + STEP.get())))) {
                    for (Iterator<String> chunks = body.iterator(); chunks.hasNext(); ) {
                      response.getOutputStream().print(chunks.next());
                    }
                  }
                }));
    server.getAndHangUp("/a");
    assertThat(next()).isEqualTo("registered never closed");
  }
}
