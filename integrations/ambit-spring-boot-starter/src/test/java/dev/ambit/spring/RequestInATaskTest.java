package dev.ambit.spring;

import static dev.ambit.spring.Applications.WEB;
import static dev.ambit.spring.Applications.request;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ambit.Context;
import dev.ambit.testing.Threads;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpSession;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.springframework.context.i18n.LocaleContextHolder;
import org.springframework.hateoas.server.mvc.WebMvcLinkBuilder;
import org.springframework.mock.web.MockHttpServletRequest;
import org.springframework.mock.web.MockHttpServletResponse;
import org.springframework.scheduling.concurrent.ThreadPoolTaskExecutor;
import org.springframework.security.authentication.TestingAuthenticationToken;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.security.oauth2.client.OAuth2AuthorizeRequest;
import org.springframework.security.oauth2.client.OAuth2AuthorizedClient;
import org.springframework.security.oauth2.client.registration.ClientRegistration;
import org.springframework.security.oauth2.client.registration.InMemoryClientRegistrationRepository;
import org.springframework.security.oauth2.client.web.DefaultOAuth2AuthorizedClientManager;
import org.springframework.security.oauth2.client.web.HttpSessionOAuth2AuthorizedClientRepository;
import org.springframework.security.oauth2.core.AuthorizationGrantType;
import org.springframework.security.oauth2.core.OAuth2AccessToken;
import org.springframework.security.web.firewall.RequestRejectedException;
import org.springframework.security.web.firewall.StrictHttpFirewall;
import org.springframework.security.web.servletapi.SecurityContextHolderAwareRequestWrapper;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.context.WebApplicationContext;
import org.springframework.web.context.request.RequestContextHolder;
import org.springframework.web.context.request.ServletRequestAttributes;

/** Code that does something only if there is a request must work in a task too. */
class RequestInATaskTest {
  @RequestMapping("/orders")
  static class Orders {}

  interface Body {
    void run(MockHttpServletRequest live, ThreadPoolTaskExecutor pool) throws Exception;
  }

  static void inARequest(boolean inheritable, Body body) {
    WEB.withBean(ThreadPoolTaskExecutor.class)
        .run(
            context -> {
              MockHttpServletRequest live =
                  new MockHttpServletRequest(context.getServletContext(), "GET", "/shop/cart");
              live.setContextPath("/shop");
              context
                  .getServletContext()
                  .setAttribute(
                      WebApplicationContext.ROOT_WEB_APPLICATION_CONTEXT_ATTRIBUTE, context);
              BridgedStateTest.filterOf(context)
                  .doFilter(
                      live,
                      new MockHttpServletResponse(),
                      (request, response) -> {
                        SecurityContextHolder.getContext()
                            .setAuthentication(
                                new TestingAuthenticationToken("ada", "", "ROLE_ADMIN"));
                        RequestContextHolder.setRequestAttributes(
                            new ServletRequestAttributes(
                                new SecurityContextHolderAwareRequestWrapper(
                                    (HttpServletRequest) request, "ROLE_"),
                                (HttpServletResponse) response),
                            inheritable);
                        LocaleContextHolder.setLocaleContext(() -> Locale.FRANCE, inheritable);
                        try {
                          body.run(live, context.getBean(ThreadPoolTaskExecutor.class));
                        } catch (Exception e) {
                          throw new AssertionError(e);
                        }
                      });
            });
  }

  static ServletRequestAttributes attributes() {
    return (ServletRequestAttributes) RequestContextHolder.currentRequestAttributes();
  }

  @Test
  void hateoasMakesALinkAndOAuth2AuthorizesAClient() {
    ClientRegistration billing =
        ClientRegistration.withRegistrationId("billing")
            .clientId("shop")
            .authorizationGrantType(AuthorizationGrantType.CLIENT_CREDENTIALS)
            .tokenUri("http://127.0.0.1/unused")
            .build();
    DefaultOAuth2AuthorizedClientManager clients =
        new DefaultOAuth2AuthorizedClientManager(
            new InMemoryClientRegistrationRepository(billing),
            new HttpSessionOAuth2AuthorizedClientRepository());
    clients.setAuthorizedClientProvider(
        asked ->
            new OAuth2AuthorizedClient(
                billing,
                "ada",
                new OAuth2AccessToken(OAuth2AccessToken.TokenType.BEARER, "token", null, null)));
    inARequest(
        false,
        (live, pool) -> {
          assertThat(pool.submit(() -> WebMvcLinkBuilder.linkTo(Orders.class).toString()).get())
              .isEqualTo("http://localhost/shop/orders");
          assertThat(
                  pool.submit(
                          () ->
                              clients.authorize(
                                  OAuth2AuthorizeRequest.withClientRegistrationId("billing")
                                      .principal("ada")
                                      .build()))
                      .get()
                      .getAccessToken()
                      .getTokenValue())
              .isEqualTo("token");
          assertThat(live.getSession(false)).isNull();
        });
  }

  @Test
  void aTaskHasTheRolesAndWritesOnlyForItselfAndItsOwnTasks() {
    inARequest(
        false,
        (live, pool) -> {
          live.getSession().setAttribute("cart", 1);
          Callable<List<Object>> read =
              () ->
                  List.of(
                      String.valueOf(attributes().getAttribute("mark", 0)),
                      attributes().getRequest().getSession().getAttribute("cart"));
          assertThat(
                  pool.submit(
                          () -> {
                            assertThat(
                                    Stream.of("ADMIN", "ROLE_ADMIN", "USER")
                                        .map(attributes().getRequest()::isUserInRole))
                                .containsExactly(true, true, false);
                            attributes().setAttribute("mark", "set", 0);
                            List<Object> inItsOwnTask = BridgedStateTest.inATask(read);
                            attributes().getRequest().getSession().setAttribute("cart", 2);
                            return List.of(read.call(), inItsOwnTask);
                          })
                      .get())
              .containsExactly(List.of("set", 2), List.of("set", 1));
          assertThat(List.of(pool.submit(read).get(), read.call()))
              .containsOnly(List.of("null", 1));
        });
  }

  @Test
  void aTaskHasTheRequestAsItWasAtItsOwnHandOff() {
    inARequest(
        false,
        (live, pool) -> {
          Callable<String> read =
              () ->
                  attributes().getRequest().getRequestURI()
                      + " "
                      + attributes().getAttribute("step", 0);
          attributes().setAttribute("step", 1, 0);
          Callable<String> first = Context.capture().wrap(read);
          live.setRequestURI("/shop/forwarded");
          attributes().setAttribute("step", 2, 0);
          Future<String> second = pool.submit(read);
          attributes().removeAttribute("step", 0);
          assertThat(
                  List.of(
                      CompletableFuture.supplyAsync(
                              () -> {
                                try {
                                  return first.call();
                                } catch (Exception e) {
                                  throw new AssertionError(e);
                                }
                              })
                          .get(),
                      second.get(),
                      pool.submit(read).get()))
              .containsExactly("/shop/cart 1", "/shop/forwarded 2", "/shop/forwarded null");
        });
  }

  @Test
  void aHeaderThatTheFirewallRefusesCostsATaskOnlyThatHeader() {
    inARequest(
        false,
        (live, pool) -> {
          live.addHeader("X-Name", new String("Łukasz".getBytes(UTF_8), ISO_8859_1));
          live.addHeader("X-Tenant", "acme");
          HttpServletRequest guarded =
              new StrictHttpFirewall().getFirewalledRequest(attributes().getRequest());
          assertThatThrownBy(() -> guarded.getHeader("X-Name"))
              .isInstanceOf(RequestRejectedException.class);
          RequestContextHolder.setRequestAttributes(new ServletRequestAttributes(guarded));

          assertThat(
                  pool.submit(() -> Collections.list(attributes().getRequest().getHeaderNames()))
                      .get())
              .containsExactly("X-Tenant");
        });
  }

  @Test
  void noMethodThrowsButThoseThatNeedTheConnection() {
    inARequest(
        false,
        (live, pool) ->
            assertThat(
                    pool.submit(
                            () -> {
                              Set<String> refused = new TreeSet<>();
                              Map.<Class<?>, Object>of(
                                      HttpServletRequest.class,
                                      attributes().getRequest(),
                                      HttpServletResponse.class,
                                      attributes().getResponse(),
                                      HttpSession.class,
                                      attributes().getRequest().getSession())
                                  .forEach(
                                      (type, object) -> {
                                        for (Method method : type.getMethods()) {
                                          try {
                                            method.invoke(
                                                object,
                                                Arrays.stream(method.getParameterTypes())
                                                    .map(
                                                        each ->
                                                            each == String.class
                                                                ? "x"
                                                                : java.lang.reflect.Array.get(
                                                                    java.lang.reflect.Array
                                                                        .newInstance(each, 1),
                                                                    0))
                                                    .toArray());
                                          } catch (ReflectiveOperationException e) {
                                            refused.add(method.getName());
                                          }
                                        }
                                      });
                              return refused;
                            })
                        .get())
                .containsExactly("getAsyncContext", "startAsync", "upgrade"));
  }

  @Test
  void anInheritableHolderIsStillInheritedAfterAHopAndInItsTask() {
    Callable<String> inANewThread =
        () ->
            Threads.callElsewhere(
                () ->
                    attributes().getRequest().getRequestURI()
                        + " "
                        + LocaleContextHolder.getLocale());
    inARequest(
        true,
        (live, pool) -> {
          assertThat(pool.submit(inANewThread).get()).isEqualTo("/shop/cart fr_FR");
          // This worker has inherited the live request, as it does without Ambit.
          assertThat(pool.submit(RequestInATaskTest::attributes).get()).isSameAs(attributes());
          Context.empty().run(() -> {});
          assertThat(inANewThread.call()).isEqualTo("/shop/cart fr_FR");
        });
  }
}
