/** Spring Cloud Stream's bindings. */
@NullMarked
package dev.ambit.spring.internal.hosts.cloudstream;

import org.jspecify.annotations.NullMarked;
