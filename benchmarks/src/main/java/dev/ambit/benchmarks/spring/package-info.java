/** A Spring Boot application to measure. */
@NullMarked
package dev.ambit.benchmarks.spring;

import org.jspecify.annotations.NullMarked;
