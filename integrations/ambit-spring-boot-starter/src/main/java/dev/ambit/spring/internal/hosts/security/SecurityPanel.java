package dev.ambit.spring.internal.hosts.security;

import dev.ambit.spring.internal.toolbar.Toolbars;
import dev.ambit.toolbar.Panel;
import dev.ambit.toolbar.Recording;
import dev.ambit.toolbar.Stats;
import dev.ambit.toolbar.internal.CallSites;
import dev.ambit.toolbar.internal.Masks;
import dev.ambit.toolbar.internal.Text;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.security.authentication.AnonymousAuthenticationToken;
import org.springframework.security.authorization.AuthorizationDeniedException;
import org.springframework.security.core.Authentication;

/** The login, its authorities, and why access was refused. It keeps no credentials. */
final class SecurityPanel implements Panel {
  private static final String TITLE = "Security";

  private record Login(String name, String kind, String authorities) {}

  private record Refusal(String why) {}

  @Override
  public String title() {
    return TITLE;
  }

  @Override
  public Stats stats(Recording recording) {
    List<Login> logins = recording.events(Login.class).list().stream().distinct().toList();
    List<Refusal> refusals = recording.events(Refusal.class).list().stream().distinct().toList();
    Stats stats =
        Stats.of(
            (logins.isEmpty() ? "nobody" : logins.get(logins.size() - 1).name)
                + (refusals.isEmpty() ? "" : ", refused"));
    refusals.forEach(refusal -> stats.warning(refusal.why));
    if (logins.isEmpty()) {
      stats.note(
          "No login was seen. One is shown once a request has passed a SecurityFilterChain's authentication.");
    }
    return stats.table(
        "Login",
        List.of("Name", "Authorities", "Kind"),
        logins.stream().map(login -> List.of(login.name, login.authorities, login.kind)).toList());
  }

  static void note(@Nullable Object candidate) {
    if (candidate instanceof Authentication login && login.isAuthenticated()) {
      Toolbars.recordingFor(TITLE)
          .ifPresent(
              recording ->
                  recording
                      .events(Login.class)
                      .add(
                          () ->
                              new Login(
                                  login instanceof AnonymousAuthenticationToken
                                      ? "anonymous"
                                      : Masks.pairs(Text.clip(login.getName(), 200)),
                                  login.getClass().getSimpleName(),
                                  authoritiesOf(login))));
    }
  }

  /**
   * @param filter the one that turned the request away
   */
  static void refused(String filter, Throwable failure) {
    Toolbars.recordingFor(TITLE)
        .ifPresent(
            recording ->
                recording
                    .events(Refusal.class)
                    .add(
                        () ->
                            new Refusal(
                                "Refused in "
                                    + filter
                                    + "."
                                    + Text.causes(failure).stream()
                                        .map(SecurityPanel::reasonOf)
                                        .collect(Collectors.joining()))));
  }

  private static String authoritiesOf(Authentication login) {
    StringJoiner lines = new StringJoiner("\n");
    login.getAuthorities().forEach(granted -> lines.add(granted.getAuthority()));
    return Text.clip(lines.toString());
  }

  private static String reasonOf(Throwable failure) {
    String name = failure.getClass().getSimpleName();
    // Those messages quote the token that was sent.
    String message =
        name.contains("Csrf")
            ? "The CSRF token is missing or wrong. Send the one from the page's form."
            : Masks.pairs(Text.clip(failure.getMessage(), 300));
    return "\n"
        + name
        + ": "
        + message
        + (failure instanceof AuthorizationDeniedException denied
            ? "\nThe rule: " + Text.clip(String.valueOf(denied.getAuthorizationResult()), 300)
            : "")
        + CallSites.innermost(failure).map(frame -> "\nat " + CallSites.format(frame)).orElse("");
  }
}
