package dev.ambit.spring.internal.hosts.grpc;

import dev.ambit.grpc.internal.CallBoundary;
import dev.ambit.lifespan.RunningLifespan;
import dev.ambit.spring.internal.transports.Baggage;
import dev.ambit.spring.internal.transports.ConditionalOnBaggage;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.PriorityOrdered;
import org.springframework.grpc.client.GlobalClientInterceptor;
import org.springframework.grpc.server.GlobalServerInterceptor;

/** Gives each call that a server takes a boundary, and each call its baggage. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnClass(
    name = {"io.grpc.ServerInterceptor", "org.springframework.grpc.server.GlobalServerInterceptor"})
public final class GrpcConfiguration {
  GrpcConfiguration() {}

  private static final class Outermost extends CallBoundary implements PriorityOrdered {
    Outermost(RunningLifespan lifespan, Reader reader) {
      super(lifespan, reader);
    }

    @Override
    public int getOrder() {
      return HIGHEST_PRECEDENCE;
    }
  }

  @Bean
  @GlobalServerInterceptor
  @ConditionalOnBooleanProperty(name = "ambit.boundaries.listeners", matchIfMissing = true)
  @ConditionalOnMissingBean(type = "dev.ambit.grpc.AmbitServerInterceptor")
  CallBoundary ambitGrpcBoundary(
      RunningLifespan lifespan, ObjectProvider<CallBoundary.Reader> baggage) {
    return new Outermost(lifespan, baggage.getIfAvailable(() -> (start, call, headers) -> start));
  }

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnBaggage
  static final class WithBaggage {
    @Bean
    @GlobalClientInterceptor
    GrpcBaggage ambitBaggageOnGrpc(BeanFactory beans) {
      return new GrpcBaggage(new Baggage(beans));
    }
  }
}
