package dev.ambit.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ambit.Context;
import dev.ambit.lifespan.RunningLifespan;
import dev.ambit.servlet.AmbitFilter;
import dev.ambit.testing.Threads;
import io.micrometer.context.ContextRegistry;
import jakarta.servlet.http.Cookie;
import jakarta.servlet.http.HttpServletRequest;
import java.util.ArrayList;
import java.util.Enumeration;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.slf4j.MDC;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.boot.test.context.runner.WebApplicationContextRunner;
import org.springframework.mock.web.MockFilterConfig;
import org.springframework.mock.web.MockHttpServletRequest;
import org.springframework.mock.web.MockHttpServletResponse;
import org.springframework.web.context.WebApplicationContext;
import org.springframework.web.context.request.RequestContextHolder;
import org.springframework.web.context.request.ServletRequestAttributes;

class BridgedStateTest {
  private static final ThreadLocal<String> TENANT = new ThreadLocal<>();
  static final String TEXT = "text";
  static final ThreadLocal<String> MISSING = null;

  @SuppressWarnings("ThreadLocalUsage")
  final ThreadLocal<String> own = new ThreadLocal<>();

  final ApplicationContextRunner plain = Applications.PLAIN;

  final WebApplicationContextRunner web = Applications.WEB;

  static AmbitFilter filterOf(WebApplicationContext context) {
    AmbitFilter filter = AmbitFilter.standalone(context.getBean(RunningLifespan.class));
    filter.init(new MockFilterConfig(context.getServletContext()));
    return filter;
  }

  static <T> T inATask(Callable<T> task) {
    return Threads.callElsewhere(Context.capture().wrap(task));
  }

  @AfterEach
  void clean() {
    TENANT.remove();
    MDC.clear();
    RequestContextHolder.resetRequestAttributes();
  }

  @Test
  void aNamedThreadLocalTravelsWhileTheApplicationRuns() {
    TENANT.set("acme");
    plain
        .withPropertyValues("ambit.thread-locals= dev.ambit.spring.BridgedStateTest#TENANT ")
        .run(context -> assertThat(inATask(TENANT::get)).isEqualTo("acme"));
    assertThat(inATask(TENANT::get)).isNull();
  }

  @ParameterizedTest
  @CsvSource({
    "com.acme.Absent#CURRENT, no such class",
    "dev.ambit.spring.BridgedStateTest.TENANT, not a class and a field",
    "dev.ambit.spring.BridgedStateTest#TENNANT, Its thread-locals are [TENANT",
    "dev.ambit.spring.BridgedStateTest#own, not static",
    "dev.ambit.spring.BridgedStateTest#TEXT, holds a java.lang.String",
    "dev.ambit.spring.BridgedStateTest#MISSING, holds null"
  })
  void aNameThatDoesNotResolveFailsStartUpWithItsCause(String name, String cause) {
    plain
        .withPropertyValues("ambit.thread-locals=" + name)
        .run(
            context ->
                assertThat(context)
                    .getFailure()
                    .hasMessageContainingAll("ambit.thread-locals", name, cause));
  }

  @Test
  void anAccessorThatIsRegisteredAfterStartUpTravels() {
    plain.run(
        context -> {
          ContextRegistry.getInstance().registerThreadLocalAccessor("late", TENANT);
          try {
            TENANT.set("acme");
            assertThat(inATask(TENANT::get)).isEqualTo("acme");
            Context.capture().run(() -> TENANT.set("left behind"));
            assertThat(TENANT.get()).isEqualTo("acme");
          } finally {
            ContextRegistry.getInstance().removeThreadLocalAccessor("late");
          }
        });
  }

  @ParameterizedTest
  @CsvSource({"ambit.enabled=true, 7", "ambit.enabled=false,", "ambit.bridges.mdc=false,"})
  void theMdcCanBeSwitchedOffAloneOrWithEverything(String property, String expected) {
    MDC.put("order", "7");
    plain
        .withPropertyValues(property)
        .run(context -> assertThat(inATask(() -> MDC.get("order"))).isEqualTo(expected));
  }

  @Test
  void aTaskGetsACopyOfTheRequestAndItsOwnThreadKeepsTheLiveOne() {
    MockHttpServletRequest live = new MockHttpServletRequest("GET", "/orders");
    live.addHeader("X-Tenant", "acme");
    live.setCookies(new Cookie("theme", "dark"));
    live.setQueryString("q=caf%C3%A9&q=tea&bad=%zz");
    live.setAttribute("order", 7);
    live.setAttribute("self", live);
    RequestContextHolder.setRequestAttributes(new ServletRequestAttributes(live));
    Callable<HttpServletRequest> read =
        () ->
            ((ServletRequestAttributes) RequestContextHolder.currentRequestAttributes())
                .getRequest();
    plain.run(
        context -> {
          Context captured = Context.capture();
          assertThat(captured.call(read::call)).isSameAs(live);
          live.removeHeader("X-Tenant");
          HttpServletRequest copy = Threads.callElsewhere(captured.wrap(read));

          assertThat(
                  List.of(
                      copy.getHeader("x-tenant"),
                      copy.getRequestURI(),
                      copy.getCookies()[0].getValue(),
                      copy.getAttribute("order")))
              .containsExactly("acme", "/orders", "dark", 7);
          assertThat(copy.getParameterValues("q")).containsExactly("café", "tea");
          assertThat(copy.getAttribute("self")).isNull();
          assertThat(copy.getSession(false)).isNull();
          copy.setAttribute("order", 8);
          assertThat(
                  List.of(
                      copy.getAttribute("order"),
                      live.getAttribute("order"),
                      Threads.callElsewhere(captured.wrap(read)).getAttribute("order")))
              .containsExactly(8, 7, 7);
          assertThatThrownBy(copy::startAsync)
              .hasMessageContainingAll("startAsync", "before the work is handed over");
        });
  }

  @Test
  void eachTaskSeesTheAttributesAsTheyWereAtItsOwnHandOff() {
    Callable<String> read =
        () ->
            String.valueOf(RequestContextHolder.currentRequestAttributes().getAttribute("step", 0));
    web.run(
        context -> {
          AmbitFilter filter = filterOf(context);
          MockHttpServletRequest live = new MockHttpServletRequest(context.getServletContext());
          live.setAsyncSupported(true);
          List<Context> handOffs = new ArrayList<>();
          filter.doFilter(
              live,
              new MockHttpServletResponse(),
              (request, response) -> {
                RequestContextHolder.setRequestAttributes(
                    new ServletRequestAttributes((HttpServletRequest) request));
                handOffs.add(Context.capture());
                request.setAttribute("step", "first");
                handOffs.add(Context.capture());
                handOffs.add(Context.capture());
                request.startAsync().getRequest().setAttribute("step", "second");
                handOffs.add(Context.capture());
                request.removeAttribute("step");
                handOffs.add(Context.capture());
              });
          live.getAsyncContext().complete();
          assertThat(handOffs)
              .map(captured -> Threads.callElsewhere(captured.wrap(read)))
              .containsExactly("null", "first", "first", "second", "null");
        });
  }

  @Test
  void aRequestThatDoesNotHopIsNotCopied() {
    web.run(
        context -> {
          AmbitFilter filter = filterOf(context);
          for (boolean hops : List.of(false, true)) {
            AtomicInteger reads = new AtomicInteger();
            MockHttpServletRequest live =
                new MockHttpServletRequest(context.getServletContext()) {
                  @Override
                  public Enumeration<String> getHeaderNames() {
                    reads.incrementAndGet();
                    return super.getHeaderNames();
                  }
                };
            RequestContextHolder.setRequestAttributes(new ServletRequestAttributes(live));
            filter.doFilter(
                live,
                new MockHttpServletResponse(),
                (request, response) -> {
                  assertThat(
                          ((ServletRequestAttributes)
                                  RequestContextHolder.currentRequestAttributes())
                              .getRequest())
                      .isSameAs(live);
                  for (int i = 0; hops && i < 3; i++) {
                    assertThat(inATask(RequestContextHolder::getRequestAttributes)).isNotNull();
                  }
                });
            assertThat(reads).hasValue(hops ? 1 : 0);
          }
        });
  }
}
