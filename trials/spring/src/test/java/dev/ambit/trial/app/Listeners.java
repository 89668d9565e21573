package dev.ambit.trial.app;

import dev.ambit.scope.Scopes;
import java.security.Principal;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.springframework.jms.annotation.JmsListener;
import org.springframework.kafka.annotation.KafkaListener;
import org.springframework.messaging.handler.annotation.MessageMapping;
import org.springframework.messaging.simp.config.MessageBrokerRegistry;
import org.springframework.scheduling.annotation.EnableScheduling;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.stereotype.Controller;
import org.springframework.web.socket.TextMessage;
import org.springframework.web.socket.WebSocketSession;
import org.springframework.web.socket.config.annotation.EnableWebSocket;
import org.springframework.web.socket.config.annotation.EnableWebSocketMessageBroker;
import org.springframework.web.socket.config.annotation.StompEndpointRegistry;
import org.springframework.web.socket.config.annotation.WebSocketConfigurer;
import org.springframework.web.socket.config.annotation.WebSocketHandlerRegistry;
import org.springframework.web.socket.config.annotation.WebSocketMessageBrokerConfigurer;
import org.springframework.web.socket.handler.TextWebSocketHandler;

/**
 * Units of work that leave behind all that they can. Each first checks that it has found nothing of
 * the last.
 */
@Controller
@EnableScheduling
@EnableWebSocket
@EnableWebSocketMessageBroker
class Listeners implements WebSocketConfigurer, WebSocketMessageBrokerConfigurer {
  static final Queue<String> RUNS = new ConcurrentLinkedQueue<>();

  private final Probes probes;

  Listeners(Probes probes) {
    this.probes = probes;
  }

  /**
   * @param user whom the work should run as
   */
  void work(String message, String user) {
    Round round = Round.current;
    Map<String, String> found = Seen.now(probes.tracer(), probes.basket());
    found.forEach(
        (fact, seen) ->
            round.verdict.expect(fact.equals("login") ? user : Seen.NOBODY, fact, seen));
    round.verdict.require(
        Seen.orNull(
                () -> {
                  probes.basket().claim(message);
                  return message;
                })
            != null,
        "no request bean");
    Seen.become(message);
    round.probed.release();
  }

  void runIfAsked() {
    String run = RUNS.poll();
    if (run != null) {
      work(run, Seen.NOBODY);
    }
  }

  @SuppressWarnings("NonFinalStaticField") // the rows take turns
  static volatile boolean scheduling;

  @Scheduled(fixedDelay = 20)
  void scheduled() {
    if (scheduling) {
      runIfAsked();
    }
  }

  @JmsListener(destination = "orders")
  void jms(String message) {
    work(message, Seen.NOBODY);
  }

  @KafkaListener(topics = "${trial.topic}", groupId = "${trial.topic}")
  void kafka(String message) {
    work(message, Seen.NOBODY);
  }

  @MessageMapping("/orders")
  void stomp(String message, Principal user) {
    onSocket(message, user.getName());
  }

  private void onSocket(String message, String user) {
    String owner =
        Seen.orNull(
            () ->
                Scopes.CURRENT
                    .get()
                    .get(
                        "websocket",
                        "owner",
                        () -> {
                          Basket basket = new Basket();
                          basket.claim(user);
                          return basket;
                        })
                    .owner());
    Round.current.verdict.expect(
        user, "websocket scope", Objects.requireNonNullElse(owner, Seen.NOBODY));
    work(message, user);
  }

  @Override
  public void registerWebSocketHandlers(WebSocketHandlerRegistry registry) {
    registry.addHandler(
        new TextWebSocketHandler() {
          @Override
          protected void handleTextMessage(WebSocketSession session, TextMessage message) {
            onSocket(message.getPayload(), session.getPrincipal().getName());
          }
        },
        "/socket");
  }

  @Override
  public void registerStompEndpoints(StompEndpointRegistry registry) {
    registry.addEndpoint("/stomp");
  }

  @Override
  public void configureMessageBroker(MessageBrokerRegistry registry) {
    registry.setApplicationDestinationPrefixes("/app").enableSimpleBroker("/topic");
  }
}
