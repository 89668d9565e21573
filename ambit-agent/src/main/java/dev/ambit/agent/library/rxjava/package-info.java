/** Hooks for RxJava. */
@NullMarked
package dev.ambit.agent.library.rxjava;

import org.jspecify.annotations.NullMarked;
