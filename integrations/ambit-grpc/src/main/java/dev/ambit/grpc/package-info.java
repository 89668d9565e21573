/** A context for each gRPC call. */
@NullMarked
package dev.ambit.grpc;

import org.jspecify.annotations.NullMarked;
