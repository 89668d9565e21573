/** Spring's gRPC servers and clients. */
@NullMarked
package dev.ambit.spring.internal.hosts.grpc;

import org.jspecify.annotations.NullMarked;
