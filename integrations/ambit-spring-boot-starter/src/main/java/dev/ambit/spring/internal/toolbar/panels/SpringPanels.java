package dev.ambit.spring.internal.toolbar.panels;

import dev.ambit.toolbar.Panel;
import dev.ambit.toolbar.internal.panel.Panels;
import dev.ambit.toolbar.internal.recording.RecordingData;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.util.ClassUtils;

/** The panels, and the hooks on beans, of the libraries that are present. */
public final class SpringPanels {
  private static final boolean SECURITY =
      isPresent("org.springframework.security.web.server.SecurityWebFilterChain");
  private static final boolean CLIENTS = isPresent("org.springframework.web.client.RestTemplate");

  private SpringPanels() {}

  public static List<Panel> all() {
    List<Panel> panels = new ArrayList<>(List.of(new RoutePanel()));
    if (SECURITY) {
      panels.add(new SecurityPanel());
    }
    panels.add(new OutgoingPanel());
    panels.add(new CachePanel());
    return panels;
  }

  /** Each is shown every bean once that is made. */
  public static List<Consumer<Object>> hooks() {
    List<Consumer<Object>> hooks = new ArrayList<>();
    if (SECURITY && isPresent("jakarta.servlet.Filter")) {
      hooks.add(SecurityEvents.OnServlets::hook);
    }
    if (SECURITY && isPresent("reactor.core.publisher.Flux")) {
      hooks.add(SecurityEvents.OnWebFlux::hook);
    }
    if (CLIENTS) {
      hooks.add(new ClientObservations()::hook);
    }
    return hooks;
  }

  /** Called once all singletons are made. */
  public static void started(BeanFactory beans) {
    beans
        .getBeanProvider(org.springframework.cache.interceptor.CacheAspectSupport.class)
        .forEach(CacheEvents::hook);
  }

  /** Returns the calling thread's recording, if it shows this panel. */
  static Optional<RecordingData> recordingFor(String title) {
    return RecordingData.current().filter(recording -> Panels.of(recording).shows(title));
  }

  static boolean isPresent(String type) {
    return ClassUtils.isPresent(type, SpringPanels.class.getClassLoader());
  }
}
