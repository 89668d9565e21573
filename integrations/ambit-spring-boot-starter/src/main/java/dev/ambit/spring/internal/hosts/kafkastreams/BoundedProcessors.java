package dev.ambit.spring.internal.hosts.kafkastreams;

import static java.util.Objects.requireNonNull;

import dev.ambit.spring.internal.StandIns;
import java.util.Map;
import org.apache.kafka.streams.processor.api.FixedKeyProcessorSupplier;
import org.apache.kafka.streams.processor.api.ProcessorSupplier;
import org.apache.kafka.streams.processor.api.ProcessorWrapper;
import org.apache.kafka.streams.processor.api.WrappedFixedKeyProcessorSupplier;
import org.apache.kafka.streams.processor.api.WrappedProcessorSupplier;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.BeanUtils;
import org.springframework.util.ClassUtils;

/** Puts a {@link RecordBoundary} around each processor of a topology. Kafka makes it. */
public final class BoundedProcessors implements ProcessorWrapper {
  private @Nullable Topologies host;
  private @Nullable ProcessorWrapper own;

  public BoundedProcessors() {}

  @Override
  public void configure(Map<String, ?> settings) {
    host = (Topologies) settings.get(Topologies.SELF);
    Object named = settings.get(Topologies.OWN_WRAPPER);
    if (named != null) {
      Class<?> type =
          named instanceof Class<?> given
              ? given
              : ClassUtils.resolveClassName(named.toString().strip(), null);
      own = BeanUtils.instantiateClass(type, ProcessorWrapper.class);
      own.configure(settings);
    }
  }

  @Override
  public <K, V, L, W> WrappedProcessorSupplier<K, V, L, W> wrapProcessorSupplier(
      String name, ProcessorSupplier<K, V, L, W> supplier) {
    return ProcessorWrapper.asWrapped(
        this.<ProcessorSupplier<K, V, L, W>>bounded(
            own == null ? supplier : own.wrapProcessorSupplier(name, supplier), Role.of(supplier)));
  }

  @Override
  public <K, V, W> WrappedFixedKeyProcessorSupplier<K, V, W> wrapFixedKeyProcessorSupplier(
      String name, FixedKeyProcessorSupplier<K, V, W> supplier) {
    return ProcessorWrapper.asWrappedFixedKey(
        this.<FixedKeyProcessorSupplier<K, V, W>>bounded(
            own == null ? supplier : own.wrapFixedKeyProcessorSupplier(name, supplier),
            Role.of(supplier)));
  }

  @SuppressWarnings("unchecked") // it has the supplier's interfaces
  private <S> S bounded(S supplier, Role role) {
    return (S)
        StandIns.ofInterfaces(
            supplier,
            (method, arguments, call) -> {
              Object made = call.call();
              return made != null && method.getName().equals("get")
                  ? StandIns.ofInterfaces(
                      made, new RecordBoundary(requireNonNull(host), made, role))
                  : made;
            });
  }
}
