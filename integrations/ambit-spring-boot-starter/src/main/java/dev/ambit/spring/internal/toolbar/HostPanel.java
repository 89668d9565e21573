package dev.ambit.spring.internal.toolbar;

import dev.ambit.toolbar.Panel;

/** A bean with one host's panel, and its place among the starter's. */
public record HostPanel(int place, Panel panel) {}
