package dev.ambit.log4j2;

import java.util.Map;
import org.apache.logging.log4j.core.util.ContextDataProvider;

/** Gives Log4j the chosen variables. It is public only so that Log4j can load it as a service. */
public final class VariablesProvider implements ContextDataProvider {
  /** Called by Log4j. */
  public VariablesProvider() {}

  @Override
  public Map<String, String> supplyContextData() {
    return Log4jVariables.CHOSEN.read();
  }
}
