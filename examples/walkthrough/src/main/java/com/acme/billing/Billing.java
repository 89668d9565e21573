package com.acme.billing;

import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.scheduling.annotation.EnableAsync;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

/** Serves one page, which an async method writes. */
@SpringBootApplication
@EnableAsync
@RestController
public class Billing {
  private final Invoices invoices;

  Billing(Invoices invoices) {
    this.invoices = invoices;
  }

  /** Starts the server. */
  public static void main(String[] arguments) {
    SpringApplication.run(Billing.class, arguments);
  }

  @GetMapping("/invoice")
  String invoice() {
    return invoices.draft().join();
  }
}
