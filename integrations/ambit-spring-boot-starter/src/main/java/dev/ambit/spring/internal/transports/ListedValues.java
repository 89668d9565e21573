package dev.ambit.spring.internal.transports;

import dev.ambit.Context;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;

/**
 * The baggage, for a host that works without it too. This type needs no ambit-baggage on the class
 * path.
 */
public interface ListedValues {
  String HEADER = "baggage";

  /** Returns {@code start} with the listed values that a header has. */
  Context read(Context start, List<String> header);

  /**
   * Returns what a message's header should become: nothing if it should stay, and the empty string
   * if it should go.
   */
  Optional<String> write(List<String> header);

  /** Returns the application's, or one that lists nothing. */
  static ListedValues of(BeanFactory beans) {
    return beans.containsBean("ambitListedValues")
        ? beans.getBean("ambitListedValues", ListedValues.class)
        : new ListedValues() {
          @Override
          public Context read(Context start, List<String> header) {
            return start;
          }

          @Override
          public Optional<String> write(List<String> header) {
            return Optional.empty();
          }
        };
  }

  /** Returns the values of a header that a broker has as text or as bytes. */
  static List<String> valuesOf(@Nullable Object header) {
    return header == null
        ? List.of()
        : List.of(
            header instanceof byte[] bytes
                ? new String(bytes, StandardCharsets.UTF_8)
                : header.toString());
  }
}
