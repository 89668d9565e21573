package dev.ambit.reactor;

import static java.util.Objects.requireNonNull;

import dev.ambit.internal.Log;
import java.lang.reflect.Field;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import org.reactivestreams.Subscription;
import reactor.core.CoreSubscriber;
import reactor.core.publisher.Flux;
import reactor.core.publisher.GroupedFlux;
import reactor.core.publisher.Hooks;
import reactor.core.publisher.Mono;
import reactor.util.retry.Retry;

/**
 * Gives the subscriber of a group, a window or the like its own values. Reactor feeds those inner
 * publishers from the outer pipeline, and restores nothing in between.
 */
final class InnerPublishers {
  /** These emit inner publishers. Their classes are not public. */
  private static final Pattern EMITTING = Pattern.compile("Flux(GroupBy|Window\\w*)|ParallelGroup");

  /** These hand one to a function of the user's, which no hook reaches but through their field. */
  private static final Pattern HANDING =
      Pattern.compile("(Flux|Mono)(PublishMulticast|RepeatWhen|RetryWhen)|FluxSwitchOnFirst");

  private static final ClassValue<Boolean> EMITS =
      new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
          return isOneOf(EMITTING, type);
        }
      };

  private static final ClassValue<Optional<Field>> FUNCTION =
      new ClassValue<>() {
        @Override
        protected Optional<Field> computeValue(Class<?> type) {
          if (!isOneOf(HANDING, type)) {
            return Optional.empty();
          }
          Optional<Field> field =
              Arrays.stream(type.getDeclaredFields())
                  .filter(
                      each ->
                          List.of(Function.class, BiFunction.class, Retry.class)
                                  .contains(each.getType())
                              && each.trySetAccessible())
                  .findFirst();
          if (field.isEmpty()) {
            Log.warn(
                "This version of Reactor has a "
                    + type.getSimpleName()
                    + " that Ambit does not know. A contextWrite inside its function may not be seen there.");
          }
          return field;
        }
      };

  private InnerPublishers() {}

  static void install() {
    Function<? super Publisher<Object>, ? extends Publisher<Object>> lift =
        OperatorHooks.lifting(InnerPublishers.class.getName(), EMITS, Wrapping::new);
    Hooks.onEachOperator(
        InnerPublishers.class.getName(),
        operator -> {
          Object own = OperatorHooks.beneathHooks(operator);
          FUNCTION.get(own.getClass()).ifPresent(field -> wrapFunction(own, field));
          return lift.apply(operator);
        });
  }

  private static boolean isOneOf(Pattern names, Class<?> type) {
    return type.getPackageName().equals(Flux.class.getPackageName())
        && names.matcher(type.getSimpleName()).matches();
  }

  @SuppressWarnings("unchecked") // each function takes the inner publisher as its last argument
  private static void wrapFunction(Object operator, Field field) {
    try {
      Object users = field.get(operator);
      // An operator that transform returns comes here each time, and may be shared.
      if (!(users instanceof Restoring)) {
        field.set(
            operator,
            field.getType() == Retry.class
                ? new RestoringRetry((Retry) users)
                : field.getType() == Function.class
                    ? new RestoringFunction((Function<Object, Object>) users)
                    : new RestoringBiFunction((BiFunction<Object, Object, Object>) users));
      }
    } catch (IllegalAccessException e) {
      throw new IllegalStateException("Reactor's " + field + " was opened, but cannot be set.", e);
    }
  }

  private static Object wrap(Object inner) {
    if (inner instanceof GroupedFlux<?, ?> group) {
      return new Group<>(group);
    }
    return inner instanceof Mono<?> mono
        ? mono.contextWrite(Function.identity())
        : restoring((Flux<?>) inner);
  }

  /** Below a contextWrite, Reactor sets the subscriber's values for each signal. */
  private static <T> Flux<T> restoring(Flux<T> inner) {
    return inner.contextWrite(Function.identity());
  }

  /** Marks a user's function that is wrapped already. */
  private interface Restoring {}

  private static final class RestoringRetry extends Retry implements Restoring {
    private final Retry users;

    RestoringRetry(Retry users) {
      super(users.retryContext());
      this.users = users;
    }

    @Override
    public Publisher<?> generateCompanion(Flux<RetrySignal> signals) {
      return users.generateCompanion(restoring(signals));
    }
  }

  private record RestoringFunction(Function<Object, Object> users)
      implements Function<Object, Object>, Restoring {
    @Override
    public Object apply(Object inner) {
      return users.apply(wrap(inner));
    }
  }

  private record RestoringBiFunction(BiFunction<Object, Object, Object> users)
      implements BiFunction<Object, Object, Object>, Restoring {
    @Override
    public Object apply(Object first, Object inner) {
      return users.apply(first, wrap(inner));
    }
  }

  private static final class Group<K, V> extends GroupedFlux<K, V> {
    private final GroupedFlux<K, V> group;

    Group(GroupedFlux<K, V> group) {
      this.group = group;
    }

    @Override
    public K key() {
      return group.key();
    }

    @Override
    public void subscribe(CoreSubscriber<? super V> subscriber) {
      restoring(group).subscribe(subscriber);
    }
  }

  /** Is its own subscription, so that no fused operator polls past it. */
  private static final class Wrapping implements CoreSubscriber<Object>, Subscription {
    private final CoreSubscriber<? super Object> subscriber;
    private @Nullable Subscription subscription;

    Wrapping(CoreSubscriber<? super Object> subscriber) {
      this.subscriber = subscriber;
    }

    @Override
    public reactor.util.context.Context currentContext() {
      return subscriber.currentContext();
    }

    @Override
    public void onSubscribe(Subscription given) {
      subscription = given;
      subscriber.onSubscribe(this);
    }

    @Override
    public void onNext(Object inner) {
      subscriber.onNext(wrap(inner));
    }

    @Override
    public void onError(Throwable failure) {
      subscriber.onError(failure);
    }

    @Override
    public void onComplete() {
      subscriber.onComplete();
    }

    @Override
    public void request(long count) {
      requireNonNull(subscription).request(count);
    }

    @Override
    public void cancel() {
      requireNonNull(subscription).cancel();
    }
  }
}
