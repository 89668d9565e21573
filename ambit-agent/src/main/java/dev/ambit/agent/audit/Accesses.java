package dev.ambit.agent.audit;

import java.lang.ref.WeakReference;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Notes each write of a watched place, and judges each read. */
public final class Accesses {
  private Accesses() {}

  public static void wroteThreadLocal(ThreadLocal<?> local, @Nullable Object value) {
    wrote(Places.of(local), value);
  }

  public static void readThreadLocal(ThreadLocal<?> local, @Nullable Object value) {
    Watched place = Places.of(local);
    ThreadNotes notes = notesFor(place);
    if (place != null && notes != null) {
      Write source = notes.valueOf(place);
      if (source == null && value != null) {
        place.startsAs(value);
      } else if (source != null && source.how() == Write.How.SET && place.isNothing(value)) {
        // What is put in a collection that was found empty is the finder's.
        notes.put(place, source.as(notes.unit(Links.unit()), Write.How.SET));
      }
      // An initial value is nobody's, and is no answer for work that should have had one.
      judge(notes, place, source == null ? null : value, source);
      notes.justRead = place;
    }
  }

  public static void wroteMdc(@Nullable Object key, @Nullable Object value) {
    wrote(Places.ofMdc(key), value);
  }

  /** Notes that the MDC now has these entries, and no others. */
  public static void replacedMdc(@Nullable Map<?, ?> entries) {
    ThreadNotes notes = ThreadNotes.own();
    Map<Watched, Object> now = new HashMap<>();
    if (entries != null) {
      entries.forEach(
          (key, value) ->
              Optional.ofNullable(Places.ofMdc(key)).ifPresent(place -> now.put(place, value)));
    }
    notes.places(Watched.Kind.MDC).forEach(place -> now.putIfAbsent(place, null));
    now.forEach(Accesses::wrote);
  }

  public static void readMdc(@Nullable Object key, @Nullable Object value) {
    readShared(Places.ofMdc(key), value);
  }

  /** A log line reads every key that the thread has, or should have. */
  public static void logged(Supplier<Map<?, ?>> mdc) {
    ThreadNotes notes = ThreadNotes.own();
    ThreadNotes.Running handed = notes.handed(Links.unit());
    Set<Watched> keys = new LinkedHashSet<>(notes.places(Watched.Kind.MDC));
    if (handed != null) {
      handed.work.had().keySet().stream()
          .filter(place -> place.kind == Watched.Kind.MDC)
          .forEach(keys::add);
    }
    if (!keys.isEmpty() && !notes.busy) {
      Map<?, ?> entries = mdc.get();
      keys.forEach(
          place ->
              readShared(place, entries.get(place.name.substring(place.name.indexOf('#') + 1))));
    }
  }

  public static void wroteLogin(@Nullable Object login) {
    wrote(Places.login(), isSomebody(login) ? login : null);
  }

  /**
   * Spring Security loads a login when it first needs it, and that is the only sign that the thread
   * has one.
   */
  public static void readLogin(@Nullable Object login) {
    Watched place = Places.login();
    ThreadNotes notes = notesFor(place);
    if (place == null || notes == null) {
      return;
    }
    Write source = notes.valueOf(place);
    AuditedUnit ambient = Links.unit();
    if (login != null
        && isSomebody(login)
        && ambient != null
        && notes.handed(ambient) == null
        && (source == null || !source.value().refersTo(login))) {
      notes.put(
          place,
          new Write(
              place,
              new WeakReference<>(login),
              ambient,
              "Spring Security's filters",
              Write.How.SET));
    } else if (login == null || isSomebody(login)) {
      readShared(place, login);
    }
  }

  public static void wroteVariable(Object variable, @Nullable Object value) {
    Watched place = Places.of(variable);
    ThreadNotes notes = notesFor(place);
    AuditedUnit unit = notes == null ? null : notes.unit(Links.unit());
    if (place != null && unit != null) {
      unit.wrote(
          new Write(
              place, new WeakReference<>(value), unit, Caller.using(place).line(), Write.How.SET));
    }
  }

  public static void readsVariable(Object variable) {
    Watched place = Places.of(variable);
    ThreadNotes notes = notesFor(place);
    if (place != null && notes != null && !Links.isShared(variable)) {
      Object value = Links.valueOf(variable);
      judge(notes, place, value, value == null ? null : carried(place, value));
    }
  }

  static Write carried(Watched place, Object value) {
    return new Write(place, new WeakReference<>(value), null, "", Write.How.CARRIED);
  }

  /**
   * For a place that can also be written in ways that are not seen, so a note counts only if it is
   * of this very value.
   */
  private static void readShared(@Nullable Watched place, @Nullable Object value) {
    ThreadNotes notes = notesFor(place);
    if (place != null && notes != null) {
      Write source = notes.valueOf(place);
      judge(
          notes,
          place,
          value,
          source != null && value != null && source.value().refersTo(value) ? source : null);
    }
  }

  private static void judge(
      ThreadNotes notes, Watched place, @Nullable Object value, @Nullable Write noted) {
    AuditedUnit ambient = Links.unit();
    ThreadNotes.Running handed = notes.handed(ambient);
    AuditedUnit reader = notes.unit(ambient);
    Write source;
    if (value == null) {
      source = handed == null || handed.wrote.contains(place) ? null : handed.work.had().get(place);
    } else {
      source =
          noted != null && noted.how() == Write.How.CARRIED
              ? ThreadNotes.origin(noted, ambient)
              : noted;
      AuditedUnit owner =
          source == null || source.how() == Write.How.CACHED || place.isNothing(value)
              ? null
              : source.unit();
      if (owner == null
          || owner == reader
          || (reader == null ? !owner.hasEnded() : isTheReaders(reader, handed, place, value))) {
        source = null;
      }
    }
    Caller caller = source == null ? null : Caller.using(place);
    if (source != null && caller != null && caller.whose == Caller.Whose.APPLICATION) {
      Suspicion.raise(
          notes,
          new Finding(
              value == null,
              source,
              reader,
              handed == null ? null : handed.work,
              caller.line(),
              Thread.currentThread().getName(),
              ambient != null && ambient == reader),
          handed);
    }
  }

  /** Two units may have one object, such as a constant or a session's login. */
  private static boolean isTheReaders(
      AuditedUnit reader, ThreadNotes.@Nullable Running handed, Watched place, Object value) {
    Write had = handed == null ? null : handed.work.had().get(place);
    return reader.writeOf(place, value) != null || (had != null && had.value().refersTo(value));
  }

  private static void wrote(@Nullable Watched place, @Nullable Object given) {
    ThreadNotes notes = notesFor(place);
    if (place == null || notes == null) {
      return;
    }
    boolean afterItsRead = notes.justRead == place;
    notes.justRead = null;
    Object value =
        place.isNothing(given) && !(given instanceof Collection<?> || given instanceof Map<?, ?>)
            ? null
            : given;
    AuditedUnit ambient = Links.unit();
    ThreadNotes.Running handed = notes.handed(ambient);
    boolean mayMatter =
        value != null
            || !notes.suspicions.isEmpty()
            || (handed != null && handed.work.had().containsKey(place));
    Caller caller = mayMatter ? Caller.using(place) : null;
    if (caller == null || caller.whose == Caller.Whose.AMBIT) {
      notes.put(place, value == null ? null : carried(place, value));
      return;
    }
    if (handed != null
        && handed.work.had().containsKey(place)
        && caller.whose == Caller.Whose.APPLICATION) {
      handed.wrote.add(place);
    }
    boolean cached =
        value != null
            && afterItsRead
            && caller.whose == Caller.Whose.APPLICATION
            && mayBeACache(value)
            && !place.isSprings()
            && (caller.takesNothing()
                || value.getClass().isArray()
                || value instanceof java.nio.Buffer
                || value instanceof StringBuilder);
    Write write = Suspicion.written(notes, place, value, cached);
    if (write == null && value != null) {
      AuditedUnit unit = notes.unit(ambient);
      write =
          new Write(
              place,
              new WeakReference<>(value),
              unit,
              caller.line(),
              cached ? Write.How.CACHED : Write.How.SET);
      if (unit != null) {
        unit.wrote(write);
      }
    }
    notes.put(place, write);
  }

  /**
   * A format or a buffer may be. What the application defines, or fills, is likely to hold a
   * request's data.
   */
  private static boolean mayBeACache(Object value) {
    return !Watched.isSimple(value)
        && !(value instanceof Collection<?> || value instanceof Map<?, ?>)
        && (value.getClass().isArray() || !Caller.isApplications(value.getClass()));
  }

  private static boolean isSomebody(@Nullable Object login) {
    return login != null && !login.getClass().getName().endsWith(".AnonymousAuthenticationToken");
  }

  private static @Nullable ThreadNotes notesFor(@Nullable Watched place) {
    ThreadNotes notes = place == null ? null : ThreadNotes.own();
    return notes == null || notes.busy ? null : notes;
  }
}
