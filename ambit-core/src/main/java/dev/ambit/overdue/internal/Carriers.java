package dev.ambit.overdue.internal;

import dev.ambit.Context;
import dev.ambit.internal.CaptureReason;
import dev.ambit.internal.ComparingBridge;
import dev.ambit.internal.HandOffStack;
import dev.ambit.internal.Log;
import dev.ambit.internal.SelectiveCapture;
import dev.ambit.spi.Bridge;
import java.time.Duration;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * The threads that are inside a context which a request handed over. One that enters late is
 * reported as it enters, and one that stays is found by a scan.
 */
final class Carriers
    implements Bridge<HandOff, Carriers.@Nullable Carrier>,
        SelectiveCapture,
        ComparingBridge,
        HandOffStack.Reader {
  private static final int MOST_FOR_ONE_SITE = 5;
  private static final int MOST_SITES = 1000;

  private final Set<Carrier> inside = ConcurrentHashMap.newKeySet();
  private final Map<String, Integer> reportsBySite = new ConcurrentHashMap<>();
  private final AtomicReference<@Nullable Thread> scanner = new AtomicReference<@Nullable Thread>();
  private volatile long after = Long.MAX_VALUE;
  private volatile long lastEnd;

  static final class Carrier {
    final Thread thread = Thread.currentThread();
    final HandOff handOff;

    Carrier(HandOff handOff) {
      this.handOff = handOff;
    }
  }

  @Override
  public @Nullable HandOff capture() {
    return capture(new HandOffStack());
  }

  @Override
  public @Nullable HandOff capture(HandOffStack stack) {
    WorkMark mark = WorkMark.CURRENT.isBound() ? WorkMark.CURRENT.get() : null;
    // What an overdue thread hands on is part of the same fault.
    return mark == null || mark.age() > after ? null : HandOff.here(mark, stack);
  }

  /** Only a hop is watched, and that comes with its stack. */
  @Override
  public @Nullable Object capture(CaptureReason reason) {
    return null;
  }

  @Override
  public boolean stillHas(@Nullable Object state) {
    return true;
  }

  @Override
  public @Nullable Carrier install(@Nullable HandOff handOff) {
    if (handOff == null) {
      return null;
    }
    Carrier carrier = new Carrier(handOff);
    inside.add(carrier);
    check(carrier);
    return carrier;
  }

  @Override
  public void restore(@Nullable Carrier carrier) {
    if (carrier != null) {
      inside.remove(carrier);
    }
  }

  void reportAfter(Duration wait) {
    after = TimeUnit.NANOSECONDS.convert(wait);
  }

  void stop() {
    after = Long.MAX_VALUE;
    reportsBySite.clear();
    LockSupport.unpark(scanner.getAndSet(null));
  }

  /**
   * Has a thread scan until a request that ended just now is overdue. An idle application has none.
   */
  void scanFrom(long end) {
    lastEnd = end;
    if (scanner.get() == null && after != Long.MAX_VALUE) {
      Thread thread = new Thread(null, this::scan, "ambit-overdue-work", 0, false);
      thread.setDaemon(true);
      if (scanner.compareAndSet(null, thread)) {
        Context.empty().run(thread::start);
      }
    }
  }

  private void scan() {
    Thread self = Thread.currentThread();
    while (scanner.get() == self) {
      LockSupport.parkNanos(Math.min(after / 4, 1_000_000_000));
      long end = lastEnd;
      boolean last = System.nanoTime() - end > after;
      inside.forEach(this::check);
      if (last && scanner.compareAndSet(self, null) && lastEnd != end) {
        scanFrom(lastEnd);
      }
    }
  }

  private void check(Carrier carrier) {
    HandOff handOff = carrier.handOff;
    long age = handOff.mark().age();
    if (age > after
        && reportsBySite.size() < MOST_SITES
        && handOff.mark().reported.add(handOff.site())
        && reportsBySite.merge(handOff.site(), 1, Integer::sum) <= MOST_FOR_ONE_SITE) {
      Log.warn(handOff.describe(carrier.thread, age));
    }
  }
}
