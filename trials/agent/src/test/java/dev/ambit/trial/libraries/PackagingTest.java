package dev.ambit.trial.libraries;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ambit.testing.Jvm;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.spi.ToolProvider;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * One application, with its company's shared jar and a relocated library, in each way of packing
 * it.
 */
class PackagingTest {
  private static final String MAIN =
      """
      package BASE.app;
      import BASE.audit.Audit;
      import BASE.orders.Orders;
      import BASE.shaded.ring.Ring;
      import java.util.concurrent.*;
      public class Main {
        static final ThreadLocal<String> WHO = new ThreadLocal<>();
        static final BlockingQueue<String> SEEN = new LinkedBlockingQueue<>();
        public static void main(String[] arguments) throws Exception {
          Runnable read = () -> SEEN.add(String.valueOf(WHO.get()));
          ExecutorService pool = Executors.newCachedThreadPool();
          WHO.set("A");
          pool.submit(read);
          System.out.println("pool " + SEEN.take());
          Orders.place(pool, read);
          System.out.println("service " + SEEN.take());
          Audit lazy = new Audit().start();
          Audit started = new Audit();
          new Thread(started::drain).start();
          Audit pooled = new Audit();
          pool.execute(pooled::drain);
          Ring ring = new Ring().start();
          WHO.set("B");
          for (Audit audit : new Audit[] {lazy, started, pooled}) {
            audit.add(read);
            System.out.println("audit " + SEEN.take());
          }
          ring.publish(read);
          System.out.println("ring " + SEEN.take());
          System.exit(0);
        }
      }
      """;
  private static final String ORDERS =
      """
      package BASE.orders;
      public class Orders {
        public static void place(java.util.concurrent.ExecutorService pool, Runnable work) {
          pool.submit(() -> work.run());
        }
      }
      """;
  private static final String AUDIT =
      """
      package BASE.audit;
      import java.util.concurrent.*;
      public class Audit {
        private final BlockingQueue<Runnable> queue = new LinkedBlockingQueue<>();
        public Audit start() { new Thread(this::drain).start(); return this; }
        public void add(Runnable entry) { queue.add(entry); }
        public void drain() {
          try { while (true) queue.take().run(); } catch (InterruptedException stopped) {}
        }
      }
      """;
  private static final String RING =
      """
      package BASE.shaded.ring;
      public class Ring implements Runnable {
        private volatile Runnable slot;
        public Ring start() { new Thread(this).start(); return this; }
        public void publish(Runnable event) { slot = event; }
        public void run() {
          while (true) {
            Runnable event = slot;
            if (event == null) { Thread.yield(); } else { slot = null; event.run(); }
          }
        }
      }
      """;

  @TempDir Path work;

  enum Packing {
    FOLDER,
    PLAIN_JAR,
    BOOT_JAR,
    UBER_JAR
  }

  @ParameterizedTest
  @CsvSource({
    "FOLDER,com.acme",
    "PLAIN_JAR,com.acme",
    "BOOT_JAR,com.acme",
    "UBER_JAR,com.acme",
    "FOLDER,org.apache.shop",
    "UBER_JAR,org.apache.shop",
    "PLAIN_JAR,com.google.shop",
    "BOOT_JAR,com.google.shop"
  })
  void itsTasksAreItsOwnAndTheWorkersAreNobodys(Packing packing, String base) throws IOException {
    Path shared = compile("shared", base, Map.of("Audit", AUDIT, "Ring", RING));
    Path own = compile("own", base, Map.of("Main", MAIN, "Orders", ORDERS));
    List<String> command =
        new ArrayList<>(List.of(SetUpTest.AGENT + "=carry=" + base + ".app.Main#WHO"));
    command.addAll(pack(packing, base + ".app.Main", own, shared));

    assertThat(Jvm.run(command).output().lines())
        .containsExactly(
            "pool A", "service A", "audit null", "audit null", "audit null", "ring null");
  }

  private List<String> pack(Packing packing, String main, Path own, Path shared)
      throws IOException {
    Path library = Files.createDirectories(work.resolve("boot/BOOT-INF/lib")).resolve("shared.jar");
    jar("cf", library, "-C", shared, ".");
    Path app = work.resolve("app.jar");
    switch (packing) {
      case FOLDER -> {
        return List.of("-cp", own + File.pathSeparator + library, main);
      }
      case PLAIN_JAR -> {
        jar("cf", app, "-C", own, ".");
        return List.of("-cp", app + File.pathSeparator + library, main);
      }
      case UBER_JAR -> jar("cfe", app, main, "-C", own, ".", "-C", shared, ".");
      case BOOT_JAR -> {
        Files.move(own, work.resolve("boot/BOOT-INF/classes"));
        Files.copy(Path.of("target/spring-boot-loader.jar"), app);
        Path manifest = Files.writeString(work.resolve("manifest"), "Start-Class: " + main + "\n");
        jar(
            "--update",
            "--no-compress",
            "-f",
            app,
            "-m",
            manifest,
            "-e",
            "org.springframework.boot.loader.launch.JarLauncher",
            "-C",
            work.resolve("boot"),
            "BOOT-INF");
      }
    }
    return List.of("-jar", app.toString());
  }

  private Path compile(String name, String base, Map<String, String> sources) throws IOException {
    Path folder = work.resolve(name);
    List<String> arguments =
        new ArrayList<>(
            List.of(
                "-proc:none", "-cp", work.resolve("shared").toString(), "-d", folder.toString()));
    for (Map.Entry<String, String> source : sources.entrySet()) {
      arguments.add(
          Files.writeString(
                  work.resolve(source.getKey() + ".java"), source.getValue().replace("BASE", base))
              .toString());
    }
    Jvm.compile(arguments.toArray(String[]::new));
    return folder;
  }

  private static void jar(Object... arguments) {
    assertThat(
            ToolProvider.findFirst("jar")
                .orElseThrow()
                .run(
                    System.out,
                    System.err,
                    Arrays.stream(arguments).map(String::valueOf).toArray(String[]::new)))
        .isZero();
  }
}
