package dev.ambit.baggage;

import static java.util.Objects.requireNonNull;

import dev.ambit.Context;
import dev.ambit.ContextVar;
import dev.ambit.internal.Log;
import dev.ambit.slf4j.MdcBridge;
import dev.ambit.spi.Bridges;
import java.net.http.HttpRequest;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.MDC;

/**
 * The variables, thread-locals and MDC entries that travel between services in the W3C {@code
 * baggage} header. Nothing else is sent or accepted. An accepted value is the caller's claim: check
 * it before it grants anything.
 *
 * <p>It works on header values, so it fits any carrier. Immutable.
 */
public final class AllowedBaggage {
  /** The header's name. */
  public static final String HEADER = "baggage";

  private static final String ENVIRONMENT_VARIABLE = "BAGGAGE";

  /** Bound in the work of a caller who sent a header and was not believed. */
  private static final ContextVar<Boolean> DISBELIEVED = ContextVar.named("ambit.disbelieved");

  /** What the specification has every party pass on. */
  private static final int MOST_ENTRIES = 64;

  private static final int MOST_BYTES = 8192;

  private final Map<String, Listed<?>> listed;

  private final Parties parties;

  private AllowedBaggage(Map<String, Listed<?>> listed, Parties parties) {
    this.listed = listed;
    this.parties = parties;
  }

  /** Begins an empty list. */
  public static Builder builder() {
    return new Builder();
  }

  /**
   * Returns {@code context} with the listed variables that the header has. If a key repeats, the
   * last wins. A malformed or oversized entry is dropped with a log line.
   *
   * @param headerValues each value of the header, in order
   */
  public Context extract(Context context, Iterable<String> headerValues) {
    Map<Listed<?>, String> found = new LinkedHashMap<>();
    for (String member : MemberCodec.split(headerValues)) {
      Listed<?> entry = listed.get(MemberCodec.keyOf(member));
      if (entry != null) {
        found.put(entry, member);
      }
    }
    Context extracted = context;
    for (Map.Entry<Listed<?>, String> member : found.entrySet()) {
      try {
        if (member.getValue().length() > MOST_BYTES) {
          throw new IllegalArgumentException();
        }
        extracted = member.getKey().bind(extracted, MemberCodec.valueOf(member.getValue()));
      } catch (RuntimeException malformed) {
        Log.warn(
            "The baggage entry '%s' was dropped: it is malformed, over %d bytes, or refused by its codec (%s)."
                .formatted(member.getKey().key, MOST_BYTES, malformed.getClass().getSimpleName()));
      }
    }
    return extracted;
  }

  /**
   * Returns the one value that the header should have: other parties' entries as they are, and the
   * listed variables that are bound. One that does not fit is dropped with a log line.
   *
   * @param presentValues the values that the outgoing message already has
   * @return nothing if the header should stay as it is, and the empty string if it should go
   */
  public Optional<String> inject(Iterable<String> presentValues) {
    List<Listed<?>> bound = listed.values().stream().filter(Listed::hasValue).toList();
    if (bound.isEmpty()) {
      return Optional.empty();
    }
    List<String> members = MemberCodec.split(presentValues);
    boolean removed =
        members.removeIf(member -> bound.contains(listed.get(MemberCodec.keyOf(member))));
    for (Listed<?> entry : bound) {
      try {
        String member = MemberCodec.of(entry.key, entry.text());
        if (members.size() >= MOST_ENTRIES
            || String.join(",", members).length() + (members.isEmpty() ? 0 : 1) + member.length()
                > MOST_BYTES) {
          throw new IllegalArgumentException();
        }
        members.add(member);
      } catch (RuntimeException unfit) {
        Log.warn(
            "The baggage entry '%s' was not sent: the header would pass %d entries or %d bytes, or its codec failed (%s)."
                .formatted(entry.key, MOST_ENTRIES, MOST_BYTES, unfit.getClass().getSimpleName()));
      }
    }
    return members.isEmpty() && !removed
        ? Optional.empty()
        : Optional.of(String.join(",", members));
  }

  /**
   * Like {@link #extract}, for an HTTP caller, whose header is read only if {@link
   * Builder#onlyFrom} allows it.
   */
  public Context extractFrom(
      @Nullable String peerAddress, Context context, Iterable<String> headerValues) {
    return parties.believes(peerAddress)
        ? extract(context, headerValues)
        : context.with(DISBELIEVED, true);
  }

  /**
   * Like {@link #inject(Iterable)}, for a call to a host. Where there are limits, it also removes
   * listed keys that something else has passed on, as tracing does.
   *
   * @param host null for a message to a broker, which {@link Builder#onlyTo} does not limit
   * @return nothing if the header should stay as it is, and the empty string if it should go
   */
  public Optional<String> injectFor(@Nullable String host, Iterable<String> presentValues) {
    boolean reached = host == null || parties.reaches(host);
    return replace(presentValues, !reached || DISBELIEVED.isBound(), reached);
  }

  /** Returns a copy of a {@code java.net.http} request with the baggage added. */
  public HttpRequest inject(HttpRequest request) {
    return injectFor(
            Objects.toString(request.uri().getHost(), ""), request.headers().allValues(HEADER))
        .map(
            value -> {
              HttpRequest.Builder copy =
                  HttpRequest.newBuilder(request, (name, any) -> !name.equalsIgnoreCase(HEADER));
              return (value.isEmpty() ? copy : copy.header(HEADER, value)).build();
            })
        .orElse(request);
  }

  /**
   * Puts the listed variables in a child process's environment, as {@code BAGGAGE}. Listed keys
   * that it would have inherited are removed.
   *
   * @return {@code child}
   */
  public ProcessBuilder inject(ProcessBuilder child) {
    Map<String, String> environment = child.environment();
    replace(List.of(environment.getOrDefault(ENVIRONMENT_VARIABLE, "")), true, true)
        .ifPresent(
            value ->
                environment.compute(
                    ENVIRONMENT_VARIABLE, (name, earlier) -> value.isEmpty() ? null : value));
    return child;
  }

  /** Returns {@code context} with the listed variables that this process was started with. */
  public Context extractFromEnvironment(Context context) {
    return extract(context, List.of(Objects.toString(System.getenv(ENVIRONMENT_VARIABLE), "")));
  }

  private Optional<String> replace(
      Iterable<String> presentValues, boolean removeListed, boolean addBound) {
    List<String> members = MemberCodec.split(presentValues);
    boolean removed =
        removeListed && members.removeIf(member -> listed.containsKey(MemberCodec.keyOf(member)));
    Optional<String> added = addBound ? inject(members) : Optional.empty();
    return added.isEmpty() && removed ? Optional.of(String.join(",", members)) : added;
  }

  private record Listed<T>(
      String key,
      Place<T> place,
      Function<? super T, String> encode,
      Function<String, ? extends T> decode) {
    boolean hasValue() {
      return place.get() != null;
    }

    String text() {
      return requireNonNull(encode.apply(requireNonNull(place.get())));
    }

    Context bind(Context context, String text) {
      return place.put(context, requireNonNull(decode.apply(text)));
    }
  }

  /** Lists the variables. */
  public static final class Builder {
    private final Map<String, Listed<?>> listed = new LinkedHashMap<>();

    private Parties parties = new Parties(null, null);

    private Builder() {}

    /** Lists a string variable, with its name as the key. */
    public Builder allow(ContextVar<String> variable) {
      return allow(variable.name(), variable, text -> text, text -> text);
    }

    /**
     * Lists a variable under {@code key}.
     *
     * @param decode may throw to refuse a value
     * @throws IllegalArgumentException if the variable is secret, or the key is taken or not a
     *     token
     */
    public <T> Builder allow(
        String key,
        ContextVar<T> variable,
        Function<? super T, String> encode,
        Function<String, ? extends T> decode) {
      if (variable.isSecret()) {
        throw new IllegalArgumentException(
            "'"
                + variable.name()
                + "' is a secret variable, so it cannot be sent. Pass it as a credential.");
      }
      return add(key, () -> new Place.Variable<>(variable), encode, decode);
    }

    /**
     * Lists a thread-local of strings under {@code key}. From now on it also follows work to other
     * threads, as a variable does.
     */
    public Builder allow(String key, ThreadLocal<String> threadLocal) {
      return allow(key, threadLocal, text -> text, text -> text);
    }

    /**
     * Like {@link #allow(String, ThreadLocal)}, for values of any type.
     *
     * @param decode may throw to refuse a value
     */
    public <T> Builder allow(
        String key,
        ThreadLocal<T> threadLocal,
        Function<? super T, String> encode,
        Function<String, ? extends T> decode) {
      return add(
          key,
          () -> new Place.OnThread<T>(Bridges.of(threadLocal), threadLocal::get, threadLocal::set),
          encode,
          decode);
    }

    /**
     * Lists an entry of SLF4J's MDC, with its name as the key. From now on the MDC also follows
     * work to other threads. Control characters in an inbound value are dropped, so that it cannot
     * forge a log line.
     */
    public Builder allowMdc(String key) {
      return this.<String>add(
          key,
          () ->
              new Place.OnThread<String>(
                  MdcBridge.instance(), () -> MDC.get(key), value -> MDC.put(key, value)),
          text -> text,
          text -> text.replaceAll("[\\p{Cc}\\p{Zl}\\p{Zp}]", ""));
    }

    private <T> Builder add(
        String key,
        Supplier<Place<T>> place,
        Function<? super T, String> encode,
        Function<String, ? extends T> decode) {
      if (!key.matches("[\\w!#$%&'*+.^`|~-]+") || listed.containsKey(key)) {
        throw new IllegalArgumentException(
            "'"
                + key
                + "' cannot be a baggage key: it is listed already, or is not an HTTP token. Give one such as user-id.");
      }
      listed.put(
          key,
          new Listed<>(
              key,
              place.get(),
              requireNonNull(encode, "encode"),
              requireNonNull(decode, "decode")));
      return this;
    }

    /**
     * Sends the variables over HTTP to these hosts only, and not to all. Give names or addresses
     * with no port; {@code *.acme.com} stands for any name below that.
     */
    public Builder onlyTo(String... hosts) {
      parties = parties.to(hosts);
      return this;
    }

    /**
     * Believes the HTTP callers at these addresses only, and not all. Give each as {@code 10.1.2.3}
     * or {@code 10.0.0.0/8}.
     */
    public Builder onlyFrom(String... networks) {
      parties = parties.from(networks);
      return this;
    }

    /** Returns the list. */
    public AllowedBaggage build() {
      return new AllowedBaggage(new LinkedHashMap<>(listed), parties);
    }
  }
}
