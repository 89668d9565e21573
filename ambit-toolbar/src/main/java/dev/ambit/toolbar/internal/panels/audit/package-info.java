/** The agent's audit. */
@NullMarked
package dev.ambit.toolbar.internal.panels.audit;

import org.jspecify.annotations.NullMarked;
