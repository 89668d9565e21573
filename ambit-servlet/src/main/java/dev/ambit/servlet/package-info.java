/** Ambit in a servlet container. Start with {@link dev.ambit.servlet.AmbitListener#install}. */
@NullMarked
package dev.ambit.servlet;

import org.jspecify.annotations.NullMarked;
