/** Request context that follows the work: the engine, and the parts that need nothing else. */
@SuppressWarnings("module") // the modules named below are built after this one
module dev.ambit {
  requires static org.jspecify;

  exports dev.ambit;
  exports dev.ambit.concurrent;
  exports dev.ambit.lazy;
  exports dev.ambit.lifespan;
  exports dev.ambit.local;
  exports dev.ambit.registry;
  exports dev.ambit.scope;
  exports dev.ambit.spi;
  exports dev.ambit.boundary.internal to
      dev.ambit.baggage,
      dev.ambit.grpc,
      dev.ambit.reactor,
      dev.ambit.servlet,
      dev.ambit.spring,
      dev.ambit.toolbar;
  exports dev.ambit.common.internal to
      dev.ambit.reactor,
      dev.ambit.spring,
      dev.ambit.toolbar;
  exports dev.ambit.hold.internal to
      dev.ambit.reactor,
      dev.ambit.spring;
  exports dev.ambit.internal to
      dev.ambit.baggage,
      dev.ambit.micrometer,
      dev.ambit.reactor,
      dev.ambit.servlet,
      dev.ambit.slf4j,
      dev.ambit.spring,
      dev.ambit.toolbar;
  exports dev.ambit.overdue.internal to
      dev.ambit.junit,
      dev.ambit.spring,
      dev.ambit.toolbar;
  exports dev.ambit.scope.internal to
      dev.ambit.inject,
      dev.ambit.reactor,
      dev.ambit.servlet,
      dev.ambit.spring,
      dev.ambit.toolbar;
  exports dev.ambit.spi.internal to
      dev.ambit.baggage,
      dev.ambit.grpc,
      dev.ambit.log4j2,
      dev.ambit.micrometer,
      dev.ambit.reactor,
      dev.ambit.servlet,
      dev.ambit.slf4j,
      dev.ambit.spring,
      dev.ambit.toolbar;
}
