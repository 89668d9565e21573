package dev.ambit.shop;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.ambit.concurrent.ContextFutures;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.Future;

/** Reads the tenant in three places, to show that it follows the work. */
final class WhoAmI {
  private static final ObjectMapper JSON = new ObjectMapper();

  private WhoAmI() {}

  record Answer(String request, String pool, String stage) {}

  static void answer(HttpServletRequest request, HttpServletResponse response) throws Exception {
    Future<String> pool = Shop.WORKERS.get().submit(Shop.TENANT::get);

    // Stands for a client library's future, completed by a thread that knows nothing of Ambit.
    CompletableFuture<String> reply = new CompletableFuture<>();
    Future<String> stage = ContextFutures.wrap(reply).thenApply(ignored -> Shop.TENANT.get());
    ForkJoinPool.commonPool().execute(() -> reply.complete("done"));

    response.setContentType("application/json");
    JSON.writeValue(
        response.getOutputStream(), new Answer(Shop.TENANT.get(), pool.get(), stage.get()));
  }
}
