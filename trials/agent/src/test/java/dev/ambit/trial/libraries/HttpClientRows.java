package dev.ambit.trial.libraries;

import io.undertow.Handlers;
import io.undertow.Undertow;
import io.undertow.websockets.core.WebSockets;
import java.net.InetSocketAddress;
import java.net.URI;
import java.util.concurrent.TimeUnit;
import okhttp3.OkHttpClient;
import okhttp3.WebSocket;
import okhttp3.WebSocketListener;
import org.apache.http.HttpHost;
import org.asynchttpclient.AsyncCompletionHandler;
import org.asynchttpclient.AsyncHttpClient;
import org.asynchttpclient.Dsl;
import org.asynchttpclient.Response;
import org.eclipse.jetty.client.HttpClient;
import org.elasticsearch.client.Request;
import org.elasticsearch.client.ResponseListener;
import org.elasticsearch.client.RestClient;
import reactor.netty.resources.ConnectionProvider;
import retrofit2.Call;
import retrofit2.Callback;
import retrofit2.Retrofit;
import retrofit2.http.GET;

/** More clients of an HTTP server on loopback. */
@SuppressWarnings("FutureReturnValueIgnored")
final class HttpClientRows {
  private HttpClientRows() {}

  interface Service {
    @GET("/")
    Call<Void> get();
  }

  static void tryIn(Trial trial) throws Exception {
    URI uri = ClientRows.serve();
    trial.handOff(
        "Jetty's client",
        () -> {
          HttpClient client = new HttpClient();
          client.start();
          return callback -> client.newRequest(uri).send(result -> callback.run());
        });
    trial.handOff(
        "AsyncHttpClient: a handler",
        () -> {
          AsyncHttpClient client = Dsl.asyncHttpClient();
          return callback ->
              client
                  .prepareGet(uri.toString())
                  .execute(
                      new AsyncCompletionHandler<Response>() {
                        @Override
                        public Response onCompleted(Response response) {
                          callback.run();
                          return response;
                        }
                      });
        });
    trial.handOff(
        "AsyncHttpClient: a listener",
        () -> {
          AsyncHttpClient client = Dsl.asyncHttpClient();
          return callback ->
              client.prepareGet(uri.toString()).execute().addListener(callback, Runnable::run);
        });
    trial.handOff(
        "Reactor Netty: a body",
        () -> {
          var client = reactor.netty.http.client.HttpClient.create();
          return callback ->
              client
                  .get()
                  .uri(uri)
                  .responseContent()
                  .aggregate()
                  .asString()
                  .subscribe(body -> callback.run());
        });
    trial.handOff(
        "Reactor Netty: a pool of one connection",
        () -> {
          var client =
              reactor.netty.http.client.HttpClient.create(
                  ConnectionProvider.builder("one")
                      .maxConnections(1)
                      .pendingAcquireMaxCount(8)
                      .build());
          return callback ->
              client
                  .get()
                  .uri(uri)
                  .responseSingle(
                      (response, body) -> {
                        callback.run();
                        return body.asString();
                      })
                  .subscribe();
        });
    trial.handOff(
        "Retrofit",
        () -> {
          Service service =
              new Retrofit.Builder().baseUrl(uri.toString()).build().create(Service.class);
          return callback ->
              service
                  .get()
                  .enqueue(
                      new Callback<>() {
                        @Override
                        public void onResponse(Call<Void> call, retrofit2.Response<Void> response) {
                          callback.run();
                        }

                        @Override
                        public void onFailure(Call<Void> call, Throwable failure) {
                          throw new IllegalStateException(failure);
                        }
                      });
        });
    searchClients(trial, uri);
    trial.housekeeping("OkHttp: a WebSocket's reader", HttpClientRows::webSocket);
  }

  @SuppressWarnings("deprecation") // applications still use it
  private static void searchClients(Trial trial, URI uri) throws Exception {
    trial.handOff(
        "Elasticsearch's REST client",
        () -> {
          RestClient client =
              RestClient.builder(new HttpHost(uri.getHost(), uri.getPort())).build();
          return callback ->
              client.performRequestAsync(
                  new Request("GET", "/"),
                  new ResponseListener() {
                    @Override
                    public void onSuccess(org.elasticsearch.client.Response response) {
                      callback.run();
                    }

                    @Override
                    public void onFailure(Exception failure) {
                      throw new IllegalStateException(failure);
                    }
                  });
        });
    trial.handOff(
        "OpenSearch's REST client",
        () -> {
          var client =
              org.opensearch.client.RestClient.builder(
                      new org.apache.hc.core5.http.HttpHost(uri.getHost(), uri.getPort()))
                  .build();
          return callback ->
              client.performRequestAsync(
                  new org.opensearch.client.Request("GET", "/"),
                  new org.opensearch.client.ResponseListener() {
                    @Override
                    public void onSuccess(org.opensearch.client.Response response) {
                      callback.run();
                    }

                    @Override
                    public void onFailure(Exception failure) {
                      throw new IllegalStateException(failure);
                    }
                  });
        });
  }

  private static AutoCloseable webSocket(Runnable probe) {
    Undertow server =
        Undertow.builder()
            .addHttpListener(0, "127.0.0.1")
            .setIoThreads(1)
            .setHandler(
                Handlers.websocket(
                    (exchange, channel) ->
                        channel
                            .getIoThread()
                            .executeAtInterval(
                                () -> WebSockets.sendText("tick", channel, null),
                                20,
                                TimeUnit.MILLISECONDS)))
            .build();
    server.start();
    int port = ((InetSocketAddress) server.getListenerInfo().get(0).getAddress()).getPort();
    WebSocket socket =
        new OkHttpClient()
            .newWebSocket(
                new okhttp3.Request.Builder().url("ws://127.0.0.1:" + port).build(),
                new WebSocketListener() {
                  @Override
                  public void onMessage(WebSocket from, String text) {
                    probe.run();
                  }
                });
    return () -> {
      socket.cancel();
      server.stop();
    };
  }
}
