package dev.ambit.agent.library.channels;

import static dev.ambit.agent.hook.Place.REPLACE_ARGUMENT;

import dev.ambit.agent.hook.Argument;
import dev.ambit.agent.hook.Hook;
import dev.ambit.agent.hook.Library;
import dev.ambit.agent.runtime.Callbacks;
import java.nio.channels.CompletionHandler;
import org.jspecify.annotations.Nullable;

/** Runs a completion handler as whoever began the operation. */
@Library("asynchronous channels")
public final class ChannelHooks {
  private static final String SOCKET = "sun.nio.ch.AsynchronousSocketChannelImpl";

  private ChannelHooks() {}

  @Hook(
      type = SOCKET,
      method = {
        "connect(SocketAddress, Object, CompletionHandler)",
        "read(boolean, ByteBuffer, ByteBuffer[], long, TimeUnit, Object, CompletionHandler)",
        "write(boolean, ByteBuffer, ByteBuffer[], long, TimeUnit, Object, CompletionHandler)"
      },
      at = REPLACE_ARGUMENT)
  public static @Nullable CompletionHandler<?, ?> onSocket(
      @Argument @Nullable CompletionHandler<?, ?> handler) {
    return (CompletionHandler<?, ?>) Callbacks.bindIfApplications(handler);
  }

  @Hook(
      type = "sun.nio.ch.AsynchronousFileChannelImpl",
      method = {
        "read(ByteBuffer, long, Object, CompletionHandler)",
        "write(ByteBuffer, long, Object, CompletionHandler)",
        "lock(long, long, boolean, Object, CompletionHandler)"
      },
      at = REPLACE_ARGUMENT)
  public static @Nullable CompletionHandler<?, ?> onFile(
      @Argument @Nullable CompletionHandler<?, ?> handler) {
    return onSocket(handler);
  }

  @Hook(
      type = "sun.nio.ch.AsynchronousServerSocketChannelImpl",
      method = "accept(Object, CompletionHandler)",
      at = REPLACE_ARGUMENT)
  public static @Nullable CompletionHandler<?, ?> onServer(
      @Argument @Nullable CompletionHandler<?, ?> handler) {
    return onSocket(handler);
  }
}
