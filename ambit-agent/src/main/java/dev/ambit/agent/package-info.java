/**
 * Patches the JDK's hand-offs to call the classes in {@code runtime}. None of this is API. It runs
 * before the application's main method, so it avoids lambdas, whose first use is slow.
 */
@NullMarked
package dev.ambit.agent;

import org.jspecify.annotations.NullMarked;
