/** What Log4j loads as a service. Not API. */
@NullMarked
package dev.ambit.log4j2.internal;

import org.jspecify.annotations.NullMarked;
