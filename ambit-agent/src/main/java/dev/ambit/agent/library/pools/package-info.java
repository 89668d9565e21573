/** ThreadPoolExecutor and ScheduledThreadPoolExecutor. None of this is API. */
@NullMarked
package dev.ambit.agent.library.pools;

import org.jspecify.annotations.NullMarked;
