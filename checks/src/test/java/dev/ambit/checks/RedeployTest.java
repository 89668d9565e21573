package dev.ambit.checks;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ambit.ContextVar;
import dev.ambit.servlet.AmbitListener;
import dev.ambit.testing.Garbage;
import dev.ambit.testing.Jvm;
import java.io.InputStream;
import java.lang.ref.WeakReference;
import java.net.URI;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.stream.Stream;
import org.apache.catalina.core.StandardContext;
import org.apache.catalina.startup.Tomcat;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Deploys a WAR with its own copy of Ambit twenty times, and sees each class loader collected. */
class RedeployTest {
  @TempDir Path work;

  @ParameterizedTest(name = "with the agent: {0}")
  @ValueSource(booleans = {false, true})
  void everyUndeployedApplicationIsCollected(boolean agent) throws Exception {
    Path classes = Files.createDirectories(work.resolve("classes"));
    Jvm.compile(
        "-proc:none",
        "-cp",
        System.getProperty("java.class.path"),
        "-d",
        classes.toString(),
        "src/test/resources/War.java");
    Path war = work.resolve("app.war");
    try (java.nio.file.FileSystem zip = FileSystems.newFileSystem(war, Map.of("create", "true"));
        Stream<Path> compiled = Files.list(classes)) {
      for (Path file : compiled.toList()) {
        Files.copy(
            file,
            Files.createDirectories(zip.getPath("WEB-INF/classes"))
                .resolve(file.getFileName().toString()));
      }
      for (Path jar :
          List.of(Jvm.locationOf(ContextVar.class), Jvm.locationOf(AmbitListener.class))) {
        Files.copy(
            jar,
            Files.createDirectories(zip.getPath("WEB-INF/lib"))
                .resolve(jar.getFileName().toString()));
      }
    }
    String withoutAmbit =
        Jvm.pathOf(
            Host.class,
            Tomcat.class,
            jakarta.annotation.Resource.class,
            Garbage.class,
            org.awaitility.Awaitility.class,
            org.hamcrest.Matcher.class);
    List<String> arguments =
        new ArrayList<>(
            agent
                ? List.of("-javaagent:" + Jvm.locationOf(dev.ambit.agent.Agent.class))
                : List.of());
    arguments.addAll(List.of("-cp", withoutAmbit, Host.class.getName(), war.toString()));
    assertThat(Jvm.run(arguments).output().lines())
        .containsOnly("wrapped: started, plain: " + (agent ? "started" : "nothing"), "20 collected")
        .hasSize(21);
  }

  static final class Host {
    static final Logger LOG = Logger.getLogger("org.apache");

    public static void main(String[] args) throws Exception {
      LOG.setLevel(Level.SEVERE);
      Tomcat tomcat = new Tomcat();
      tomcat.setBaseDir(Path.of(args[0]).resolveSibling("tomcat").toString());
      tomcat.setPort(0);
      tomcat.getConnector().setProperty("address", "127.0.0.1");
      tomcat.setAddDefaultWebXmlToWebapp(false);
      Files.createDirectories(tomcat.getHost().getAppBaseFile().toPath());
      tomcat.start();
      List<WeakReference<ClassLoader>> loaders = new ArrayList<>();
      for (int i = 0; i < 20; i++) {
        loaders.add(deployOnce(tomcat, args[0]));
      }
      Garbage.awaitCollected(loaders);
      System.out.println(loaders.size() + " collected");
      System.exit(0);
    }

    static WeakReference<ClassLoader> deployOnce(Tomcat tomcat, String war) throws Exception {
      StandardContext context = (StandardContext) tomcat.addWebapp("/app", war);
      // Tomcat must not hide a leak by cleaning or replacing its threads.
      context.setClearReferencesThreadLocals(false);
      context.setRenewThreadsWhenStoppingContext(false);
      WeakReference<ClassLoader> loader = new WeakReference<>(context.getLoader().getClassLoader());
      try (InputStream body =
          URI.create("http://127.0.0.1:" + tomcat.getConnector().getLocalPort() + "/app/a")
              .toURL()
              .openStream()) {
        System.out.println(new String(body.readAllBytes(), UTF_8));
      }
      tomcat.getHost().removeChild(context);
      return loader;
    }
  }
}
