/** What hosts that send or receive share: listeners, and the AllowedBaggage bean. Not API. */
@NullMarked
package dev.ambit.spring.internal.transports;

import org.jspecify.annotations.NullMarked;
