/** Has Spring's executors, schedulers and futures carry the context. Not API. */
@NullMarked
package dev.ambit.spring.internal.executors;

import org.jspecify.annotations.NullMarked;
