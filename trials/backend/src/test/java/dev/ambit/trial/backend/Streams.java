package dev.ambit.trial.backend;

import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.kstream.KStream;
import org.apache.kafka.streams.kstream.Produced;
import org.apache.kafka.streams.processor.api.FixedKeyProcessor;
import org.apache.kafka.streams.processor.api.FixedKeyProcessorContext;
import org.apache.kafka.streams.processor.api.FixedKeyRecord;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.context.annotation.Bean;
import org.springframework.kafka.annotation.EnableKafkaStreams;
import org.springframework.kafka.annotation.KafkaListener;
import org.springframework.kafka.core.KafkaTemplate;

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

  @Bean
  static org.springframework.kafka.listener.DefaultErrorHandler noRetries() {
    return new org.springframework.kafka.listener.DefaultErrorHandler(
        new org.springframework.util.backoff.FixedBackOff(0, 0));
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
    return in;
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
            "A batch of Kafka records",
            Row.Kind.LISTED,
            ticket ->
                CompletableFuture.allOf(
                        kafka.send(way + "-batch", ticket), kafka.send(way + "-batch", ticket))
                    .join()),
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
