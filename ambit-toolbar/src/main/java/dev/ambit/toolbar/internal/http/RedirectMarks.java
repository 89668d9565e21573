package dev.ambit.toolbar.internal.http;

import dev.ambit.toolbar.internal.recording.RecordingData;
import dev.ambit.toolbar.internal.recording.Redirects;
import java.net.URI;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/** Reads from an exchange what {@link Redirects} matches by. */
final class RedirectMarks {
  private final RecordingData recording;
  private final String address;
  private final Map<String, Integer> cookies = new HashMap<>();

  RedirectMarks(RecordingData recording, RequestHead request) {
    this.recording = recording;
    String path =
        request.uri().startsWith(request.contextPath())
            ? request.publicPath() + request.uri().substring(request.contextPath().length())
            : request.uri();
    address = path + (request.query() == null ? "" : "?" + request.query());
    if (request.header("Cookie") != null) {
      request.headers("Cookie").stream()
          .flatMap(header -> Arrays.stream(header.split(";", -1)))
          .limit(50)
          .forEach(this::addCookie);
    }
    Redirects.Arrived arrived =
        new Redirects.Arrived(
            Objects.hash(request.peer(), request.header("User-Agent")),
            address.hashCode(),
            Set.copyOf(cookies.values()));
    recording.attach(Redirects.Arrived.class, () -> arrived);
  }

  void answered(ResponseHead response) {
    String location = response.status() / 100 == 3 ? response.header("Location") : null;
    if (location == null) {
      return;
    }
    response.headers("Set-Cookie").forEach(header -> addCookie(header.split(";", 2)[0]));
    try {
      URI next = URI.create(address).resolve(location);
      int target =
          (next.getRawPath() + (next.getRawQuery() == null ? "" : "?" + next.getRawQuery()))
              .hashCode();
      recording.attach(
          Redirects.SentOn.class, () -> new Redirects.SentOn(target, Set.copyOf(cookies.values())));
    } catch (IllegalArgumentException noAddress) {
      // No page will link to this request.
    }
  }

  private void addCookie(String pair) {
    String[] parts = pair.strip().split("=", 2);
    cookies.put(parts[0], pair.strip().replace("\"", "").hashCode());
  }
}
