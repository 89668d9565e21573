/** JobRunr's schedulers and servers. */
@NullMarked
package dev.ambit.spring.internal.hosts.jobrunr;

import org.jspecify.annotations.NullMarked;
