package dev.ambit.trial.backend;

import dev.ambit.Context;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.function.Function;
import org.springframework.amqp.core.BatchMessageListener;
import org.springframework.amqp.core.Declarables;
import org.springframework.amqp.core.MessageListener;
import org.springframework.amqp.rabbit.annotation.Queue;
import org.springframework.amqp.rabbit.annotation.RabbitListener;
import org.springframework.amqp.rabbit.config.RetryInterceptorBuilder;
import org.springframework.amqp.rabbit.config.SimpleRabbitListenerContainerFactory;
import org.springframework.amqp.rabbit.connection.ConnectionFactory;
import org.springframework.amqp.rabbit.core.RabbitTemplate;
import org.springframework.amqp.rabbit.listener.DirectMessageListenerContainer;
import org.springframework.amqp.rabbit.listener.SimpleMessageListenerContainer;
import org.springframework.amqp.rabbit.retry.MessageBatchRecoverer;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.ApplicationRunner;
import org.springframework.cloud.stream.function.StreamBridge;
import org.springframework.context.annotation.Bean;

/** RabbitMQ, directly and through Spring Cloud Stream. */
class Rabbit {
  private static final MessageListener ARRIVE =
      message ->
          Row.arrived(new String(message.getBody(), StandardCharsets.UTF_8).replace("\"", ""));

  @RabbitListener(queuesToDeclare = @Queue("${way}-listener"))
  void listen(String ticket) {
    Row.arrived(ticket);
  }

  @RabbitListener(queuesToDeclare = @Queue("${way}-fails"))
  void fail(String ticket) {
    Row.arrived(ticket);
  }

  @Bean
  static org.springframework.amqp.core.Queue direct(@Value("${way}") String way) {
    return new org.springframework.amqp.core.Queue(way + "-direct");
  }

  @Bean
  static DirectMessageListenerContainer container(
      ConnectionFactory connections, @Value("${way}") String way) {
    DirectMessageListenerContainer container = new DirectMessageListenerContainer(connections);
    container.setQueueNames(way + "-direct");
    container.setDefaultRequeueRejected(false);
    container.setMessageListener(ARRIVE);
    return container;
  }

  @Bean
  static Declarables moreQueues(@Value("${way}") String way) {
    return new Declarables(
        new org.springframework.amqp.core.Queue(way + "-advised"),
        new org.springframework.amqp.core.Queue(way + "-dying"));
  }

  /** It is no bean, and is given its advice after a factory has made it. */
  @Bean
  static ApplicationRunner advisedLater(
      @Qualifier("rabbitListenerContainerFactory") SimpleRabbitListenerContainerFactory factory,
      @Value("${way}") String way) {
    return arguments -> {
      SimpleMessageListenerContainer container = factory.createListenerContainer();
      container.setQueueNames(way + "-advised");
      container.setAdviceChain(RetryInterceptorBuilder.stateless().maxRetries(1).build());
      container.setMessageListener(ARRIVE);
      container.start();
    };
  }

  @Bean
  static SimpleMessageListenerContainer dyingBatches(
      ConnectionFactory connections,
      RabbitTemplate rabbit,
      @Qualifier("pool") Executor pool,
      @Value("${way}") String way) {
    SimpleMessageListenerContainer container = new SimpleMessageListenerContainer(connections);
    container.setQueueNames(way + "-dying");
    container.setConsumerBatchEnabled(true);
    container.setBatchSize(3);
    container.setAdviceChain(
        RetryInterceptorBuilder.stateless()
            .maxRetries(0)
            .recoverer(
                (MessageBatchRecoverer)
                    (batch, failure) ->
                        CompletableFuture.runAsync(
                                () ->
                                    batch.forEach(
                                        message -> rabbit.send(way + "-listener", message)),
                                pool)
                            .join())
            .build());
    container.setMessageListener(
        (BatchMessageListener)
            batch -> {
              Seen.become("one of the batch");
              throw new Row.Planned("the batch");
            });
    return container;
  }

  @Bean
  static Consumer<String> consume() {
    return Row::arrived;
  }

  /** It sets the tenant itself, so that only Ambit can have put it on the result. */
  @Bean
  static Function<String, String> relay() {
    return ticket -> {
      if (!Row.callerOf(ticket).equals(Seen.NOBODY)) {
        Seen.become(Row.callerOf(ticket));
      }
      return ticket;
    };
  }

  @Bean
  static List<Row> rabbitRows(
      RabbitTemplate rabbit, StreamBridge bridge, @Value("${way}") String way) {
    return List.of(
        Row.add(
            "`RabbitTemplate` to a `@RabbitListener`",
            Row.Kind.LISTED,
            ticket -> rabbit.convertAndSend(way + "-listener", ticket)),
        Row.add(
            "`RabbitTemplate` to a container bean",
            Row.Kind.LISTED,
            ticket -> rabbit.convertAndSend(way + "-direct", ticket)),
        Row.add(
            "`RabbitTemplate` to a container whose advice is set later",
            Row.Kind.LISTED,
            ticket -> rabbit.convertAndSend(way + "-advised", ticket)),
        Row.add(
            "The dead letters of a failed RabbitMQ batch",
            Row.Kind.LISTED,
            ticket -> rabbit.convertAndSend(way + "-dying", ticket)),
        Row.add(
            "The log lines of a failed listener on a direct container",
            Row.Kind.FAILING,
            ticket -> rabbit.convertAndSend(way + "-direct", ticket)),
        Row.add(
            "The log line of a failed `@RabbitListener`",
            Row.Kind.FAILING,
            ticket -> rabbit.convertAndSend(way + "-fails", ticket)),
        Row.add(
            "`StreamBridge` to a Cloud Stream consumer",
            Row.Kind.LISTED,
            ticket -> bridge.send(way + "-consumed", ticket)),
        Row.add(
            "The result of a Cloud Stream function",
            Row.Kind.LISTED,
            ticket -> Context.empty().run(() -> bridge.send(way + "-relayed", ticket))),
        Row.add(
            "The log lines of a failed Cloud Stream consumer",
            Row.Kind.FAILING,
            ticket -> bridge.send(way + "-consumed", ticket)));
  }
}
