package dev.ambit.trial.nodes;

import dev.ambit.scope.Scopes;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpSession;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.context.annotation.Bean;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

/** One node of an application with a component in each session. */
@EnableAutoConfiguration
@RestController
class Node {
  /** How often each cart has been closed. */
  final List<AtomicInteger> carts = new CopyOnWriteArrayList<>();

  record Cart(int number, AtomicInteger closings) implements AutoCloseable {
    @Override
    public void close() {
      closings.incrementAndGet();
    }
  }

  final AtomicInteger announced = new AtomicInteger();

  @Bean
  jakarta.servlet.http.HttpSessionListener counter() {
    return new jakarta.servlet.http.HttpSessionListener() {
      @Override
      public void sessionCreated(jakarta.servlet.http.HttpSessionEvent event) {
        announced.incrementAndGet();
      }
    };
  }

  @GetMapping("/cart")
  int cart() {
    return Scopes.CURRENT
        .get()
        .get(
            "session",
            "cart",
            () -> {
              carts.add(new AtomicInteger());
              return new Cart(carts.size(), carts.get(carts.size() - 1));
            })
        .number;
  }

  @GetMapping("/slow")
  Callable<String> slow(HttpServletResponse response) {
    return () -> {
      int cart = cart();
      Thread.sleep(1000);
      response.flushBuffer();
      return String.valueOf(cart);
    };
  }

  @GetMapping("/login")
  void login(HttpServletRequest request) {
    request.changeSessionId();
  }

  @GetMapping("/logout")
  void logout(HttpSession session) {
    session.invalidate();
  }

  @GetMapping("/anew")
  boolean anew(HttpSession session) {
    int earlier = cart();
    session.invalidate();
    return cart() != earlier;
  }

  @GetMapping("/expire")
  void expire(HttpSession session) {
    session.setMaxInactiveInterval(1);
  }

  List<Integer> closings() {
    return carts.stream().map(AtomicInteger::get).toList();
  }
}
