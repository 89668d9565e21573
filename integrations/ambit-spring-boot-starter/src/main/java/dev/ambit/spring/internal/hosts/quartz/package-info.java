/** Quartz's schedulers. */
@NullMarked
package dev.ambit.spring.internal.hosts.quartz;

import org.jspecify.annotations.NullMarked;
