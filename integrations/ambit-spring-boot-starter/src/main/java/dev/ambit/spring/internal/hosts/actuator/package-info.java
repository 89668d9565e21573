/** Actuator. Not API. */
@NullMarked
package dev.ambit.spring.internal.hosts.actuator;

import org.jspecify.annotations.NullMarked;
