package dev.ambit.spring.internal.hosts.session;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.ambit.servlet.internal.session.SessionScopes;
import dev.ambit.spring.internal.PrivateMember;
import java.time.Duration;
import java.time.Instant;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.session.MapSession;
import org.springframework.session.Session;
import org.springframework.session.SessionIdGenerator;
import org.springframework.session.SessionRepository;

/**
 * Finds the session that has a scope, in any of Spring Session's stores.
 *
 * <p>To another node, a session whose id has changed looks the same as one that has ended. So
 * whoever changes the id leaves a forwarding record: a session of its own, whose id follows from
 * the scope's.
 */
final class SessionStore<S extends Session> {
  /** The forwarding record's one attribute, a string. It is stored, so its name is fixed. */
  static final String MOVED_TO = "dev.ambit.session.movedTo";

  /** Long enough for a node that was cut off from the store to catch up. */
  private static final Duration FORWARDED_FOR = Duration.ofHours(1);

  private final SessionRepository<S> repository;
  private final java.util.concurrent.locks.ReentrantLock choosing =
      new java.util.concurrent.locks.ReentrantLock();
  private @Nullable String chosenId;
  private boolean choosesIds;

  SessionStore(SessionRepository<S> repository) {
    this.repository = repository;
  }

  /**
   * Returns the id that the scope's session has now, or nothing if the store has no such session.
   */
  Optional<String> find(String scopeId, String lastKnownId) {
    if (has(lastKnownId, scopeId)) {
      return Optional.of(lastKnownId);
    }
    return Optional.ofNullable(repository.findById(forwardingIdOf(scopeId)))
        .map(record -> record.<String>getAttribute(MOVED_TO))
        .filter(id -> has(id, scopeId));
  }

  void forward(String scopeId, String newId, Duration timeout) {
    String id = forwardingIdOf(scopeId);
    S record = Optional.ofNullable(repository.findById(id)).orElseGet(() -> create(id));
    record.setAttribute(MOVED_TO, newId);
    record.setLastAccessedTime(Instant.now());
    record.setMaxInactiveInterval(timeout.compareTo(FORWARDED_FOR) > 0 ? timeout : FORWARDED_FOR);
    repository.save(record);
  }

  /**
   * A store that saves at once announces the record before it has its attribute. Its id is then a
   * name-based UUID.
   */
  static boolean isForwardingRecord(Session session) {
    return session.getAttribute(MOVED_TO) != null
        || (session.getAttributeNames().isEmpty()
            && session.getId().matches("\\p{XDigit}{8}-\\p{XDigit}{4}-3\\p{XDigit}{3}-.{17}"));
  }

  private boolean has(String sessionId, String scopeId) {
    S session = repository.findById(sessionId);
    return session != null
        && !session.isExpired()
        && scopeId.equals(session.getAttribute(SessionScopes.ATTRIBUTE));
  }

  private S create(String id) {
    S session;
    choosing.lock();
    try {
      if (!choosesIds) {
        choosesIds = true;
        chooseIds();
      }
      chosenId = id;
      session = repository.createSession();
    } finally {
      choosing.unlock();
    }
    if (session instanceof MapSession plain) {
      plain.setId(id);
    }
    if (!session.getId().equals(id)) {
      throw new IllegalStateException(
          repository.getClass().getName()
              + " has no sessionIdGenerator, so a record cannot be given an id.");
    }
    return session;
  }

  private void chooseIds() {
    Object target =
        Objects.requireNonNullElse(
            org.springframework.aop.framework.AopProxyUtils.getSingletonTarget(repository),
            repository);
    PrivateMember generator =
        PrivateMember.field(
            target.getClass(),
            "sessionIdGenerator",
            SessionIdGenerator.class,
            "other nodes may not follow a session whose id changes");
    if (generator.get(target) instanceof SessionIdGenerator usual) {
      generator.set(
          target,
          (SessionIdGenerator)
              () -> choosing.isHeldByCurrentThread() ? requireNonNull(chosenId) : usual.generate());
    }
  }

  private static String forwardingIdOf(String scopeId) {
    return UUID.nameUUIDFromBytes((MOVED_TO + scopeId).getBytes(UTF_8)).toString();
  }
}
