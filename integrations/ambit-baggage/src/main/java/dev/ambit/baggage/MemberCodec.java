package dev.ambit.baggage;

import io.opentelemetry.api.baggage.Baggage;
import io.opentelemetry.api.baggage.propagation.W3CBaggagePropagator;
import io.opentelemetry.context.Context;
import io.opentelemetry.context.propagation.TextMapGetter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads and writes one member of a baggage header with OpenTelemetry's propagator. Given a whole
 * header, that drops all of it for one oversized entry, and does not say which entries it has
 * dropped.
 */
final class MemberCodec {
  private static final W3CBaggagePropagator W3C = W3CBaggagePropagator.getInstance();

  /** The propagator would cut such a value short, and accept the rest. */
  private static final Pattern BAD_ESCAPE = Pattern.compile("%(?!\\p{XDigit}{2})");

  private static final TextMapGetter<String> ITSELF =
      new TextMapGetter<>() {
        @Override
        @SuppressWarnings("deprecation") // still abstract in older versions
        public Iterable<String> keys(String carrier) {
          return List.of(AllowedBaggage.HEADER);
        }

        @Override
        public @Nullable String get(@Nullable String carrier, String key) {
          return carrier;
        }
      };

  private MemberCodec() {}

  /** A comma cannot occur inside a member. */
  static List<String> split(Iterable<String> headerValues) {
    List<String> members = new ArrayList<>();
    for (String value : headerValues) {
      Arrays.stream(value.split(",", -1))
          .map(String::strip)
          .filter(member -> !member.isEmpty())
          .forEach(members::add);
    }
    return members;
  }

  static String keyOf(String member) {
    int equals = member.indexOf('=');
    return equals < 0 ? member : member.substring(0, equals).strip();
  }

  /** Returns the decoded value. Properties are ignored. */
  static String valueOf(String member) {
    String pair = member.split(";", 2)[0];
    int equals = pair.indexOf('=');
    String encoded = pair.substring(equals + 1).strip();
    // Older versions of the propagator drop an empty value, which the specification allows.
    String value =
        equals < 0 || BAD_ESCAPE.matcher(encoded).find()
            ? null
            : encoded.isEmpty()
                ? ""
                : Baggage.fromContext(W3C.extract(Context.root(), pair, ITSELF))
                    .getEntryValue(keyOf(pair));
    if (value == null) {
      throw new IllegalArgumentException("Not a baggage member");
    }
    return value;
  }

  static String of(String key, String value) {
    if (value.isEmpty()) {
      return key + "=";
    }
    List<String> written = new ArrayList<>(1);
    W3C.inject(
        Baggage.builder().put(key, value).build().storeInContext(Context.root()),
        written,
        (carrier, header, member) -> written.add(member));
    if (written.isEmpty()) {
      throw new IllegalArgumentException("Too long for a baggage member");
    }
    return written.get(0);
  }
}
