/** A small Spring Boot application that makes the usual mistakes. It has no Ambit code. */
@NullMarked
package dev.ambit.bookshelf;

import org.jspecify.annotations.NullMarked;
