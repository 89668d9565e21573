/** Objects that can be kept in a static field and still mean something else to each request. */
@NullMarked
package dev.ambit.proxy;

import org.jspecify.annotations.NullMarked;
