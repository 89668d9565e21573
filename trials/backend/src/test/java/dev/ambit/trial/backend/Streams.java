package dev.ambit.trial.backend;

import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.kstream.EmitStrategy;
import org.apache.kafka.streams.kstream.JoinWindows;
import org.apache.kafka.streams.kstream.Joined;
import org.apache.kafka.streams.kstream.KStream;
import org.apache.kafka.streams.kstream.Materialized;
import org.apache.kafka.streams.kstream.Produced;
import org.apache.kafka.streams.kstream.StreamJoined;
import org.apache.kafka.streams.kstream.TimeWindows;
import org.apache.kafka.streams.processor.api.FixedKeyProcessor;
import org.apache.kafka.streams.processor.api.FixedKeyProcessorContext;
import org.apache.kafka.streams.processor.api.FixedKeyRecord;
import org.apache.kafka.streams.state.Stores;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.context.annotation.Bean;
import org.springframework.kafka.annotation.EnableKafkaStreams;
import org.springframework.kafka.annotation.KafkaListener;
import org.springframework.kafka.config.ConcurrentKafkaListenerContainerFactory;
import org.springframework.kafka.core.ConsumerFactory;
import org.springframework.kafka.core.KafkaTemplate;
import org.springframework.kafka.listener.DeadLetterPublishingRecoverer;
import org.springframework.kafka.listener.DefaultErrorHandler;
import org.springframework.messaging.handler.annotation.SendTo;
import org.springframework.util.backoff.FixedBackOff;

/** Kafka's batches, futures and topologies. */
@EnableKafkaStreams
class Streams {
  @KafkaListener(topics = "${way}-out", groupId = "${way}-out")
  void result(String ticket) {
    Row.arrived(ticket);
  }

  @KafkaListener(topics = "${way}-fails", groupId = "${way}-fails")
  void fail(String ticket) {
    Row.arrived(ticket);
  }

  /**
   * Each caller sends two records, and a poll takes no more. So some batches may be mixed, and
   * those are nobody's.
   */
  @KafkaListener(
      topics = "${way}-batch",
      groupId = "${way}-batch",
      batch = "true",
      properties = "max.poll.records=2")
  void batch(List<String> tickets) {
    Row.of(tickets.get(0))
        .check(Set.copyOf(tickets).size() == 1 ? Row.callerOf(tickets.get(0)) : Seen.NOBODY);
    tickets.forEach(ticket -> Row.of(ticket).done(Row.callerOf(ticket)));
  }

  /** It takes the tenant of one record, and fails the whole batch. */
  @KafkaListener(
      topics = "${way}-dying",
      groupId = "${way}-dying",
      batch = "true",
      containerFactory = "deadLetters")
  void dying(List<String> tickets) {
    Seen.become("one of the batch");
    throw new Row.Planned("the batch");
  }

  @KafkaListener(topics = "${way}-asked", groupId = "${way}-asked")
  @SendTo("${way}-out")
  CompletableFuture<String> ask(String ticket) {
    CompletableFuture<String> reply = new CompletableFuture<>();
    new Thread(
            () -> {
              org.awaitility.Awaitility.await().until(() -> reply.getNumberOfDependents() > 0);
              Seen.become("whoever completes it");
              reply.complete(ticket);
            })
        .start();
    return reply;
  }

  @Bean
  static Consumer<String> fromKafka() {
    return Row::arrived;
  }

  @Bean
  static DefaultErrorHandler noRetries() {
    return new DefaultErrorHandler(new FixedBackOff(0, 0));
  }

  @Bean
  static ConcurrentKafkaListenerContainerFactory<Object, Object> deadLetters(
      ConsumerFactory<Object, Object> consumers,
      KafkaTemplate<Object, Object> kafka,
      @Value("${way}") String way) {
    ConcurrentKafkaListenerContainerFactory<Object, Object> factory =
        new ConcurrentKafkaListenerContainerFactory<>();
    factory.setConsumerFactory(consumers);
    factory.setCommonErrorHandler(
        new DefaultErrorHandler(
            new DeadLetterPublishingRecoverer(
                kafka, (record, failure) -> new TopicPartition(way + "-out", 0)),
            new FixedBackOff(0, 0)));
    return factory;
  }

  /** Sends each record on with no headers. */
  static final class Stripping implements FixedKeyProcessor<String, String, String> {
    private FixedKeyProcessorContext<String, String> context;

    @Override
    public void init(FixedKeyProcessorContext<String, String> given) {
      context = given;
    }

    @Override
    public void process(FixedKeyRecord<String, String> record) {
      context.forward(record.withHeaders(new RecordHeaders()));
    }
  }

  @Bean
  static KStream<String, String> topology(StreamsBuilder builder, @Value("${way}") String way) {
    KStream<String, String> in =
        builder.stream(way + "-in", Consumed.with(Serdes.String(), Serdes.String()));
    KStream<String, String> stripped = in.processValues(Stripping::new);
    stripped
        .filter((key, ticket) -> key.equals("on"))
        .to(way + "-out", Produced.with(Serdes.String(), Serdes.String()));
    stripped
        .filter((key, ticket) -> key.equals("here"))
        .foreach((key, ticket) -> Row.arrived(ticket));
    builder.stream(way + "-left", Consumed.with(Serdes.String(), Serdes.String()))
        .leftJoin(
            builder.stream(way + "-right", Consumed.with(Serdes.String(), Serdes.String())),
            (key, ticket, right) -> {
              if (!key.equals("another's")) {
                Row.of(ticket).check(Row.callerOf(ticket));
              }
              return ticket;
            },
            JoinWindows.ofTimeDifferenceWithNoGrace(Duration.ofMillis(1)),
            StreamJoined.with(Serdes.String(), Serdes.String(), Serdes.String()))
        .filter((key, ticket) -> !key.equals("another's"))
        .to(way + "-out", Produced.with(Serdes.String(), Serdes.String()));
    builder.stream(way + "-graced", Consumed.with(Serdes.String(), Serdes.String()))
        .leftJoin(
            builder.table(
                way + "-table",
                Consumed.with(Serdes.String(), Serdes.String()),
                Materialized.as(
                    Stores.persistentVersionedKeyValueStore("table", Duration.ofHours(1)))),
            (key, ticket, row) -> {
              if (!key.equals("another's")) {
                Row.of(ticket).check(Seen.NOBODY);
              }
              return ticket;
            },
            Joined.with(Serdes.String(), Serdes.String(), Serdes.String())
                .withGracePeriod(Duration.ofMillis(500)))
        .filter((key, ticket) -> !key.equals("another's"))
        .to(way + "-out", Produced.with(Serdes.String(), Serdes.String()));
    KStream<String, String> matching = in.filter((key, ticket) -> key.equals(ticket));
    matching
        .leftJoin(
            matching.mapValues(ticket -> ticket),
            (left, right) -> left,
            JoinWindows.ofTimeDifferenceAndGrace(Duration.ofMinutes(1), Duration.ofHours(1)),
            StreamJoined.with(Serdes.String(), Serdes.String(), Serdes.String()))
        .to(way + "-out", Produced.with(Serdes.String(), Serdes.String()));
    builder.stream(way + "-windows", Consumed.with(Serdes.String(), Serdes.String()))
        .groupByKey()
        .windowedBy(TimeWindows.ofSizeWithNoGrace(Duration.ofMillis(1)))
        .emitStrategy(EmitStrategy.onWindowClose())
        .reduce((earlier, later) -> later)
        .toStream()
        .filter((window, ticket) -> !window.key().equals("another's"))
        .foreach((window, ticket) -> Row.arrived(ticket));
    return in;
  }

  /** Sends a record, and then a later one of another caller's. */
  private static Row.Start andAnothers(KafkaTemplate<String, String> kafka, String topic) {
    AtomicLong time = new AtomicLong(System.currentTimeMillis());
    return ticket -> {
      kafka.send(topic, 0, time.addAndGet(1000), ticket, ticket).join();
      Seen.become("another");
      kafka.send(topic, 0, time.addAndGet(1000), "another's", ticket).join();
    };
  }

  @Bean
  static List<Row> kafkaRows(KafkaTemplate<String, String> kafka, @Value("${way}") String way) {
    return List.of(
        Row.add(
            "A record in Kafka Streams",
            Row.Kind.LISTED,
            ticket -> kafka.send(way + "-in", "here", ticket).join()),
        Row.add(
            "A record that Kafka Streams sends on",
            Row.Kind.LISTED,
            ticket -> kafka.send(way + "-in", "on", ticket).join()),
        Row.add(
            "The result of a left join that matches",
            Row.Kind.LISTED,
            ticket -> kafka.send(way + "-in", ticket, ticket).join()),
        Row.add(
            "A join's unmatched record, which another's expires",
            Row.Kind.ALONE,
            andAnothers(kafka, way + "-left")),
        Row.add(
            "A join to a table, whose grace period another's record ends",
            Row.Kind.LISTED,
            andAnothers(kafka, way + "-graced")),
        Row.add(
            "A window that another's record closes",
            Row.Kind.ALONE,
            andAnothers(kafka, way + "-windows")),
        Row.add(
            "A batch of Kafka records",
            Row.Kind.LISTED,
            ticket ->
                CompletableFuture.allOf(
                        kafka.send(way + "-batch", ticket), kafka.send(way + "-batch", ticket))
                    .join()),
        Row.add(
            "The dead letters of a failed Kafka batch",
            Row.Kind.LISTED,
            ticket -> kafka.send(way + "-dying", ticket).join()),
        Row.add(
            "A Kafka reply whose future another completes",
            Row.Kind.LISTED,
            ticket -> kafka.send(way + "-asked", ticket).join()),
        Row.add(
            "A consumer on Cloud Stream's Kafka binder",
            Row.Kind.LISTED,
            ticket -> kafka.send(way + "-bound", ticket).join()),
        Row.add(
            "A stage on `KafkaTemplate.send`",
            Row.Kind.CARRIED,
            ticket -> {
              CompletableFuture<?> unused =
                  kafka.send(way + "-stages", ticket).thenRun(() -> Row.arrived(ticket));
            }),
        Row.add(
            "The log line of a failed `@KafkaListener`",
            Row.Kind.FAILING,
            ticket -> kafka.send(way + "-fails", ticket).join()));
  }
}
