/**
 * What is kept of each unit of work: its events, timeline and failure, and the history. Not API.
 */
@NullMarked
package dev.ambit.toolbar.internal.recording;

import org.jspecify.annotations.NullMarked;
