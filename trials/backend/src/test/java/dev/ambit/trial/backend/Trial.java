package dev.ambit.trial.backend;

import dev.ambit.testing.Loopback;
import dev.ambit.toolbar.Recorder;
import dev.ambit.toolbar.Recording;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.List;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ApplicationContext;

/** Starts the applications, has A, B and nobody try each row, and prints how each went. */
public final class Trial {
  private static final HttpClient CLIENT = HttpClient.newHttpClient();

  private Trial() {}

  public static void main(String[] arguments) {
    int code = 1;
    try {
      EarlierNode.storeJobs();
      int port = Loopback.freePort();
      ApplicationContext backend =
          new SpringApplicationBuilder(Backend.class)
              .run("--server.port=" + port, "--spring.grpc.server.port=" + Loopback.freePort());
      int reactiveFrom = Row.all().size();
      int reactivePort = Loopback.freePort();
      new SpringApplicationBuilder(Reactive.class)
          .web(WebApplicationType.REACTIVE)
          .run("--server.port=" + reactivePort, "--ambit.toolbar.enabled=false");
      FailureLines.listen();

      for (String caller : Row.CALLERS) {
        for (Row row : Row.all()) {
          URI start =
              URI.create(
                  "http://127.0.0.1:"
                      + (row.number < reactiveFrom ? port : reactivePort)
                      + "/start?ticket="
                      + row.ticketOf(caller));
          CLIENT.send(
              HttpRequest.newBuilder(start).build(), HttpResponse.BodyHandlers.discarding());
        }
      }
      for (int waited = 0; waited < 400 && !Row.all().stream().allMatch(Row::isDone); waited++) {
        Thread.sleep(100);
      }
      checkRecordings(backend);
      Row.all().forEach(Row::print);
      code = 0;
    } catch (Throwable failure) {
      failure.printStackTrace();
      System.err.flush();
    }
    Runtime.getRuntime().halt(code);
  }

  private static void checkRecordings(ApplicationContext backend) {
    Row row =
        Row.add("Each kind of unit of work shows in the toolbar", Row.Kind.ALONE, ticket -> {});
    Recorder recorder = backend.getBeanProvider(Recorder.class).getIfAvailable();
    List<Recording> history = recorder == null ? List.of() : recorder.history();
    for (String name :
        List.of(
            "-listener",
            "-consumed",
            "-in",
            "poll of",
            "Trial/Arrive",
            "job DEFAULT.",
            "Jobs.run",
            "job trial",
            "OwnLoop.handle",
            "resubmitted event")) {
      if (history.stream().noneMatch(recording -> recording.name().contains(name))) {
        row.lose("Nothing is named " + name);
      }
    }
    for (String name : List.of("-fails", "job DEFAULT.", "Jobs.run", "job trial")) {
      if (history.stream()
          .noneMatch(recording -> recording.name().contains(name) && recording.failed())) {
        row.lose("No failure is named " + name);
      }
    }
    if (history.stream()
            .filter(
                recording -> recording.name().contains("poll of") && recording.end().isPresent())
            .count()
        > 3L * Row.CALLERS.size() + 1) {
      row.lose("Polls that found nothing were kept");
    }
    Row.CALLERS.forEach(row::done);
  }
}
