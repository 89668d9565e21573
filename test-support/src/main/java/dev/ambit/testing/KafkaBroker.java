package dev.ambit.testing;

import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.Map;
import java.util.Properties;
import java.util.stream.Stream;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import kafka.tools.StorageTool;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.utils.Time;

/** A Kafka broker in this JVM. Unlike Kafka's own test cluster, it listens on loopback alone. */
public final class KafkaBroker implements AutoCloseable {
  private final String address = Loopback.ADDRESS + ":" + Loopback.freePort();
  private final Path folder;
  private final KafkaRaftServer server;

  /** Starts one whose topics have so many partitions. */
  public KafkaBroker(int partitions) {
    String controller = Loopback.ADDRESS + ":" + Loopback.freePort();
    Properties settings = new Properties();
    try {
      folder = Files.createTempDirectory("kafka");
      settings.load(
          new StringReader(
              """
          process.roles=broker,controller
          node.id=1
          controller.listener.names=CONTROLLER
          group.initial.rebalance.delay.ms=0
          offsets.topic.num.partitions=1
          offsets.topic.replication.factor=1
          log.cleaner.dedupe.buffer.size=2097152
          """));
      settings.putAll(
          Map.of(
              "listeners",
              "PLAINTEXT://" + address + ",CONTROLLER://" + controller,
              "controller.quorum.voters",
              "1@" + controller,
              "num.partitions",
              String.valueOf(partitions),
              "log.dirs",
              folder.resolve("log").toString()));
      Path file = folder.resolve("server.properties");
      try (Writer writer = Files.newBufferedWriter(file)) {
        settings.store(writer, null);
      }
      StorageTool.execute(
          new String[] {"format", "--cluster-id=" + Uuid.randomUuid(), "-c", file.toString()},
          new PrintStream(OutputStream.nullOutputStream(), false, StandardCharsets.UTF_8));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    server = new KafkaRaftServer(KafkaConfig.fromProps(settings), Time.SYSTEM);
    server.startup();
  }

  public String address() {
    return address;
  }

  /** Makes topics, for a reader that would not wait for their first records to. */
  public KafkaBroker withTopics(int partitions, String... names) {
    try (Admin admin = Admin.create(Map.of("bootstrap.servers", address))) {
      admin
          .createTopics(
              Stream.of(names).map(name -> new NewTopic(name, partitions, (short) 1)).toList())
          .all()
          .toCompletionStage()
          .toCompletableFuture()
          .join();
    }
    return this;
  }

  @Override
  public void close() {
    server.shutdown();
    server.awaitShutdown();
    try (Stream<Path> files = Files.walk(folder)) {
      files.sorted(Comparator.reverseOrder()).map(Path::toFile).forEach(File::delete);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
