package dev.ambit.spring.internal.bridges;

import dev.ambit.spi.Bridge;
import java.util.List;

/** A bean with the bridges for one host's thread-locals. */
public record HostBridges(List<Bridge<?, ?>> bridges) {}
