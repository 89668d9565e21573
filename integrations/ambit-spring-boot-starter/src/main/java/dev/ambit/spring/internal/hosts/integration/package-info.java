/** Spring Integration's pollers and channels. */
@NullMarked
package dev.ambit.spring.internal.hosts.integration;

import org.jspecify.annotations.NullMarked;
