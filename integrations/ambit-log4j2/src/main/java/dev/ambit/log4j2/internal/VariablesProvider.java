package dev.ambit.log4j2.internal;

import dev.ambit.spi.internal.LoggedVariables;
import java.util.Map;
import org.apache.logging.log4j.core.util.ContextDataProvider;

/** Gives Log4j the chosen variables. */
public final class VariablesProvider implements ContextDataProvider {
  public static final LoggedVariables CHOSEN = new LoggedVariables();

  @Override
  public Map<String, String> supplyContextData() {
    return CHOSEN.read();
  }
}
