package dev.ambit.spring.internal.toolbar;

import dev.ambit.spring.internal.AmbitProperties;
import dev.ambit.spring.internal.BeanHook;
import dev.ambit.toolbar.Panel;
import dev.ambit.toolbar.Recorder;
import dev.ambit.toolbar.RequestSelector;
import dev.ambit.toolbar.Toolbar;
import dev.ambit.toolbar.internal.http.ToolbarParts;
import dev.ambit.toolbar.internal.panel.Panels;
import dev.ambit.toolbar.internal.recording.RecordingData;
import java.security.SecureRandom;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.core.env.Environment;

/** Builds a toolbar from the properties and the application's beans. */
public final class Toolbars {
  private Toolbars() {}

  /**
   * Devtools restarts the application and not its libraries, so the browser's cookie stays good.
   */
  private static final class Token {
    static final String OF_THIS_JVM = HexFormat.of().formatHex(random());

    private static byte[] random() {
      byte[] bytes = new byte[24];
      new SecureRandom().nextBytes(bytes);
      return bytes;
    }
  }

  /** Asked at run time, since ahead-of-time processing would fix a condition's answer. */
  public static boolean areOn(Environment environment) {
    return AmbitProperties.of(environment).toolbar().enabled();
  }

  /** Returns a hook for the toolbar, or one that does nothing while that is off. */
  public static BeanHook ifOn(Environment environment, Supplier<BeanHook> hook) {
    return areOn(environment) ? hook.get() : BeanHook.NONE;
  }

  /** Returns the calling thread's recording, if it shows this panel. */
  public static Optional<RecordingData> recordingFor(String title) {
    return RecordingData.current().filter(recording -> Panels.of(recording).shows(title));
  }

  public static Toolbar build(Environment environment, BeanFactory beans) {
    AmbitProperties.Toolbar settings = AmbitProperties.of(environment).toolbar();
    Recorder.Builder recorder =
        Recorder.builder()
            .historySize(settings.historySize())
            .sqlParameters(settings.sqlParameters())
            .mask(settings.mask().toArray(String[]::new))
            .unmask(settings.unmask().toArray(String[]::new))
            .packages(settings.packages().toArray(String[]::new))
            .without(settings.disabledPanels().toArray(String[]::new));
    List<Panel> own = beans.getBeanProvider(Panel.class).orderedStream().toList();
    // An application's panel takes the place of one of the same title.
    Stream.concat(
            Stream.of(new HostPanel(0, new RoutePanel()), new HostPanel(2, new OutgoingPanel())),
            beans.getBeanProvider(HostPanel.class).stream())
        .sorted(Comparator.comparingInt(HostPanel::place))
        .map(HostPanel::panel)
        .filter(panel -> own.stream().noneMatch(its -> its.title().equals(panel.title())))
        .forEachOrdered(recorder::panel);
    own.forEach(recorder::panel);
    Toolbar.Builder toolbar =
        Toolbar.builder()
            .enabled(settings.enabled())
            .recorder(recorder)
            .bodies(settings.bodies())
            .editor(settings.editor())
            .allowRemotePeers(settings.allowRemotePeers())
            .allowHosts(settings.allowedHosts().toArray(String[]::new))
            .exclude(settings.exclude().toArray(String[]::new));
    beans.getBeanProvider(RequestSelector.class).ifAvailable(toolbar::recordIf);
    if (settings.token() != null) {
      toolbar.token(settings.token());
    } else if (settings.enabled() && System.getenv("AMBIT_TOOLBAR_TOKEN") == null) {
      toolbar.token(Token.OF_THIS_JVM);
    }
    Toolbar built = toolbar.build();
    ToolbarParts.of(built).ifPresent(parts -> parts.guard().nameProperties());
    return built;
  }

  /** Returns the application's address on this machine, if it has a server. */
  public static Optional<String> address(Environment environment, String pathProperty) {
    boolean secure =
        Stream.of("key-store", "bundle", "certificate")
            .anyMatch(name -> environment.containsProperty("server.ssl." + name));
    return Optional.ofNullable(environment.getProperty("local.server.port"))
        .map(
            port ->
                (secure ? "https" : "http")
                    + "://localhost:"
                    + port
                    + environment.getProperty(pathProperty, ""));
  }
}
