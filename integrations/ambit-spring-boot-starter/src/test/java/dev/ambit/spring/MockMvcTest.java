package dev.ambit.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.springframework.test.web.servlet.request.MockMvcRequestBuilders.asyncDispatch;
import static org.springframework.test.web.servlet.request.MockMvcRequestBuilders.get;

import dev.ambit.ContextVar;
import dev.ambit.lifespan.Lifespan;
import dev.ambit.lifespan.RunningLifespan;
import dev.ambit.scope.Scopes;
import jakarta.servlet.http.HttpServletRequest;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.test.context.runner.WebApplicationContextRunner;
import org.springframework.boot.web.servlet.FilterRegistrationBean;
import org.springframework.boot.webmvc.test.autoconfigure.AutoConfigureMockMvc;
import org.springframework.boot.webmvc.test.autoconfigure.AutoConfigureWebMvc;
import org.springframework.test.web.servlet.MockMvc;
import org.springframework.test.web.servlet.MvcResult;
import org.springframework.test.web.servlet.setup.MockMvcBuilders;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.context.request.RequestContextHolder;
import org.springframework.web.context.request.ServletRequestAttributes;

class MockMvcTest {
  static final ContextVar<String> STATE = ContextVar.named("state");

  String closing = "closed with its request";
  final List<String> events = new CopyOnWriteArrayList<>();

  /** MockMvc leaves them on the thread when a request throws. */
  @AfterEach
  void clearSpringsAttributes() {
    RequestContextHolder.resetRequestAttributes();
  }

  @RestController
  static class Routes {
    final BeanFactory beans;

    Routes(BeanFactory beans) {
      this.beans = beans;
    }

    @GetMapping("/now")
    String now() {
      RequestContextHolder.currentRequestAttributes().setAttribute("mark", true, 0);
      return STATE.get() + " " + beans.getBean("basket");
    }

    @GetMapping("/later")
    Callable<String> later() {
      String seen = now();
      return () -> seen;
    }

    @GetMapping("/held")
    String held(HttpServletRequest request) {
      request.setAttribute("task", Scopes.CURRENT.get().holdFor(() -> {}));
      return now();
    }

    @GetMapping("/fails")
    String fails() {
      throw new ArithmeticException(now());
    }
  }

  class Basket implements AutoCloseable {
    @Override
    public void close() {
      events.add(
          "closed"
              + (RequestContextHolder.getRequestAttributes()
                          instanceof ServletRequestAttributes live
                      && live.getAttribute("mark", 0) != null
                  ? " with its request"
                  : ""));
    }

    @Override
    public String toString() {
      return "basket";
    }
  }

  interface Requests {
    void send(MockMvc mvc) throws Exception;
  }

  /** Adds the filter bean as Boot's own MockMvc does, and checks that the request has ended. */
  void withMockMvc(Requests requests) {
    new WebApplicationContextRunner()
        .withConfiguration(AutoConfigurations.of(AmbitAutoConfiguration.class))
        .withBean(Lifespan.class, () -> Lifespan.builder().bind(STATE, "started").build())
        .withBean(
            "basket",
            Basket.class,
            Basket::new,
            bean -> {
              bean.setScope("request");
              bean.setDestroyMethodName("close");
            })
        .run(
            context -> {
              FilterRegistrationBean<?> filter = context.getBean(FilterRegistrationBean.class);
              requests.send(
                  MockMvcBuilders.standaloneSetup(new Routes(context))
                      .addFilter(
                          filter.getFilter(), "ambit", Map.of(), filter.determineDispatcherTypes())
                      .build());
              assertThat(events).containsExactly(closing);
              assertThat(context.getBean(RunningLifespan.class).inFlight()).isZero();
            });
  }

  @Test
  void aRequestHasTheLifespansStateAndItsBeans() {
    withMockMvc(
        mvc ->
            assertThat(mvc.perform(get("/now")).andReturn().getResponse().getContentAsString())
                .isEqualTo("started basket"));
  }

  @Test
  void anAsyncRequestEndsAfterItsSecondDispatch() {
    withMockMvc(
        mvc -> {
          MvcResult started = mvc.perform(get("/later")).andReturn();
          assertThat(events).isEmpty();
          assertThat(
                  mvc.perform(asyncDispatch(started))
                      .andReturn()
                      .getResponse()
                      .getContentAsString())
              .isEqualTo("started basket");
        });
  }

  @Test
  void aFailedRequestEnds() {
    withMockMvc(
        mvc ->
            assertThatThrownBy(() -> mvc.perform(get("/fails")))
                .hasRootCauseMessage("started basket"));
  }

  @Test
  void aBeanThatOutlivesTheResponseIsDestroyedWithoutTheServletRequest() {
    closing = "closed";
    withMockMvc(
        mvc ->
            ((Runnable) mvc.perform(get("/held")).andReturn().getRequest().getAttribute("task"))
                .run());
  }

  @AutoConfigureMockMvc
  @AutoConfigureWebMvc
  static class Slice {}

  @Test
  void theWebMvcTestSliceHasTheFilter() {
    new WebApplicationContextRunner()
        .withUserConfiguration(Slice.class)
        .run(context -> assertThat(context).hasBean("ambitMockMvcFilter"));
  }
}
