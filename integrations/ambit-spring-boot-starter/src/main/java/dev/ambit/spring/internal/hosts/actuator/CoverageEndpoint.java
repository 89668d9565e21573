package dev.ambit.spring.internal.hosts.actuator;

import dev.ambit.spring.internal.Coverage;
import java.util.Map;
import org.springframework.boot.actuate.endpoint.annotation.ReadOperation;

/**
 * Lists each executor, listener and client that the starter found, what it did with it, and why.
 */
@org.springframework.boot.actuate.endpoint.annotation.Endpoint(id = "ambit")
public record CoverageEndpoint(Coverage coverage) {
  @ReadOperation
  public Map<String, Map<String, String>> list() {
    return coverage.list();
  }
}
