/** Hooks for OkHttp. */
@NullMarked
package dev.ambit.agent.library.okhttp;

import org.jspecify.annotations.NullMarked;
