package dev.ambit.servlet;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.awaitility.Awaitility.await;

import dev.ambit.testing.Logged;
import jakarta.websocket.CloseReason;
import jakarta.websocket.Endpoint;
import jakarta.websocket.EndpointConfig;
import jakarta.websocket.MessageHandler;
import jakarta.websocket.OnClose;
import jakarta.websocket.OnMessage;
import jakarta.websocket.OnOpen;
import jakarta.websocket.Session;
import jakarta.websocket.server.ServerEndpoint;
import jakarta.websocket.server.ServerEndpointConfig;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.WebSocket;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.LinkedBlockingQueue;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WebSocketsTest extends WithComponents {
  static final BlockingQueue<String> LOG = new LinkedBlockingQueue<>();

  static void opened(Session session) {
    TENANT.set(session.getQueryString());
    use("websocket", LOG);
    if (TENANT.get().equals("fails")) {
      throw new ArithmeticException();
    }
  }

  static String answer(String message) {
    return message + " " + use("websocket", LOG) + " " + values();
  }

  @ServerEndpoint("/annotated")
  public static class Annotated {
    @OnOpen
    public void open(Session session) {
      opened(session);
    }

    @OnMessage
    public String message(String message) {
      return answer(message);
    }

    @OnClose
    public void closed() {
      STEP.set("closing");
    }
  }

  public static class Programmatic extends Endpoint {
    @Override
    public void onOpen(Session session, EndpointConfig config) {
      opened(session);
      session.addMessageHandler(
          new MessageHandler.Whole<String>() {
            @Override
            public void onMessage(String message) {
              boolean findsItself =
                  session.getOpenSessions().contains(session)
                      && session.getMessageHandlers().contains(this);
              // Not an async send, which Tomcat may not have finished when the next message comes.
              try {
                session.getBasicRemote().sendText(findsItself ? answer(message) : "lost");
              } catch (IOException e) {
                throw new UncheckedIOException(e);
              }
            }
          });
    }

    @Override
    public void onClose(Session session, CloseReason reason) {
      STEP.set("closing");
    }
  }

  final class Client implements WebSocket.Listener {
    final BlockingQueue<String> received = new LinkedBlockingQueue<>();
    final WebSocket socket;

    Client(String path) {
      socket =
          HttpClient.newHttpClient()
              .newWebSocketBuilder()
              .buildAsync(URI.create("ws://127.0.0.1:" + server.port() + path), this)
              .join();
    }

    @Override
    public CompletionStage<?> onText(WebSocket from, CharSequence text, boolean last) {
      received.add(text.toString());
      from.request(1);
      return null;
    }

    String ask(String message) throws InterruptedException {
      socket.sendText(message, true).join();
      return received.poll(20, SECONDS);
    }
  }

  @BeforeEach
  void deploy() {
    LOG.clear();
    settings.withWebSockets();
    start(
        app -> {
          WebSockets.add(app, Annotated.class);
          WebSockets.add(
              app,
              ServerEndpointConfig.Builder.create(Programmatic.class, "/programmatic").build());
        });
  }

  @ParameterizedTest
  @ValueSource(strings = {"/annotated", "/programmatic"})
  void eachConnectionKeepsItsOwnContextAndScopeUntilItCloses(String path) throws Exception {
    Client acme = new Client(path + "?acme");
    Client globex = new Client(path + "?globex");
    assertThat(List.of(acme.ask("a"), globex.ask("b"), acme.ask("c")))
        .containsExactly(
            "a 2 started acme none", "b 2 started globex none", "c 3 started acme none");
    acme.socket.sendClose(WebSocket.NORMAL_CLOSURE, "").join();
    assertThat(LOG.poll(20, SECONDS)).isEqualTo("closed websocket after 3: started acme closing");
    globex.socket.abort();
    assertThat(LOG.poll(20, SECONDS)).isEqualTo("closed websocket after 2: started globex closing");
    await().until(() -> scopes().liveCount() == 0);
  }

  @ParameterizedTest
  @ValueSource(strings = {"/annotated", "/programmatic"})
  void aFailedOpeningEndsTheScope(String path) throws Exception {
    var unused = catchThrowable(() -> new Client(path + "?fails"));
    assertThat(LOG.poll(20, SECONDS)).startsWith("closed websocket after 1");
  }

  @Test
  void shutdownDoesNotWaitForAQuietConnectionAndClosesItsScope() throws Exception {
    new Client("/annotated?acme").ask("a");
    try (Logged logged = new Logged()) {
      AmbitListener.running(server.servletContext()).close();
      assertThat(logged.messages()).isEmpty();
    }
    assertThat(LOG).singleElement().asString().startsWith("closed websocket after 2");
  }

  @ServerEndpoint("/work")
  public static class Working {
    @OnMessage
    public String message(String message) {
      return use("request", LOG) + " " + use("request", LOG);
    }

    @OnClose
    public void closed() {}
  }

  @Test
  void eachMessageIsAUnitOfWorkWithARequestScopeOfItsOwn() throws Exception {
    server.close();
    start(app -> WebSockets.add(app, Working.class));
    Client client = new Client("/work");
    assertThat(List.of(client.ask("a"), client.ask("b"))).containsExactly("1 2", "1 2");
    assertThat(List.of(LOG.poll(20, SECONDS), LOG.poll(20, SECONDS)))
        .allMatch(line -> line.startsWith("closed request after 2"));
  }

  @ServerEndpoint("/endless")
  public static class WithoutOnClose {}

  @Test
  void anEndpointThatWouldNeverEndItsScopeIsRefused() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> WebSockets.add(server.servletContext(), WithoutOnClose.class))
        .withMessageContaining("@OnClose");
  }
}
