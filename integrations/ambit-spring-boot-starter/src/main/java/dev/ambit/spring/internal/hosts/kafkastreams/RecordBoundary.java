package dev.ambit.spring.internal.hosts.kafkastreams;

import dev.ambit.ContextVar;
import dev.ambit.Operation;
import dev.ambit.spring.internal.Interceptor;
import dev.ambit.spring.internal.StandIns;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Objects;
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
  private static final ContextVar<Origin> HANDLING = ContextVar.named("ambit.streamRecord");

  private final Topologies host;
  private final boolean isApplications;
  private @Nullable ProcessingContext context;

  /**
   * @param topic null in a punctuation
   */
  private record Origin(
      Thread thread, @Nullable String topic, int partition, long offset, List<String> baggage) {
    /** A processor may send its result on with no headers. */
    boolean leadsTo(Origin next) {
      return thread == next.thread
          && Objects.equals(topic, next.topic)
          && partition == next.partition
          && offset == next.offset
          && (next.baggage.isEmpty() || next.baggage.equals(baggage));
    }
  }

  RecordBoundary(Topologies host, Object processor) {
    this.host = host;
    isApplications = !processor.getClass().getName().startsWith("org.apache.kafka.");
  }

  @Override
  public @Nullable Object around(
      Method method, @Nullable Object[] arguments, Operation<@Nullable Object, Throwable> call)
      throws Throwable {
    Object first = arguments.length == 1 ? arguments[0] : null;
    if (method.getName().equals("init") && first instanceof ProcessingContext given) {
      context = given;
      if (isApplications) {
        arguments[0] = StandIns.ofInterfaces(given, this::schedule);
      }
    }
    org.apache.kafka.common.header.Headers headers =
        first instanceof org.apache.kafka.streams.processor.api.Record<?, ?> record
            ? record.headers()
            : first instanceof FixedKeyRecord<?, ?> record ? record.headers() : null;
    if (headers == null || !method.getName().equals("process")) {
      return call.call();
    }
    Origin origin = originOf(Topologies.baggageOf(headers));
    return HANDLING.isBound() && HANDLING.get().leadsTo(origin)
        ? call.call()
        : asUnitOfWork(origin, call);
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
      Origin origin, Operation<R, X> work) throws X {
    return host.boundaries()
        .call(
            origin.topic == null ? "punctuation" : "message from " + origin.topic,
            start -> host.listed().read(start, origin.baggage).with(HANDLING, origin),
            work);
  }
}
