package dev.ambit.grpc;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.ambit.Context;
import dev.ambit.ContextVar;
import dev.ambit.baggage.AllowedBaggage;
import dev.ambit.concurrent.ContextExecutors;
import dev.ambit.lifespan.Lifespan;
import dev.ambit.lifespan.RunningLifespan;
import dev.ambit.scope.Scopes;
import dev.ambit.spi.Bridges;
import dev.ambit.testing.Threads;
import dev.ambit.testing.Workers;
import io.grpc.CallOptions;
import io.grpc.ManagedChannel;
import io.grpc.MethodDescriptor;
import io.grpc.Server;
import io.grpc.ServerServiceDefinition;
import io.grpc.Status;
import io.grpc.netty.shaded.io.grpc.netty.NettyChannelBuilder;
import io.grpc.netty.shaded.io.grpc.netty.NettyServerBuilder;
import io.grpc.stub.ClientCalls;
import io.grpc.stub.ServerCalls;
import io.grpc.stub.StreamObserver;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Queue;
import java.util.Scanner;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.Consumer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class GrpcTest {
  static final ContextVar<String> ID = ContextVar.withDefault("id", "nobody");
  static final ContextVar<Integer> COUNT = ContextVar.withDefault("count", 0);
  static final MethodDescriptor<String, String> CHAT =
      MethodDescriptor.newBuilder(new Utf8(), new Utf8())
          .setFullMethodName("test/chat")
          .setType(MethodDescriptor.MethodType.BIDI_STREAMING)
          .build();

  final AllowedBaggage baggage = AllowedBaggage.builder().allow(ID).build();
  final RunningLifespan running =
      Lifespan.builder().open(Scopes.CURRENT, Scopes::create).build().start();
  final ExecutorService pool = Executors.newFixedThreadPool(2);
  final BlockingQueue<String> closed = new LinkedBlockingQueue<>();
  Server server;
  ManagedChannel channel;

  record Utf8() implements MethodDescriptor.Marshaller<String> {
    @Override
    public InputStream stream(String text) {
      return new ByteArrayInputStream(text.getBytes(UTF_8));
    }

    @Override
    public String parse(InputStream bytes) {
      return new Scanner(bytes, UTF_8).next();
    }
  }

  record Callbacks(Consumer<String> next, Consumer<Throwable> error, Runnable completed)
      implements StreamObserver<String> {
    @Override
    public void onNext(String value) {
      next.accept(value);
    }

    @Override
    public void onError(Throwable failure) {
      error.accept(failure);
    }

    @Override
    public void onCompleted() {
      completed.run();
    }
  }

  @BeforeEach
  void start() throws IOException {
    server =
        NettyServerBuilder.forAddress(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0))
            .executor(pool)
            .intercept(new AmbitServerInterceptor(running, baggage))
            .addService(
                ServerServiceDefinition.builder("test")
                    .addMethod(
                        CHAT,
                        ServerCalls.asyncBidiStreamingCall(
                            replies -> {
                              Scopes.CURRENT
                                  .get()
                                  .get(
                                      "request",
                                      "id",
                                      ID::get,
                                      id -> closed.add(id + " after " + COUNT.get()));
                              return new Callbacks(
                                  message -> {
                                    COUNT.set(COUNT.get() + 1);
                                    replies.onNext(ID.get() + COUNT.get());
                                  },
                                  failure -> {},
                                  replies::onCompleted);
                            }))
                    .build())
            .build()
            .start();
    channel =
        NettyChannelBuilder.forAddress(server.getListenSockets().get(0))
            .usePlaintext()
            .intercept(new AmbitClientInterceptor(baggage))
            .build();
  }

  @AfterEach
  void stop() {
    await().until(() -> running.inFlight() == 0);
    assertThat(Workers.onEach(pool, 2, Context::capture)).containsOnly(Context.empty());
    channel.shutdownNow();
    server.shutdownNow();
  }

  StreamObserver<String> chat(String id, Queue<String> heard) {
    return ID.callWith(
        id,
        () ->
            ClientCalls.asyncBidiStreamingCall(
                channel.newCall(CHAT, CallOptions.DEFAULT),
                new Callbacks(
                    reply -> heard.add(reply + " at " + ID.get()),
                    failure -> heard.add(Status.fromThrowable(failure).getCode().name()),
                    () -> heard.add("end at " + ID.get()))));
  }

  @Test
  void concurrentCallsOnASmallPoolEachSeeTheirOwnIdInEveryCallback() {
    Threads.race(
        32,
        number -> {
          String id = "é" + number + "-";
          BlockingQueue<String> heard = new LinkedBlockingQueue<>();
          StreamObserver<String> call = chat(id, heard);
          List.of("a", "b").forEach(call::onNext);
          call.onCompleted();
          return assertThat(List.of(heard.take(), heard.take(), heard.take()))
              .containsExactly(id + "1 at " + id, id + "2 at " + id, "end at " + id);
        });
    await()
        .untilAsserted(
            () ->
                assertThat(closed)
                    .hasSize(32)
                    .doesNotHaveDuplicates()
                    .allMatch(line -> line.endsWith("after 2")));
  }

  @Test
  void aCancelledCallEndsItsScopeAndAStoppedLifespanAdmitsNone() throws Exception {
    BlockingQueue<String> heard = new LinkedBlockingQueue<>();
    StreamObserver<String> call = chat("x", heard);
    call.onNext("a");
    heard.take();
    call.onError(new CancellationException());
    assertThat(closed.take()).isEqualTo("x after 1");
    running.close();
    chat("late", heard);
    assertThat(List.of(heard.take(), heard.take())).containsExactly("CANCELLED", "UNAVAILABLE");
  }

  @Test
  void theBridgeCarriesGrpcsOwnContext() throws Exception {
    io.grpc.Context.Key<String> key = io.grpc.Context.key("key");
    Bridges.register(GrpcBridge.instance());
    try {
      assertThat(
              io.grpc.Context.current()
                  .withValue(key, "own")
                  .call(() -> ContextExecutors.wrap(pool).submit(() -> key.get()))
                  .get())
          .isEqualTo("own");
      assertThat(Workers.onEach(pool, 2, io.grpc.Context::current))
          .containsOnly(io.grpc.Context.ROOT);
    } finally {
      Bridges.unregister(GrpcBridge.instance());
    }
  }
}
