package dev.ambit.mcp.internal;

import static java.util.Objects.requireNonNull;

import dev.ambit.toolbar.internal.routes.RouteRequest;
import dev.ambit.toolbar.internal.routes.RouteResponse;
import io.modelcontextprotocol.common.McpTransportContext;
import io.modelcontextprotocol.json.McpJsonMapper;
import io.modelcontextprotocol.server.McpStatelessServerHandler;
import io.modelcontextprotocol.spec.McpSchema;
import io.modelcontextprotocol.spec.McpStatelessServerTransport;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;

/**
 * Streamable HTTP with no session: one JSON answer to each POST, on any server that the toolbar
 * runs on.
 */
final class RouteTransport implements McpStatelessServerTransport {
  private final McpJsonMapper json;
  private volatile @Nullable McpStatelessServerHandler handler;

  RouteTransport(McpJsonMapper json) {
    this.json = json;
  }

  @Override
  public void setMcpHandler(McpStatelessServerHandler given) {
    handler = given;
  }

  @Override
  public Mono<Void> closeGracefully() {
    return Mono.empty();
  }

  RouteResponse answer(RouteRequest request, String body) {
    String origin = request.header("Origin");
    String version = request.header("MCP-Protocol-Version");
    if (origin != null && !origin.endsWith("://" + request.host())) {
      return refusal(
          403, McpSchema.ErrorCodes.INVALID_REQUEST, "A page of another origin may not ask.");
    }
    if (!String.valueOf(request.header("Content-Type"))
        .toLowerCase(Locale.ROOT)
        .startsWith("application/json")) {
      return refusal(
          415, McpSchema.ErrorCodes.INVALID_REQUEST, "Send Content-Type: application/json.");
    }
    if (version != null && !protocolVersions().contains(version)) {
      return refusal(
          400,
          McpSchema.ErrorCodes.INVALID_REQUEST,
          "That version of the protocol is not served. Initialize with one of "
              + protocolVersions()
              + ".");
    }
    McpSchema.JSONRPCMessage message;
    try {
      message = McpSchema.deserializeJsonRpcMessage(json, body);
    } catch (IOException | RuntimeException malformed) {
      return refusal(
          400, McpSchema.ErrorCodes.PARSE_ERROR, "The body must be one JSON-RPC message.");
    }
    // The tools run on this thread, so the answer is there at once and an event loop does not wait.
    return message instanceof McpSchema.JSONRPCRequest call
        ? respond(
            200,
            requireNonNull(
                Mono.defer(
                        () ->
                            requireNonNull(handler).handleRequest(McpTransportContext.EMPTY, call))
                    .onErrorReturn(
                        McpSchema.JSONRPCResponse.error(
                            call.id(),
                            new McpSchema.JSONRPCResponse.JSONRPCError(
                                McpSchema.ErrorCodes.INVALID_PARAMS,
                                "The params do not fit the method.")))
                    .toFuture()
                    .join()))
        : RouteResponse.empty(202);
  }

  private RouteResponse refusal(int status, int code, String why) {
    return respond(status, Map.of("jsonrpc", "2.0", "error", Map.of("code", code, "message", why)));
  }

  private RouteResponse respond(int status, Object message) {
    try {
      return RouteResponse.of(status, "application/json", json.writeValueAsString(message));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
