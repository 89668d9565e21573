package dev.ambit.lazy;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ambit.CleanThread;
import dev.ambit.ContextVar;
import dev.ambit.Frame;
import dev.ambit.concurrent.ContextExecutors;
import dev.ambit.testing.Logged;
import dev.ambit.testing.Threads;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.Flow;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.SubmissionPublisher;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(CleanThread.class)
class IsolatedPublisherTest {
  final ContextVar<String> v = ContextVar.withDefault("v", "nothing");
  final BlockingQueue<String> events = new LinkedBlockingQueue<>();

  String grow() {
    v.set(v.get() + ".");
    return v.get();
  }

  class Recording implements Flow.Subscriber<String> {
    final long first;
    final Consumer<Flow.Subscription> afterEach;
    Flow.Subscription subscription;

    Recording(long first, Consumer<Flow.Subscription> afterEach) {
      this.first = first;
      this.afterEach = afterEach;
    }

    @Override
    public void onSubscribe(Flow.Subscription given) {
      subscription = given;
      given.request(first);
    }

    @Override
    public void onNext(String element) {
      afterEach.accept(subscription);
      events.add(element + " to " + grow());
    }

    @Override
    public void onError(Throwable failure) {
      events.add("error to " + v.get());
    }

    @Override
    public void onComplete() {
      events.add("end to " + v.get());
    }
  }

  Flow.Publisher<String> isolated(Flow.Publisher<String> source) {
    return v.callWith("p", () -> Isolated.publisher(source));
  }

  @Test
  void eachSideKeepsItsOwnContextWhenMoreIsRequestedFromOnNext() {
    Flow.Publisher<String> publisher = isolated(new Counting<>(2, this::grow, () -> {}));
    for (String name : List.of("a", "b")) {
      v.runWith(
          name,
          () -> publisher.subscribe(new Recording(1, subscription -> subscription.request(1))));
    }
    assertThat(events)
        .containsExactly(
            "p. to a.", "p.. to a..", "end to a..", "p. to b.", "p.. to b..", "end to b..");
  }

  @Test
  void cancellingAnEndlessProducerFromOnNextLetsItCloseItsFrame() {
    Deque<Frame> open = new ArrayDeque<>();
    Flow.Publisher<String> publisher =
        isolated(
            new Counting<>(
                Long.MAX_VALUE,
                () -> {
                  open.push(v.bind("inner"));
                  return v.get();
                },
                () -> {
                  open.pop().close();
                  events.add("cancelled in " + v.get());
                }));
    try (Logged logged = new Logged()) {
      publisher.subscribe(new Recording(Long.MAX_VALUE, Flow.Subscription::cancel));
      assertThat(logged.messages()).isEmpty();
    }
    assertThat(events).containsExactly("inner to nothing.", "cancelled in p");
  }

  @Test
  void cancellingFromAnotherThreadRunsOnceInTheProducersContext() {
    Recording subscriber = new Recording(1, subscription -> {});
    isolated(new Counting<>(5, this::grow, () -> events.add("cancelled in " + v.get())))
        .subscribe(subscriber);
    Threads.runElsewhere(subscriber.subscription::cancel);
    subscriber.subscription.cancel();
    assertThat(events).containsExactly("p. to nothing.", "cancelled in p.");
  }

  @Test
  void callbacksFromASharedPublishersThreadRunInTheSubscribersContext() throws Exception {
    try (SubmissionPublisher<String> shared =
        new SubmissionPublisher<>(ContextExecutors.wrap((Executor) ForkJoinPool.commonPool()), 4)) {
      v.runWith("s", () -> isolated(shared).subscribe(new Recording(9, subscription -> {})));
      v.runWith("another request", () -> shared.submit("x"));
      assertThat(events.take()).isEqualTo("x to s.");
      shared.closeExceptionally(new IOException());
      assertThat(events.take()).isEqualTo("error to s.");
    }
  }
}
