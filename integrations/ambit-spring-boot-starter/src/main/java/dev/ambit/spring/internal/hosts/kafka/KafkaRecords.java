package dev.ambit.spring.internal.hosts.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ambit.Context;
import dev.ambit.baggage.AllowedBaggage;
import dev.ambit.baggage.kafka.KafkaBaggage;
import dev.ambit.spring.internal.BeanHook;
import dev.ambit.spring.internal.Coverage;
import dev.ambit.spring.internal.StandIns;
import dev.ambit.spring.internal.lifespan.FailedWork;
import dev.ambit.spring.internal.toolbar.OutgoingPanel;
import dev.ambit.spring.internal.transports.Baggage;
import dev.ambit.spring.internal.transports.ListedValues;
import dev.ambit.spring.internal.transports.MessageReader;
import java.util.Optional;
import java.util.stream.StreamSupport;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.springframework.kafka.core.DefaultKafkaProducerFactory;
import org.springframework.kafka.core.KafkaTemplate;
import org.springframework.kafka.core.ProducerPostProcessor;

/** Reads a listener's records, and writes at the producer, which is after tracing has. */
record KafkaRecords(Baggage baggage, Coverage coverage) implements BeanHook, MessageReader {
  @Override
  public Context read(Context start, Object message) {
    return baggage.readMessage(
        start,
        message,
        each ->
            each instanceof ConsumerRecord<?, ?> record
                ? StreamSupport.stream(
                        record.headers().headers(ListedValues.HEADER).spliterator(), false)
                    .flatMap(header -> ListedValues.valuesOf(header.value()).stream())
                    .toList()
                : null);
  }

  @Override
  public Object adopt(Object bean, String name) {
    if ((bean instanceof KafkaTemplate<?, ?> template ? template.getProducerFactory() : bean)
        instanceof DefaultKafkaProducerFactory<?, ?> factory) {
      addTo(factory);
      coverage.note("client", name, "sends the allowed baggage");
    }
    return bean;
  }

  private <K, V> void addTo(DefaultKafkaProducerFactory<K, V> factory) {
    if (factory.getPostProcessors().stream().noneMatch(Sending.class::isInstance)) {
      factory.addPostProcessor(new Sending<>(baggage));
    }
  }

  private record Sending<K, V>(Baggage baggage) implements ProducerPostProcessor<K, V> {
    @Override
    @SuppressWarnings("unchecked") // it has the producer's interfaces
    public Producer<K, V> apply(Producer<K, V> producer) {
      return (Producer<K, V>)
          StandIns.ofInterfaces(
              producer,
              (method, arguments, call) -> {
                if (method.getName().equals("send")
                    && arguments[0] instanceof ProducerRecord<?, ?> record) {
                  ProducerRecord<?, ?> sent =
                      FailedWork.isShown() ? record : KafkaBaggage.of(baggage.get()).inject(record);
                  arguments[0] = sent;
                  OutgoingPanel.sent(
                      "Kafka " + sent.topic(),
                      Optional.ofNullable(sent.headers().lastHeader(AllowedBaggage.HEADER))
                          .map(header -> header.value())
                          .map(value -> new String(value, UTF_8))
                          .orElse(""));
                }
                return call.call();
              });
    }
  }
}
