package dev.ambit.sample;

import java.util.concurrent.CompletableFuture;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.MDC;
import org.springframework.context.i18n.LocaleContextHolder;
import org.springframework.scheduling.annotation.Async;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.stereotype.Service;

/** Work on Boot's task executor. */
@Service
class Work {
  private static final Logger LOG = LoggerFactory.getLogger(Work.class);

  private final Ledger ledger;

  Work(Ledger ledger) {
    this.ledger = ledger;
  }

  /**
   * Says what the calling thread sees: tenant, login, MDC value, locale and the request bean's
   * owner.
   */
  public String describe() {
    Authentication login = SecurityContextHolder.getContext().getAuthentication();
    return String.join(
        " ",
        Sample.TENANT.get(),
        login == null ? "nobody" : login.getName(),
        MDC.get("order"),
        LocaleContextHolder.getLocale().toLanguageTag(),
        ledger.owner());
  }

  @Async
  public CompletableFuture<String> describeLater() {
    return CompletableFuture.completedFuture(describe());
  }

  @Async
  public void logAfterTheResponse() throws InterruptedException {
    Thread.sleep(300); // stands for slow work
    LOG.info(
        "Finished with the ledger of {}, decorated for {}", ledger.owner(), MDC.get("decorated"));
  }
}
