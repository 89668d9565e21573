/** Spring Modulith's stored events. */
@NullMarked
package dev.ambit.spring.internal.hosts.modulith;

import org.jspecify.annotations.NullMarked;
