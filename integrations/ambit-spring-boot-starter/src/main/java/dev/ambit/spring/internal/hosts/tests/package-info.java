/** Spring's tests. */
@NullMarked
package dev.ambit.spring.internal.hosts.tests;

import org.jspecify.annotations.NullMarked;
