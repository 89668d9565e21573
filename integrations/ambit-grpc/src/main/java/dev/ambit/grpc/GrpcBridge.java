package dev.ambit.grpc;

import dev.ambit.spi.Bridge;
import io.grpc.Context;
import org.jspecify.annotations.Nullable;

/** Carries gRPC's context, with its deadline and cancellation. */
public final class GrpcBridge {
  private static final Bridge<?, ?> INSTANCE = new Carrier();

  private GrpcBridge() {}

  /** Returns the bridge, for {@link dev.ambit.spi.Bridges#register}. */
  public static Bridge<?, ?> instance() {
    return INSTANCE;
  }

  private static final class Carrier implements Bridge<Context, Context> {
    @Override
    public @Nullable Context capture() {
      Context current = Context.current();
      return current == Context.ROOT ? null : current;
    }

    @Override
    public Context install(@Nullable Context state) {
      return (state == null ? Context.ROOT : state).attach();
    }

    @Override
    public void restore(Context earlier) {
      Context.current().detach(earlier);
    }
  }
}
