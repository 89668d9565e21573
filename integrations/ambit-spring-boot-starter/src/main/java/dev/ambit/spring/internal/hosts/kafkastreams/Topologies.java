package dev.ambit.spring.internal.hosts.kafkastreams;

import dev.ambit.spring.internal.BeanHook;
import dev.ambit.spring.internal.Coverage;
import dev.ambit.spring.internal.lifespan.Boundaries;
import dev.ambit.spring.internal.transports.ListedValues;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.streams.StreamsConfig;
import org.springframework.kafka.config.StreamsBuilderFactoryBean;
import org.springframework.util.StringUtils;

/**
 * Adds Ambit to the configuration of each topology, after the application's own wrapper and
 * interceptors.
 */
record Topologies(Boundaries boundaries, ListedValues listed, Coverage coverage)
    implements BeanHook {
  /** Kafka makes the other classes here, and they find this object in its configuration. */
  static final String SELF = "ambit.topologies";

  static final String OWN_WRAPPER = "ambit.application.processor.wrapper";

  @Override
  public void prepare(Object bean, String name) {
    Properties settings =
        bean instanceof StreamsBuilderFactoryBean factory
            ? factory.getStreamsConfiguration()
            : null;
    if (settings == null || settings.containsKey(SELF)) {
      return;
    }
    settings.put(SELF, this);
    Object wrapper =
        settings.put(StreamsConfig.PROCESSOR_WRAPPER_CLASS_CONFIG, BoundedProcessors.class);
    if (wrapper != null) {
      settings.put(OWN_WRAPPER, wrapper);
    }
    String key = StreamsConfig.producerPrefix(ProducerConfig.INTERCEPTOR_CLASSES_CONFIG);
    Object own =
        settings.getOrDefault(
            key, settings.getOrDefault(ProducerConfig.INTERCEPTOR_CLASSES_CONFIG, List.of()));
    List<Object> interceptors =
        new ArrayList<>(
            own instanceof List<?> list
                ? list
                : List.of(StringUtils.tokenizeToStringArray(own.toString(), ",")));
    interceptors.add(SentRecords.class.getName());
    settings.put(key, interceptors);
    ((StreamsBuilderFactoryBean) bean).setStreamsConfiguration(settings);
    coverage.note("listener", name, "runs each record as a unit of work");
  }

  @Override
  public Object adopt(Object bean, String name) {
    return bean;
  }

  static List<String> baggageOf(org.apache.kafka.common.header.Headers headers) {
    List<String> values = new ArrayList<>(1);
    headers
        .headers(ListedValues.HEADER)
        .forEach(header -> values.addAll(ListedValues.valuesOf(header.value())));
    return values;
  }
}
