/** WebSocket and STOMP messages. Not API. */
@NullMarked
package dev.ambit.spring.internal.hosts.websocket;

import org.jspecify.annotations.NullMarked;
