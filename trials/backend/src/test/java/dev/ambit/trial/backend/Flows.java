package dev.ambit.trial.backend;

import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.Function;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.integration.annotation.Poller;
import org.springframework.integration.annotation.ServiceActivator;
import org.springframework.integration.channel.QueueChannel;
import org.springframework.integration.dsl.IntegrationFlow;
import org.springframework.integration.dsl.MessageChannels;
import org.springframework.integration.dsl.Pollers;
import org.springframework.integration.support.MessageBuilder;
import org.springframework.messaging.MessageChannel;
import org.springframework.messaging.MessageHandler;
import org.springframework.scheduling.annotation.Async;

/** Spring Integration, and an entry point of the application's own. */
@Import(Flows.OwnLoop.class)
class Flows {
  private static final BlockingQueue<String> POLLED = new LinkedBlockingQueue<>();
  private static final BlockingQueue<String> FOR_A_METHOD = new LinkedBlockingQueue<>();
  private static final MessageHandler ARRIVE =
      message ->
          Row.arrived(
              message.getPayload() instanceof List<?> group
                  ? (String) group.get(0)
                  : (String) message.getPayload());

  static class OwnLoop {
    @dev.ambit.spring.UnitOfWork
    public void handle(String ticket) {
      Row.arrived(ticket);
    }

    @Async("pool")
    @dev.ambit.spring.UnitOfWork
    public void handleLater(String ticket) {
      Row.arrived(ticket);
    }
  }

  @Bean
  static IntegrationFlow polledForAMethod(OwnLoop own) {
    return IntegrationFlow.fromSupplier(
            FOR_A_METHOD::poll, source -> source.poller(Pollers.fixedDelay(100)))
        .handle(message -> own.handle((String) message.getPayload()))
        .get();
  }

  @Bean
  static IntegrationFlow polled() {
    return IntegrationFlow.fromSupplier(
            POLLED::poll, source -> source.poller(Pollers.fixedDelay(100).maxMessagesPerPoll(5)))
        .handle(ARRIVE)
        .get();
  }

  @Bean
  static IntegrationFlow onThreads() {
    return flow ->
        flow.channel(MessageChannels.executor(Executors.newSingleThreadExecutor())).handle(ARRIVE);
  }

  @Bean
  static IntegrationFlow published() {
    return flow ->
        flow.publishSubscribeChannel(
            Executors.newSingleThreadExecutor(),
            all ->
                all.subscribe(one -> one.handle(ARRIVE)).subscribe(other -> other.handle(ARRIVE)));
  }

  @Bean
  static QueueChannel queue() {
    return new QueueChannel();
  }

  @ServiceActivator(
      inputChannel = "queue",
      poller = @Poller(fixedDelay = "50", receiveTimeout = "0"))
  public void fromTheQueue(String ticket) {
    Row.arrived(ticket);
  }

  @Bean
  static IntegrationFlow gathered() {
    return flow ->
        flow.aggregate(
                group ->
                    group
                        .correlationStrategy(message -> message.getPayload())
                        .releaseStrategy(never -> false)
                        .groupTimeout(200)
                        .sendPartialResultOnExpiry(true))
            .handle(ARRIVE);
  }

  @Bean
  static List<Row> flowRows(BeanFactory beans, OwnLoop own) {
    Function<String, Row.Start> to =
        channel ->
            ticket ->
                beans
                    .getBean(channel, MessageChannel.class)
                    .send(MessageBuilder.withPayload(ticket).build());
    ExecutorService loop = Executors.newSingleThreadExecutor();
    return List.of(
        Row.add("A poll of a message source", Row.Kind.ALONE, POLLED::add),
        Row.add("The log line of a failed poll", Row.Kind.FAILING, POLLED::add),
        Row.add(
            "The log line of a `@UnitOfWork` method that fails inside a poll",
            Row.Kind.FAILING,
            FOR_A_METHOD::add),
        Row.add(
            "The log line of a failed `@Async` method with `@UnitOfWork`",
            Row.Kind.FAILING,
            own::handleLater),
        Row.add("An executor channel", Row.Kind.CARRIED, to.apply("onThreads.input")),
        Row.add(
            "A publish-subscribe channel with an executor",
            Row.Kind.CARRIED,
            to.apply("published.input")),
        Row.add("A queue channel", Row.Kind.CARRIED, to.apply("queue")),
        Row.add("An aggregator's timeout", Row.Kind.CARRIED, to.apply("gathered.input")),
        Row.add(
            "A method with `@UnitOfWork`",
            Row.Kind.ALONE,
            ticket -> loop.execute(() -> own.handle(ticket))));
  }
}
