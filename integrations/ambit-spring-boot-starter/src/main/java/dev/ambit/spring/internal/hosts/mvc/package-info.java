/** Spring MVC. Not API. */
@NullMarked
package dev.ambit.spring.internal.hosts.mvc;

import org.jspecify.annotations.NullMarked;
