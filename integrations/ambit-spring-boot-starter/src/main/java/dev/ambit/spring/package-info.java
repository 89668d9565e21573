/** Spring Boot's auto-configuration for Ambit. It is driven by the {@code ambit.*} properties. */
@NullMarked
package dev.ambit.spring;

import org.jspecify.annotations.NullMarked;
