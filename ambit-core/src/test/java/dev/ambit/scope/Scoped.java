package dev.ambit.scope;

import dev.ambit.CleanThread;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.extension.ExtendWith;

/** What the tests of scopes share. Each must leave its thread clean. */
@ExtendWith(CleanThread.class)
abstract class Scoped {
  final Scopes scopes = Scopes.create();
  final List<String> events = new CopyOnWriteArrayList<>();

  final class Part implements AutoCloseable {
    final String name;
    final Runnable whenClosed;

    Part(String name, Runnable whenClosed) {
      this.name = name;
      this.whenClosed = whenClosed;
      events.add("made " + name);
    }

    @Override
    public void close() {
      events.add("closed " + name);
      whenClosed.run();
    }
  }

  Part part(String scope, String name) {
    return part(scope, name, () -> {});
  }

  Part part(String scope, String name, Runnable whenClosed) {
    return scopes.get(scope, name, () -> new Part(name, whenClosed));
  }
}
