package dev.ambit.agent.library.audit;

import dev.ambit.agent.audit.Accesses;
import dev.ambit.agent.hook.Argument;
import dev.ambit.agent.hook.Field;
import dev.ambit.agent.hook.Hook;
import dev.ambit.agent.hook.Library;
import dev.ambit.agent.hook.Place;
import dev.ambit.agent.hook.Result;
import dev.ambit.agent.hook.This;
import dev.ambit.agent.runtime.WeakTable;
import java.lang.ref.WeakReference;
import org.jspecify.annotations.Nullable;

/**
 * Watches Spring Security's login. Its thread-local has a context even when nobody is logged in, so
 * this looks at the authentication.
 */
@Library("Spring Security's login, for the audit")
public final class LoginWatch {
  private static final String PACKAGE = "org.springframework.security.core.context.";
  private static final String CONTEXT = PACKAGE + "SecurityContextImpl";
  private static final String PLAIN = PACKAGE + "ThreadLocalSecurityContextHolderStrategy";
  private static final String INHERITABLE =
      PACKAGE + "InheritableThreadLocalSecurityContextHolderStrategy";

  /** The login of each context that has one, which spares calling it. */
  private static final WeakTable<WeakReference<Object>> LOGINS = new WeakTable<>();

  private LoginWatch() {}

  @Hook(type = CONTEXT, method = "<init>", at = Place.EXIT)
  public static void made(@This Object context, @Field("authentication") @Nullable Object login) {
    if (login != null) {
      LOGINS.put(context, new WeakReference<>(login));
    }
  }

  @Hook(type = CONTEXT, method = "setAuthentication", at = Place.EXIT)
  public static void loggedIn(@This Object context, @Argument(0) @Nullable Object login) {
    LOGINS.remove(context);
    made(context, login);
    Accesses.wroteLogin(login);
  }

  @Hook(type = CONTEXT, method = "getAuthentication", at = Place.EXIT)
  public static void read(@Result @Nullable Object login) {
    Accesses.readLogin(login);
  }

  @Hook(
      type = {PLAIN, INHERITABLE},
      method = "setContext",
      at = Place.EXIT)
  public static void set(@Argument(0) Object context) {
    WeakReference<Object> login = LOGINS.get(context);
    Accesses.wroteLogin(login == null ? null : login.get());
  }

  @Hook(
      type = {PLAIN, INHERITABLE},
      method = {"clearContext", "setDeferredContext"},
      at = Place.EXIT,
      optional = true)
  public static void cleared() {
    Accesses.wroteLogin(null);
  }
}
