package dev.ambit.spring.internal.transports;

import dev.ambit.Context;
import dev.ambit.baggage.AllowedBaggage;
import dev.ambit.spring.internal.lifespan.FailedWork;
import java.net.URI;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.http.HttpHeaders;
import org.springframework.util.function.SingletonSupplier;

/** The application's AllowedBaggage bean, asked for late since hooks are made first. */
public final class Baggage implements ListedValues {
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

  @Override
  public Context read(Context start, List<String> header) {
    return get().extract(start, header);
  }

  @Override
  public Optional<String> write(List<String> header) {
    return FailedWork.isShown() ? Optional.empty() : get().injectFor(null, header);
  }

  /**
   * Returns {@code start} with the listed values of a message. A batch has each entry that all its
   * messages have.
   *
   * @param header gives one message's values of the header, or null if it is of another kind
   */
  public Context readMessage(
      Context start, Object message, Function<Object, @Nullable List<String>> header) {
    Map<String, String> agreed = null;
    for (Object each : message instanceof Iterable<?> batch ? batch : List.of(message)) {
      List<String> values = header.apply(each);
      if (values == null) {
        return start;
      }
      Map<String, String> entries = new LinkedHashMap<>();
      for (String entry : String.join(",", values).split(",", -1)) {
        entries.put(entry.split("=", 2)[0].strip(), entry.strip());
      }
      if (agreed == null) {
        agreed = entries;
      } else {
        agreed.entrySet().retainAll(entries.entrySet());
      }
    }
    return agreed == null ? start : get().extract(start, agreed.values());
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
