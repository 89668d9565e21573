package dev.ambit.toolbar.internal.routes;

import java.util.function.BiFunction;

/**
 * Answers the Model Context Protocol behind the guard. The module ambit-mcp provides it as a
 * service.
 */
public interface McpEndpoint {
  /** Returns what answers each request, given its body. */
  BiFunction<RouteRequest, String, RouteResponse> serve(Reports reports);
}
