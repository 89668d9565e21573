/** Spring Session. Not API. */
@NullMarked
package dev.ambit.spring.internal.hosts.session;

import org.jspecify.annotations.NullMarked;
