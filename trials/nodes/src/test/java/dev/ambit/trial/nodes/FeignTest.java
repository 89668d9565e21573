package dev.ambit.trial.nodes;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ambit.ContextVar;
import dev.ambit.baggage.AllowedBaggage;
import java.net.URI;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.cloud.openfeign.EnableFeignClients;
import org.springframework.cloud.openfeign.FeignClient;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestHeader;
import org.springframework.web.bind.annotation.RestController;

@Tag("slow")
class FeignTest {
  static final ContextVar<String> TENANT = ContextVar.named("tenant");

  @FeignClient(name = "echo", url = "http://127.0.0.1")
  interface Echo {
    @GetMapping("/")
    String call(URI address, @RequestHeader("baggage") String others);
  }

  @EnableAutoConfiguration(
      excludeName =
          "org.springframework.boot.session.data.redis.autoconfigure.SessionDataRedisAutoConfiguration")
  @EnableFeignClients(clients = Echo.class)
  @RestController
  static class Application {
    @Bean
    AllowedBaggage baggage() {
      return AllowedBaggage.builder().allow(TENANT).onlyTo("127.0.0.1").build();
    }

    @GetMapping("/")
    String echo(@RequestHeader("baggage") String header) {
      return header + " " + TENANT.orElse("nobody");
    }
  }

  @Test
  void aListedHostGetsTheBaggageBesideOtherEntries() {
    try (ConfigurableApplicationContext application =
        SpringApplication.run(Application.class, "--server.port=0", "--server.address=127.0.0.1")) {
      String port = application.getEnvironment().getProperty("local.server.port");
      Echo echo = application.getBean(Echo.class);
      TENANT.runWith(
          "a b",
          () -> {
            assertThat(echo.call(URI.create("http://127.0.0.1:" + port), "x=1"))
                .isEqualTo("x=1,tenant=a%20b a b");
            assertThat(echo.call(URI.create("http://localhost:" + port), "x=1,tenant=passed-on"))
                .isEqualTo("x=1 nobody");
          });
    }
  }
}
