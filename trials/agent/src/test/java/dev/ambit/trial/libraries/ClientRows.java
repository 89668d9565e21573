package dev.ambit.trial.libraries;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.Map;
import okhttp3.Call;
import okhttp3.Callback;
import okhttp3.OkHttpClient;
import okhttp3.Request;
import okhttp3.Response;
import org.apache.hc.client5.http.async.methods.SimpleHttpResponse;
import org.apache.hc.client5.http.async.methods.SimpleRequestBuilder;
import org.apache.hc.client5.http.impl.async.CloseableHttpAsyncClient;
import org.apache.hc.client5.http.impl.async.HttpAsyncClients;
import org.apache.hc.core5.concurrent.FutureCallback;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.StringSerializer;

/** Clients, each of a server on loopback. */
@SuppressWarnings("FutureReturnValueIgnored")
final class ClientRows {
  private ClientRows() {}

  static void tryIn(Trial trial) throws Exception {
    URI uri = serve();
    HttpRequest get = HttpRequest.newBuilder(uri).build();
    trial.handOff(
        "`HttpClient`: a stage",
        () -> {
          HttpClient client = HttpClient.newHttpClient();
          return callback ->
              client.sendAsync(get, HttpResponse.BodyHandlers.ofString()).thenRun(callback);
        });
    trial.handOff(
        "`HttpClient`: a body handler",
        () -> {
          HttpClient client = HttpClient.newHttpClient();
          return callback ->
              client.sendAsync(
                  get,
                  head -> {
                    callback.run();
                    return HttpResponse.BodySubscribers.discarding();
                  });
        });
    trial.handOff(
        "`HttpClient`: a consumer of the body",
        () -> {
          HttpClient client = HttpClient.newHttpClient();
          return callback ->
              client.sendAsync(
                  get, HttpResponse.BodyHandlers.ofByteArrayConsumer(bytes -> callback.run()));
        });
    trial.handOff(
        "Apache HttpClient 5",
        () -> {
          CloseableHttpAsyncClient client = HttpAsyncClients.createDefault();
          client.start();
          return callback ->
              client.execute(
                  SimpleRequestBuilder.get(uri).build(),
                  new FutureCallback<SimpleHttpResponse>() {
                    @Override
                    public void completed(SimpleHttpResponse response) {
                      callback.run();
                    }

                    @Override
                    public void failed(Exception failure) {
                      throw new IllegalStateException(failure);
                    }

                    @Override
                    public void cancelled() {}
                  });
        });
    trial.handOff(
        "OkHttp",
        () -> {
          OkHttpClient client = new OkHttpClient();
          client.dispatcher().setMaxRequests(1);
          return callback ->
              client
                  .newCall(new Request.Builder().url(uri.toString()).build())
                  .enqueue(
                      new Callback() {
                        @Override
                        public void onResponse(Call call, Response response) {
                          response.close();
                          callback.run();
                        }

                        @Override
                        public void onFailure(Call call, IOException failure) {
                          throw new IllegalStateException(failure);
                        }
                      });
        });
    String broker = MetadataBroker.start();
    trial.handOff(
        "Kafka: a send's callback",
        () -> {
          KafkaProducer<String, String> producer =
              new KafkaProducer<>(
                  Map.of("bootstrap.servers", broker, "acks", "0"),
                  new StringSerializer(),
                  new StringSerializer());
          return callback ->
              producer.send(
                  new ProducerRecord<>(MetadataBroker.TOPIC, ""),
                  (sent, failure) -> {
                    if (failure == null) {
                      callback.run();
                    }
                  });
        });
  }

  static URI serve() throws IOException, URISyntaxException {
    InetAddress loopback = InetAddress.getLoopbackAddress();
    HttpServer server = HttpServer.create(new InetSocketAddress(loopback, 0), 0);
    server.createContext(
        "/",
        exchange -> {
          exchange.sendResponseHeaders(200, 1);
          exchange.getResponseBody().write('.');
          exchange.close();
        });
    server.start();
    return new URI(
        "http", null, loopback.getHostAddress(), server.getAddress().getPort(), "/", null, null);
  }
}
