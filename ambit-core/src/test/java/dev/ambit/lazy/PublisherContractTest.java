package dev.ambit.lazy;

import java.lang.reflect.InvocationTargetException;
import java.util.Arrays;
import java.util.concurrent.Flow;
import java.util.concurrent.SubmissionPublisher;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.reactivestreams.tck.TestEnvironment;
import org.reactivestreams.tck.flow.FlowPublisherVerification;

/** The Reactive Streams TCK, over a producer that emits at once and one that emits from a pool. */
class PublisherContractTest {
  static final class Verification extends FlowPublisherVerification<Long> {
    final LongFunction<Flow.Publisher<Long>> source;

    Verification(LongFunction<Flow.Publisher<Long>> source) {
      super(new TestEnvironment(5000, 50, 20));
      this.source = source;
    }

    @Override
    public Flow.Publisher<Long> createFlowPublisher(long count) {
      return Isolated.publisher(source.apply(count));
    }

    @Override
    public Flow.Publisher<Long> createFailedFlowPublisher() {
      SubmissionPublisher<Long> failed = new SubmissionPublisher<>();
      failed.closeExceptionally(new IllegalStateException());
      return Isolated.publisher(failed);
    }
  }

  static Flow.Publisher<Long> atOnce(long count) {
    return subscriber ->
        new Counting<>(count, new AtomicLong()::incrementAndGet, () -> {}).subscribe(subscriber);
  }

  static Flow.Publisher<Long> fromAPool(long count) {
    return subscriber -> {
      SubmissionPublisher<Long> publisher = new SubmissionPublisher<>();
      publisher.subscribe(subscriber);
      Thread feeder =
          new Thread(
              () -> {
                try (publisher) {
                  for (long i = 0; i < count && publisher.hasSubscribers(); i++) {
                    publisher.submit(i);
                  }
                }
              });
      feeder.setDaemon(true);
      feeder.start();
    };
  }

  @TestFactory
  Stream<DynamicTest> overASynchronousProducer() {
    return rules(PublisherContractTest::atOnce);
  }

  @TestFactory
  Stream<DynamicTest> overAnAsynchronousProducer() {
    return rules(PublisherContractTest::fromAPool);
  }

  /** The TCK's "untested" methods are placeholders that always skip. */
  private static Stream<DynamicTest> rules(LongFunction<Flow.Publisher<Long>> source) {
    return Arrays.stream(Verification.class.getMethods())
        .filter(
            method ->
                method.isAnnotationPresent(org.testng.annotations.Test.class)
                    && !method.getName().startsWith("untested"))
        .map(
            method ->
                DynamicTest.dynamicTest(
                    method.getName(),
                    () -> {
                      Verification verification = new Verification(source);
                      verification.setUp();
                      try {
                        method.invoke(verification);
                      } catch (InvocationTargetException e) {
                        throw e.getCause();
                      }
                    }));
  }
}
