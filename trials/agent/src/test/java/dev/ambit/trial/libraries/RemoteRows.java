package dev.ambit.trial.libraries;

import com.github.fppt.jedismock.RedisServer;
import com.hazelcast.config.Config;
import com.hazelcast.core.Hazelcast;
import com.hazelcast.map.IMap;
import io.grpc.CallOptions;
import io.grpc.ManagedChannel;
import io.grpc.MethodDescriptor;
import io.grpc.Server;
import io.grpc.ServerServiceDefinition;
import io.grpc.netty.NettyChannelBuilder;
import io.grpc.netty.NettyServerBuilder;
import io.grpc.stub.ClientCalls;
import io.grpc.stub.ServerCalls;
import io.grpc.stub.StreamObserver;
import io.lettuce.core.ClientOptions;
import io.lettuce.core.RedisClient;
import io.lettuce.core.protocol.ProtocolVersion;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Map;
import java.util.Properties;
import org.apache.curator.framework.CuratorFramework;
import org.apache.curator.framework.CuratorFrameworkFactory;
import org.apache.curator.retry.RetryOneTime;
import org.apache.curator.test.InstanceSpec;
import org.apache.curator.test.TestingServer;
import org.eclipse.paho.client.mqttv3.IMqttActionListener;
import org.eclipse.paho.client.mqttv3.IMqttToken;
import org.eclipse.paho.client.mqttv3.MqttAsyncClient;
import org.eclipse.paho.client.mqttv3.persist.MemoryPersistence;

/** Clients of other protocols, each with its server on loopback. */
@SuppressWarnings("FutureReturnValueIgnored")
final class RemoteRows {
  private static final String HOST = "127.0.0.1";

  private RemoteRows() {}

  @SuppressWarnings("deprecation") // applications still call reactive()
  static void tryIn(Trial trial) throws Exception {
    trial.handOff("gRPC on Netty: an observer", RemoteRows::grpc);
    trial.handOff(
        "Lettuce: the reactive API",
        () -> {
          RedisServer server =
              RedisServer.newRedisServer(0, InetAddress.getLoopbackAddress()).start();
          RedisClient client = RedisClient.create("redis://" + HOST + ":" + server.getBindPort());
          client.setOptions(ClientOptions.builder().protocolVersion(ProtocolVersion.RESP2).build());
          var commands = client.connect().reactive();
          return callback -> commands.set("key", "value").subscribe(done -> callback.run());
        });
    trial.handOff(
        "Curator: `inBackground`",
        () -> {
          TestingServer server =
              new TestingServer(
                  new InstanceSpec(
                      null,
                      -1,
                      -1,
                      -1,
                      true,
                      -1,
                      -1,
                      -1,
                      Map.of("clientPortAddress", HOST, "admin.enableServer", "false"),
                      HOST),
                  true);
          CuratorFramework client =
              CuratorFrameworkFactory.newClient(server.getConnectString(), new RetryOneTime(10));
          client.start();
          client.blockUntilConnected();
          return callback ->
              client.checkExists().inBackground((from, event) -> callback.run()).forPath("/");
        });
    trial.handOff(
        "Hazelcast: a stage",
        () -> {
          Config config =
              new Config()
                  .setProperty("hazelcast.phone.home.enabled", "false")
                  .setProperty("hazelcast.socket.bind.any", "false")
                  .setProperty("hazelcast.logging.type", "none");
          config.getNetworkConfig().setPort(0).getInterfaces().setEnabled(true).addInterface(HOST);
          config.getNetworkConfig().getJoin().getAutoDetectionConfig().setEnabled(false);
          config.getNetworkConfig().getJoin().getMulticastConfig().setEnabled(false);
          IMap<String, String> map = Hazelcast.newHazelcastInstance(config).getMap("map");
          return callback -> map.putAsync("key", "value").thenRunAsync(callback);
        });
    trial.handOff("Paho: a publication's listener", RemoteRows::paho);
  }

  private static Trial.HandOff grpc() throws Exception {
    MethodDescriptor.Marshaller<String> nothing =
        new MethodDescriptor.Marshaller<>() {
          @Override
          public InputStream stream(String value) {
            return new ByteArrayInputStream(new byte[0]);
          }

          @Override
          public String parse(InputStream stream) {
            return "";
          }
        };
    MethodDescriptor<String, String> echo =
        MethodDescriptor.newBuilder(nothing, nothing)
            .setType(MethodDescriptor.MethodType.UNARY)
            .setFullMethodName("trial/echo")
            .build();
    Server server =
        NettyServerBuilder.forAddress(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0))
            .addService(
                ServerServiceDefinition.builder("trial")
                    .addMethod(
                        echo,
                        ServerCalls.asyncUnaryCall(
                            (request, reply) -> {
                              reply.onNext(request);
                              reply.onCompleted();
                            }))
                    .build())
            .build()
            .start();
    ManagedChannel channel =
        NettyChannelBuilder.forAddress(server.getListenSockets().get(0)).usePlaintext().build();
    return callback ->
        ClientCalls.asyncUnaryCall(
            channel.newCall(echo, CallOptions.DEFAULT),
            "",
            new StreamObserver<>() {
              @Override
              public void onNext(String reply) {
                callback.run();
              }

              @Override
              public void onError(Throwable failure) {
                throw new IllegalStateException(failure);
              }

              @Override
              public void onCompleted() {}
            });
  }

  private static Trial.HandOff paho() throws Exception {
    Properties settings = new Properties();
    settings.putAll(
        Map.of(
            "host",
            HOST,
            "port",
            "0",
            "telemetry_enabled",
            "false",
            "persistence_enabled",
            "false",
            "data_path",
            "target/moquette/"));
    io.moquette.broker.Server broker = new io.moquette.broker.Server();
    broker.startServer(settings);
    while (broker.getPort() == 0) {
      Thread.sleep(10);
    }
    MqttAsyncClient client =
        new MqttAsyncClient(
            "tcp://" + HOST + ":" + broker.getPort(), "trial", new MemoryPersistence());
    client.connect().waitForCompletion();
    return callback ->
        client.publish(
            "topic",
            new byte[1],
            1,
            false,
            null,
            new IMqttActionListener() {
              @Override
              public void onSuccess(IMqttToken token) {
                callback.run();
              }

              @Override
              public void onFailure(IMqttToken token, Throwable failure) {
                throw new IllegalStateException(failure);
              }
            });
  }
}
