package dev.ambit.checks;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ambit.ContextVar;
import dev.ambit.servlet.AmbitListener;
import dev.ambit.testing.Jvm;
import dev.ambit.toolbar.Toolbar;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.catalina.startup.Tomcat;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs a web application as a named module, on embedded Tomcat. */
class ModulePathTest {
  @TempDir Path work;

  @Test
  void theFilterAndTheToolbarWork() throws IOException {
    assertThat(run()).contains("<head><script", "</head>started");
  }

  private String run() throws IOException {
    String libraries =
        Jvm.pathOf(
            ContextVar.class,
            AmbitListener.class,
            Toolbar.class,
            Tomcat.class,
            jakarta.annotation.Resource.class);
    Path descriptor =
        Files.writeString(
            work.resolve("module-info.java"),
            "module app { requires dev.ambit; requires dev.ambit.servlet; requires dev.ambit.toolbar; requires org.apache.tomcat.embed.core; }");
    Path classes = work.resolve("classes");
    Jvm.compile(
        "-proc:none",
        "-p",
        libraries,
        "-d",
        classes.toString(),
        descriptor.toString(),
        "src/test/resources/Modular.java");
    return Jvm.run(
            List.of(
                "-p",
                classes + File.pathSeparator + libraries,
                "-m",
                "app/app.Modular",
                work.toString()))
        .output();
  }
}
