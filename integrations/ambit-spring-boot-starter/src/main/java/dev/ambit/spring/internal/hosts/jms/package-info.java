/** JMS. Not API. */
@NullMarked
package dev.ambit.spring.internal.hosts.jms;

import org.jspecify.annotations.NullMarked;
