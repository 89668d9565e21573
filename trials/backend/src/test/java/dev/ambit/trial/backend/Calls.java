package dev.ambit.trial.backend;

import io.grpc.BindableService;
import io.grpc.CallOptions;
import io.grpc.ManagedChannel;
import io.grpc.MethodDescriptor;
import io.grpc.ServerServiceDefinition;
import io.grpc.stub.ClientCalls;
import io.grpc.stub.ServerCalls;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.Executors;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.grpc.server.autoconfigure.GrpcServerExecutorProvider;
import org.springframework.context.annotation.Bean;
import org.springframework.grpc.client.GrpcChannelFactory;

/** Boot's gRPC server and client. */
class Calls {
  private static final MethodDescriptor.Marshaller<String> TEXT =
      new MethodDescriptor.Marshaller<>() {
        @Override
        public InputStream stream(String text) {
          return new ByteArrayInputStream(text.getBytes(StandardCharsets.UTF_8));
        }

        @Override
        public String parse(InputStream bytes) {
          try {
            return new String(bytes.readAllBytes(), StandardCharsets.UTF_8);
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        }
      };
  private static final MethodDescriptor<String, String> ARRIVE =
      MethodDescriptor.newBuilder(TEXT, TEXT)
          .setType(MethodDescriptor.MethodType.UNARY)
          .setFullMethodName("Trial/Arrive")
          .build();

  @Bean
  static BindableService service() {
    return () ->
        ServerServiceDefinition.builder("Trial")
            .addMethod(
                ARRIVE,
                ServerCalls.asyncUnaryCall(
                    (ticket, reply) -> {
                      reply.onNext(Row.arrived(ticket));
                      reply.onCompleted();
                    }))
            .build();
  }

  @Bean
  static GrpcServerExecutorProvider oneThread() {
    return Executors::newSingleThreadExecutor;
  }

  @Bean
  static Row grpcRow(GrpcChannelFactory channels, @Value("${spring.grpc.server.port}") int port) {
    ManagedChannel channel = channels.createChannel("127.0.0.1:" + port);
    return Row.add(
        "A gRPC call, from Boot's client to Boot's server",
        Row.Kind.LISTED,
        ticket -> ClientCalls.blockingUnaryCall(channel, ARRIVE, CallOptions.DEFAULT, ticket));
  }
}
