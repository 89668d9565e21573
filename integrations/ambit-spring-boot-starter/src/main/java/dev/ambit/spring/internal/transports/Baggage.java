package dev.ambit.spring.internal.transports;

import dev.ambit.Context;
import dev.ambit.baggage.AllowedBaggage;
import java.net.URI;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.http.HttpHeaders;
import org.springframework.util.function.SingletonSupplier;

/** The application's AllowedBaggage bean, asked for late since hooks are made first. */
public final class Baggage {
  private final SingletonSupplier<AllowedBaggage> allowed;

  public Baggage(BeanFactory beans) {
    allowed = SingletonSupplier.of(() -> beans.getBean(AllowedBaggage.class));
  }

  public AllowedBaggage get() {
    return allowed.obtain();
  }

  /**
   * Returns a caller's header without the listed keys, if that caller is not believed and sent any.
   * A gateway, or tracing, would pass them on as this service's own.
   */
  public Optional<String> withoutDisbelieved(@Nullable String peerAddress, List<String> values) {
    return values.isEmpty()
        ? Optional.empty()
        : get()
            .extractFrom(peerAddress, Context.empty(), List.of())
            .call(() -> get().injectFor(null, values));
  }

  /** Writes the header of a call to {@code target}, in place of what it has. */
  public void writeOn(URI target, HttpHeaders headers) {
    get()
        .injectFor(
            Objects.toString(target.getHost(), ""), headers.getValuesAsList(AllowedBaggage.HEADER))
        .ifPresent(value -> set(headers, value));
  }

  /** Sets the header, or removes it for the empty value, by methods that Spring 6 and 7 share. */
  public static void set(HttpHeaders headers, String value) {
    headers.set(AllowedBaggage.HEADER, value);
    if (value.isEmpty()) {
      headers
          .headerSet()
          .removeIf(header -> header.getKey().equalsIgnoreCase(AllowedBaggage.HEADER));
    }
  }
}
