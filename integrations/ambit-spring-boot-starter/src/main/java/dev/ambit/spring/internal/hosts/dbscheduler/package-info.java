/** db-scheduler's tasks. */
@NullMarked
package dev.ambit.spring.internal.hosts.dbscheduler;

import org.jspecify.annotations.NullMarked;
