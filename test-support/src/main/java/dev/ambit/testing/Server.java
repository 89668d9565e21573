package dev.ambit.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.servlet.ServletContext;
import jakarta.servlet.ServletContextListener;
import java.io.EOFException;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A running container, with a client for it. */
public abstract class Server implements AutoCloseable {
  static final String HOST = "127.0.0.1";

  private final HttpClient client =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  /** How a container is set up. */
  public static final class Settings {
    int threads = 16;
    String contextPath = "";
    boolean errorPage = true;
    boolean webSockets;
    boolean gzip;
    @Nullable Class<? extends ServletContextListener> declaredListener;

    public Settings threads(int count) {
      threads = count;
      return this;
    }

    public Settings contextPath(String path) {
      contextPath = path;
      return this;
    }

    public Settings withWebSockets() {
      webSockets = true;
      return this;
    }

    public Settings withGzip() {
      gzip = true;
      return this;
    }

    public Settings withoutErrorPage() {
      errorPage = false;
      return this;
    }

    /** Adds a listener with the rights of one declared in web.xml. */
    public Settings declare(Class<? extends ServletContextListener> listener) {
      declaredListener = listener;
      return this;
    }
  }

  Server() {}

  public abstract int port();

  public abstract ServletContext servletContext();

  /** Runs {@code probe} once on each of the container's request threads, while it is idle. */
  public abstract <T> List<T> onEveryThread(Callable<T> probe);

  @Override
  public abstract void close();

  public URI uri(String path) {
    return URI.create("http://" + HOST + ":" + port() + path);
  }

  /** Sends a GET, with headers given as names and values in turn. */
  public HttpResponse<String> get(String path, String... headers) {
    return send(request(path, headers));
  }

  public HttpRequest.Builder request(String path, String... headers) {
    HttpRequest.Builder request = HttpRequest.newBuilder(uri(path)).timeout(Duration.ofSeconds(60));
    return headers.length == 0 ? request : request.headers(headers);
  }

  public HttpResponse<String> send(HttpRequest.Builder request) {
    return send(request, HttpResponse.BodyHandlers.ofString());
  }

  public <T> HttpResponse<T> send(HttpRequest.Builder request, HttpResponse.BodyHandler<T> body) {
    try {
      return client.send(request.build(), body);
    } catch (IOException | InterruptedException e) {
      throw new AssertionError(e);
    }
  }

  /** Sends a GET, waits for the response to begin, and resets the connection. */
  public void getAndHangUp(String path, String... headerLines) throws IOException {
    try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port())) {
      String headers =
          Arrays.stream(headerLines).map(line -> line + "\r\n").collect(Collectors.joining());
      socket
          .getOutputStream()
          .write(
              ("GET " + path + " HTTP/1.1\r\nHost: localhost\r\n" + headers + "\r\n")
                  .getBytes(UTF_8));
      if (socket.getInputStream().read() < 0) {
        throw new EOFException("No response to " + path);
      }
      socket.setSoLinger(true, 0);
    }
  }
}
