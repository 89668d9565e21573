package dev.ambit.agent;

import dev.ambit.agent.library.forkjoin.ForkJoinHooks;
import dev.ambit.agent.library.futures.StageHooks;
import dev.ambit.agent.library.pools.PoolHooks;
import dev.ambit.agent.library.threads.ThreadHooks;
import dev.ambit.agent.library.timers.TimerHooks;
import java.util.List;

/** The libraries that the agent supports, each by the class that holds its hooks. */
final class Libraries {
  static final List<Class<?>> ALL =
      List.of(
          ForkJoinHooks.class,
          PoolHooks.class,
          StageHooks.class,
          ThreadHooks.class,
          TimerHooks.class);

  private Libraries() {}
}
