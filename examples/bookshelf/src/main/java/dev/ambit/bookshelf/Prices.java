package dev.ambit.bookshelf;

import java.util.concurrent.CompletableFuture;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.scheduling.annotation.Async;
import org.springframework.stereotype.Service;
import org.springframework.web.client.RestClient;

/** Asks a slow service, which this application also plays. */
@Service
public class Prices {
  private static final Logger LOG = LoggerFactory.getLogger(Prices.class);
  private final RestClient client = RestClient.create();

  Prices() {}

  @Async
  public CompletableFuture<String> quote(int port) {
    LOG.info("Asking for a price");
    return CompletableFuture.completedFuture(
        String.valueOf(
            client
                .get()
                .uri("http://127.0.0.1:{port}/prices/1", port)
                .retrieve()
                .body(String.class)));
  }
}
