package dev.ambit.spring.internal.hosts.clients;

import dev.ambit.spring.internal.PrivateMember;
import dev.ambit.spring.internal.toolbar.OutgoingPanel;
import dev.ambit.spring.internal.toolbar.Toolbars;
import dev.ambit.toolbar.internal.CallSites;
import dev.ambit.toolbar.internal.Masks;
import dev.ambit.toolbar.internal.Text;
import dev.ambit.toolbar.internal.recording.RecordingData;
import dev.ambit.toolbar.internal.recording.Stray;
import dev.ambit.toolbar.internal.recording.Strays;
import dev.ambit.toolbar.internal.recording.Timeline;
import dev.ambit.toolbar.internal.routes.ForwardedPrefix;
import dev.ambit.toolbar.internal.routes.Routes;
import io.micrometer.observation.Observation;
import io.micrometer.observation.ObservationHandler;
import io.micrometer.observation.ObservationRegistry;
import io.micrometer.observation.transport.RequestReplySenderContext;
import java.io.IOException;
import java.net.URI;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpRequest;
import org.springframework.http.client.ClientHttpResponse;
import org.springframework.web.reactive.function.client.ClientRequest;
import org.springframework.web.reactive.function.client.ClientResponse;

/**
 * Hears the observations of Spring's HTTP clients, and gives a registry to a client that has none.
 */
final class ClientObservations implements ObservationHandler<RequestReplySenderContext<?, ?>> {
  private static final Pattern CLIENTS =
      Pattern.compile(
          "org\\.springframework\\.web\\.(reactive\\.function\\.)?client\\.(RestTemplate|Default(Rest|Web)Client(Builder)?)");

  private static final String BAGGAGE = "baggage";
  private static final Pattern PATH = Pattern.compile("ambit-path;desc=\"([^\"]{1,200})\"");

  private final ObservationRegistry own = ObservationRegistry.create();
  private final Set<ObservationRegistry> heard = Collections.newSetFromMap(new WeakHashMap<>());

  private record Began(RecordingData recording, long at, String site, String thread) {}

  private record Answer(
      String method,
      URI address,
      @Nullable Integer status,
      List<String> baggage,
      @Nullable HttpHeaders headers) {}

  Object adopt(Object bean, String name) {
    if (bean instanceof ObservationRegistry registry) {
      listenTo(registry);
    }
    observe(bean);
    ClientFields.of(bean).forEach(this::observe);
    return bean;
  }

  private void observe(Object client) {
    for (Class<?> type = client.getClass(); type != null; type = type.getSuperclass()) {
      if (CLIENTS.matcher(type.getName()).matches()) {
        PrivateMember field =
            PrivateMember.field(
                type,
                "observationRegistry",
                ObservationRegistry.class,
                "the toolbar may miss its calls");
        if (field.get(client) == ObservationRegistry.NOOP) {
          field.set(client, own);
        }
        if (field.get(client) instanceof ObservationRegistry registry) {
          listenTo(registry);
        }
      }
    }
  }

  private synchronized void listenTo(ObservationRegistry registry) {
    if (registry != ObservationRegistry.NOOP && heard.add(registry)) {
      registry.observationConfig().observationHandler(this);
    }
  }

  @Override
  public boolean supportsContext(Observation.Context context) {
    return context.getClass().getSimpleName().equals("ClientRequestObservationContext");
  }

  @Override
  public void onStart(RequestReplySenderContext<?, ?> context) {
    Strays.note(
        Stray.Kind.CALL,
        () ->
            context.getCarrier() instanceof HttpRequest request
                ? request.getMethod() + " " + Masks.url(Text.clip(request.getURI().toString()))
                : "by WebClient");
    Toolbars.recordingFor(OutgoingPanel.TITLE)
        .ifPresent(
            recording ->
                context.put(
                    Began.class,
                    new Began(
                        recording, recording.now(), CallSites.here(2), Timeline.threadName())));
  }

  @Override
  public void onStop(RequestReplySenderContext<?, ?> context) {
    Began began = context.get(Began.class);
    Answer answer =
        began == null
            ? null
            : context.getCarrier() instanceof HttpRequest request
                ? blocking(request, context.getResponse())
                : Reactive.answerOf(context);
    if (began == null || answer == null) {
      return;
    }
    long took = began.recording.now() - began.at;
    Throwable failure = context.getError();
    // An exception's message may quote the address or the response's body.
    String outcome =
        answer.status != null
            ? answer.status.toString()
            : failure != null
                ? Text.causes(failure).stream()
                    .map(cause -> cause.getClass().getSimpleName())
                    .collect(Collectors.joining(", "))
                : "cancelled";
    began.recording.timeline().spend("outgoing HTTP", took);
    began
        .recording
        .timeline()
        .place("http", answer.method + " " + answer.address.getHost(), began.thread, began.at);
    began
        .recording
        .events(OutgoingPanel.Call.class)
        .add(
            () ->
                new OutgoingPanel.Call(
                    answer.method + " " + Masks.url(Text.clip(answer.address.toString())),
                    outcome,
                    answer.status == null ? failure != null : answer.status >= 400,
                    began.at,
                    took,
                    began.site,
                    began.thread,
                    OutgoingPanel.shown(
                        context.getOrDefault(BAGGAGE, String.join(",", answer.baggage))),
                    answer.headers == null ? "" : recordingOf(answer.address, answer.headers)));
  }

  /** The other service names its recording, and the call's own address says where that is. */
  private static String recordingOf(URI address, HttpHeaders headers) {
    String id = Objects.toString(headers.getFirst("X-Ambit-Request"), "");
    Matcher path = PATH.matcher(String.join(",", headers.getValuesAsList("Server-Timing")));
    return id.matches("[\\w-]{1,64}") && address.getHost() != null
        ? address.getScheme()
            + "://"
            + address.getHost()
            + (address.getPort() < 0 ? "" : ":" + address.getPort())
            + ForwardedPrefix.or(path.find() ? path.group(1) : null, "")
            + Routes.PATH
            + "/#"
            + id
        : "";
  }

  private static Answer blocking(HttpRequest request, @Nullable Object response) {
    Integer status;
    try {
      status =
          response instanceof ClientHttpResponse answered ? answered.getStatusCode().value() : null;
    } catch (IOException unanswered) {
      status = null;
    }
    return new Answer(
        request.getMethod().name(),
        request.getURI(),
        status,
        request.getHeaders().getValuesAsList(BAGGAGE),
        status != null && response instanceof ClientHttpResponse answered
            ? answered.getHeaders()
            : null);
  }

  private static final class Reactive {
    static @Nullable Answer answerOf(RequestReplySenderContext<?, ?> context) {
      ClientRequest request =
          context
                  instanceof
                  org.springframework.web.reactive.function.client.ClientRequestObservationContext
                      reactive
              ? reactive.getRequest()
              : null;
      return request == null
          ? null
          : new Answer(
              request.method().name(),
              request.url(),
              context.getResponse() instanceof ClientResponse response
                  ? response.statusCode().value()
                  : null,
              request.headers().getValuesAsList(BAGGAGE),
              context.getResponse() instanceof ClientResponse response
                  ? response.headers().asHttpHeaders()
                  : null);
    }
  }
}
