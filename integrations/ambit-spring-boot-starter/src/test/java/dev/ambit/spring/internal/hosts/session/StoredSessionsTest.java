package dev.ambit.spring.internal.hosts.session;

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
