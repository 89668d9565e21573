/**
 * The panels that only a Spring application has, each with what it listens to. None of this is API.
 */
@NullMarked
package dev.ambit.spring.internal.toolbar.panels;

import org.jspecify.annotations.NullMarked;
