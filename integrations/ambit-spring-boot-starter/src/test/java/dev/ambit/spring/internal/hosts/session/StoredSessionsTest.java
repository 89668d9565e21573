package dev.ambit.spring.internal.hosts.session;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.ambit.lifespan.Lifespan;
import dev.ambit.lifespan.RunningLifespan;
import dev.ambit.scope.Scopes;
import java.time.Duration;
import java.util.concurrent.ConcurrentHashMap;
import org.junit.jupiter.api.Test;
import org.springframework.session.MapSession;
import org.springframework.session.MapSessionRepository;

class StoredSessionsTest {
  /** The names and the id are those that 0.2.0 stored. */
  @Test
  void aSessionAndAForwardingRecordOfFormat1AreFound() {
    MapSessionRepository repository = new MapSessionRepository(new ConcurrentHashMap<>());
    MapSession session = new MapSession("after-login");
    session.setAttribute("dev.ambit.session", "scope-1");
    repository.save(session);
    MapSession forwarding = new MapSession("98a3f867-5dd4-3af4-9d7a-78d489b8c9b4");
    forwarding.setAttribute("dev.ambit.session.movedTo", "after-login");
    repository.save(forwarding);

    assertThat(new SessionStore<>(repository).find("scope-1", "before-login"))
        .contains("after-login");
  }

  @Test
  void manySessionsThatHaveEndedAreClosedWithoutWaitingTheirTurn() {
    int count = 20_000;
    SessionStore<MapSession> store =
        new SessionStore<>(new MapSessionRepository(new ConcurrentHashMap<>()));
    try (RunningLifespan running =
            Lifespan.builder().open(Scopes.CURRENT, Scopes::create).build().start();
        StoredSessions sessions = new StoredSessions(() -> store, running, Duration.ofSeconds(1))) {
      Scopes scopes = running.state().call(Scopes.CURRENT::get);
      for (int i = 0; i < count; i++) {
        scopes.enter("session", "scope" + i).close();
        sessions.use("scope" + i, "session" + i, 0);
      }
      // At a thousand in a round, this would take forty rounds.
      await().atMost(Duration.ofSeconds(20)).until(() -> scopes.liveCount() == 0);
    }
  }
}
