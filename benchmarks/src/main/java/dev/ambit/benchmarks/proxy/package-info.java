/** One call through a proxy to the current request's object. */
@NullMarked
package dev.ambit.benchmarks.proxy;

import org.jspecify.annotations.NullMarked;
