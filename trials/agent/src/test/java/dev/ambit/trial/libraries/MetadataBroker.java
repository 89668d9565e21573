package dev.ambit.trial.libraries;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.util.List;
import org.apache.kafka.common.message.ApiVersionsResponseData;
import org.apache.kafka.common.message.MetadataResponseData;
import org.apache.kafka.common.protocol.ApiKeys;
import org.apache.kafka.common.protocol.Message;
import org.apache.kafka.common.requests.RequestHeader;
import org.apache.kafka.common.requests.RequestUtils;
import org.apache.kafka.common.requests.ResponseHeader;

/**
 * Says where a topic is, which is all that a producer with {@code acks=0} waits for. Kafka's own
 * broker would dictate the client's version.
 */
final class MetadataBroker {
  static final String TOPIC = "orders";

  private MetadataBroker() {}

  /** Returns its address. */
  static String start() throws IOException {
    ServerSocket server = new ServerSocket(0, 10, InetAddress.getLoopbackAddress());
    new Thread(() -> accept(server)).start();
    return server.getInetAddress().getHostAddress() + ":" + server.getLocalPort();
  }

  private static void accept(ServerSocket server) {
    try (Socket socket = server.accept()) {
      new Thread(() -> accept(server)).start();
      DataInputStream in = new DataInputStream(socket.getInputStream());
      DataOutputStream out = new DataOutputStream(socket.getOutputStream());
      while (true) {
        RequestHeader request = RequestHeader.parse(ByteBuffer.wrap(in.readNBytes(in.readInt())));
        if (request.apiKey() != ApiKeys.PRODUCE) {
          ResponseHeader header = request.toResponseHeader();
          Message body = request.apiKey() == ApiKeys.METADATA ? metadata(server) : versions();
          ByteBuffer response =
              RequestUtils.serialize(
                  header.data(), header.headerVersion(), body, request.apiVersion());
          out.writeInt(response.remaining());
          out.write(response.array(), response.arrayOffset(), response.remaining());
        }
      }
    } catch (IOException clientLeft) {
      // Its connection is closed.
    }
  }

  private static Message versions() {
    ApiVersionsResponseData versions = new ApiVersionsResponseData();
    for (ApiKeys key : List.of(ApiKeys.API_VERSIONS, ApiKeys.METADATA, ApiKeys.PRODUCE)) {
      add(
          versions.apiKeys(),
          new ApiVersionsResponseData.ApiVersion()
              .setApiKey(key.id)
              .setMaxVersion((short) Math.min(9, key.latestVersion())));
    }
    return versions;
  }

  private static Message metadata(ServerSocket server) {
    MetadataResponseData metadata = new MetadataResponseData();
    add(
        metadata.brokers(),
        new MetadataResponseData.MetadataResponseBroker()
            .setHost(server.getInetAddress().getHostAddress())
            .setPort(server.getLocalPort()));
    add(
        metadata.topics(),
        new MetadataResponseData.MetadataResponseTopic()
            .setName(TOPIC)
            .setPartitions(List.of(new MetadataResponseData.MetadataResponsePartition())));
    return metadata;
  }

  /** The collections' own method differs between versions. */
  private static <T> void add(java.util.Collection<T> to, T element) {
    to.add(element);
  }
}
