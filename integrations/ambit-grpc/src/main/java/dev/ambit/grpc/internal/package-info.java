/** What the interceptors share with the Spring Boot starter. Not for users. */
@NullMarked
package dev.ambit.grpc.internal;

import org.jspecify.annotations.NullMarked;
