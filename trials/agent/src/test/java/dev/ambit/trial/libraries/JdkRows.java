package dev.ambit.trial.libraries;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.AsynchronousFileChannel;
import java.nio.channels.AsynchronousServerSocketChannel;
import java.nio.channels.AsynchronousSocketChannel;
import java.nio.channels.CompletionHandler;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.SubmissionPublisher;

/** The JDK's own libraries. */
@SuppressWarnings("FutureReturnValueIgnored")
final class JdkRows {
  private JdkRows() {}

  static void tryIn(Trial trial) throws Exception {
    trial.handOff(
        "A thread that the application starts", () -> callback -> new Thread(callback).start());
    trial.handOff("`ThreadPoolExecutor`", () -> Executors.newSingleThreadExecutor()::execute);
    trial.handOff(
        "`ScheduledThreadPoolExecutor`",
        () -> {
          ScheduledExecutorService timers = Executors.newScheduledThreadPool(1);
          return callback -> timers.schedule(callback, 1, MILLISECONDS);
        });
    trial.handOff("`ForkJoinPool`", () -> new ForkJoinPool(1)::execute);
    trial.source(
        "`CompletableFuture`",
        () -> {
          CompletableFuture<String> future = new CompletableFuture<>();
          return new Trial.Source(future::thenRun, () -> future.complete(""));
        });
    trial.handOff(
        "`SubmissionPublisher` as a queue of work",
        () -> {
          SubmissionPublisher<Runnable> publisher =
              new SubmissionPublisher<>(Executors.newSingleThreadExecutor(), 16);
          publisher.consume(Runnable::run);
          return publisher::submit;
        });
    trial.source(
        "`SubmissionPublisher` as a broadcast",
        () -> {
          SubmissionPublisher<String> publisher =
              new SubmissionPublisher<>(Executors.newSingleThreadExecutor(), 16);
          return new Trial.Source(
              callback -> publisher.consume(item -> callback.run()), () -> publisher.submit(""));
        });
    InetSocketAddress any = new InetSocketAddress(InetAddress.getLoopbackAddress(), 0);
    trial.handOff(
        "`AsynchronousSocketChannel`: connect",
        () -> {
          ServerSocketChannel server = ServerSocketChannel.open().bind(any);
          return callback ->
              AsynchronousSocketChannel.open()
                  .connect(server.getLocalAddress(), null, handler(callback));
        });
    trial.handOff(
        "`AsynchronousSocketChannel`: read",
        () -> {
          ServerSocketChannel server = ServerSocketChannel.open().bind(any);
          return callback -> {
            AsynchronousSocketChannel channel = AsynchronousSocketChannel.open();
            channel.connect(server.getLocalAddress()).get();
            channel.read(ByteBuffer.allocate(1), null, handler(callback));
            server.accept().write(ByteBuffer.allocate(1));
          };
        });
    trial.handOff(
        "`AsynchronousServerSocketChannel`: accept",
        () ->
            callback -> {
              AsynchronousServerSocketChannel server =
                  AsynchronousServerSocketChannel.open().bind(any);
              server.accept(null, handler(callback));
              SocketChannel.open(server.getLocalAddress());
            });
    trial.handOff(
        "`AsynchronousFileChannel`",
        () -> {
          AsynchronousFileChannel file =
              AsynchronousFileChannel.open(Path.of(System.getProperty("java.home"), "release"));
          return callback -> file.read(ByteBuffer.allocate(1), 0, null, handler(callback));
        });
  }

  private static <V> CompletionHandler<V, Object> handler(Runnable callback) {
    return new CompletionHandler<>() {
      @Override
      public void completed(V result, Object attachment) {
        callback.run();
      }

      @Override
      public void failed(Throwable failure, Object attachment) {
        throw new IllegalStateException(failure);
      }
    };
  }
}
