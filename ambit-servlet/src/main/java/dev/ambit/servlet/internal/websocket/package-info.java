/** Runs WebSocket endpoints' callbacks in their connection's context. Not API. */
@NullMarked
package dev.ambit.servlet.internal.websocket;

import org.jspecify.annotations.NullMarked;
