package dev.ambit.spring.internal.hosts.kafkastreams;

import dev.ambit.ContextVar;
import dev.ambit.Operation;
import dev.ambit.spring.internal.Interceptor;
import dev.ambit.spring.internal.StandIns;
import dev.ambit.spring.internal.transports.ListedValues;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.streams.processor.Punctuator;
import org.apache.kafka.streams.processor.api.FixedKeyRecord;
import org.apache.kafka.streams.processor.api.ProcessingContext;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.jspecify.annotations.Nullable;

/**
 * Answers the calls of one processor. A record is one unit of work through all the processors that
 * it reaches, and so is a punctuation. A cache or a window may send an earlier record on in the
 * middle of another, and that one is a unit of its own.
 */
final class RecordBoundary implements Interceptor {
  private static final ContextVar<Handling> HANDLING = ContextVar.named("ambit.streamRecord");

  private final Topologies host;
  private final Role role;
  private final boolean mayPunctuate;
  private @Nullable ProcessingContext context;

  /**
   * @param topic null in a punctuation
   */
  private record Origin(
      Thread thread, @Nullable String topic, int partition, long offset, List<String> baggage) {
    boolean isAt(Origin next) {
      return thread == next.thread
          && Objects.equals(topic, next.topic)
          && partition == next.partition
          && offset == next.offset;
    }

    /** A processor may send its result on with no headers. */
    boolean covers(Origin next) {
      return next.baggage.isEmpty() || next.baggage.equals(baggage);
    }
  }

  /** A unit of work, and the input of the processor that it is in. Only its thread uses this. */
  private static final class Handling {
    final Origin origin;
    @Nullable Input input;

    Handling(Origin origin, @Nullable Input input) {
      this.origin = origin;
      this.input = input;
    }
  }

  /** Returns the input of the processor that the calling thread is in. */
  static @Nullable Input input() {
    Handling handling = HANDLING.isBound() ? HANDLING.get() : null;
    return handling != null && handling.origin.thread == Thread.currentThread()
        ? handling.input
        : null;
  }

  RecordBoundary(Topologies host, Object processor, Role role) {
    this.host = host;
    this.role = role;
    mayPunctuate = !processor.getClass().getName().startsWith("org.apache.kafka.");
  }

  @Override
  public @Nullable Object around(
      Method method, @Nullable Object[] arguments, Operation<@Nullable Object, Throwable> call)
      throws Throwable {
    Object first = arguments.length == 1 ? arguments[0] : null;
    if (method.getName().equals("init") && first instanceof ProcessingContext given) {
      context = given;
      if (mayPunctuate) {
        arguments[0] = StandIns.ofInterfaces(given, this::schedule);
      }
    }
    if (!method.getName().equals("process")) {
      return call.call();
    }
    if (first instanceof org.apache.kafka.streams.processor.api.Record<?, ?> record) {
      return process(
          new Input(record.key(), record.timestamp(), role != Role.APPLICATION),
          record.headers(),
          headers -> arguments[0] = record.withHeaders(headers),
          call);
    }
    return first instanceof FixedKeyRecord<?, ?> record
        ? process(
            new Input(record.key(), record.timestamp(), role != Role.APPLICATION),
            record.headers(),
            headers -> arguments[0] = record.withHeaders(headers),
            call)
        : call.call();
  }

  private @Nullable Object process(
      Input input,
      Headers headers,
      Consumer<Headers> replaceHeaders,
      Operation<@Nullable Object, Throwable> call)
      throws Throwable {
    Origin origin = originOf(Topologies.baggageOf(headers));
    Handling handling = HANDLING.isBound() ? HANDLING.get() : null;
    Input before = handling != null && handling.origin.isAt(origin) ? handling.input : null;
    if (before != null
        && before.releases(input.key(), input.timestamp())
        && (before.toKafka() || origin.baggage.isEmpty())) {
      replaceHeaders.accept(new RecordHeaders(headers.toArray()).remove(ListedValues.HEADER));
      return asUnitOfWork(originOf(List.of()), input, call);
    }
    if (role == Role.DELAYED_JOIN) {
      return asUnitOfWork(originOf(List.of()), input, call);
    }
    if (handling == null || !handling.origin.isAt(origin) || !handling.origin.covers(origin)) {
      return asUnitOfWork(origin, input, call);
    }
    handling.input = input;
    try {
      return call.call();
    } finally {
      handling.input = before;
    }
  }

  private @Nullable Object schedule(
      Method method, @Nullable Object[] arguments, Operation<@Nullable Object, Throwable> call)
      throws Throwable {
    if (arguments.length > 0 && arguments[arguments.length - 1] instanceof Punctuator punctuator) {
      arguments[arguments.length - 1] =
          (Punctuator)
              time ->
                  this.<Punctuator, RuntimeException>asUnitOfWork(
                      originOf(List.of()),
                      null,
                      () -> {
                        punctuator.punctuate(time);
                        return punctuator;
                      });
    }
    return call.call();
  }

  private Origin originOf(List<String> baggage) {
    RecordMetadata source = context == null ? null : context.recordMetadata().orElse(null);
    return source == null
        ? new Origin(Thread.currentThread(), null, -1, -1, baggage)
        : new Origin(
            Thread.currentThread(), source.topic(), source.partition(), source.offset(), baggage);
  }

  private <R extends @Nullable Object, X extends Throwable> R asUnitOfWork(
      Origin origin, @Nullable Input input, Operation<R, X> work) throws X {
    return host.boundaries()
        .call(
            origin.topic == null ? "punctuation" : "message from " + origin.topic,
            start ->
                host.listed()
                    .read(start, origin.baggage)
                    .with(HANDLING, new Handling(origin, input)),
            work);
  }
}
