package dev.ambit.proxy;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ambit.ContextVar;
import dev.ambit.testing.Jvm;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import net.bytebuddy.ByteBuddy;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Runs one program on the class path and as a module, with no JVM flags, and expects no warning.
 */
class PathsTest {
  static final List<String> WORKING = List.of("4", "public", "hidden", "black");

  @TempDir Path work;

  final String libraries = Jvm.pathOf(Proxies.class, ContextVar.class, ByteBuddy.class);

  List<String> run(String directives, String... launch) throws IOException {
    Path descriptor =
        Files.writeString(
            work.resolve("module-info.java"),
            "module app { requires dev.ambit.proxy; " + directives + " }");
    Path classes = work.resolve("classes");
    Jvm.compile(
        "-p",
        libraries,
        "-d",
        classes.toString(),
        descriptor.toString(),
        "src/test/resources/app/Main.java");
    return Jvm.run(List.of(launch[0], libraries + File.pathSeparator + classes, launch[1]))
        .output()
        .lines()
        .toList();
  }

  @Test
  void onTheClassPath() throws IOException {
    assertThat(run("", "-cp", "app.Main")).isEqualTo(WORKING);
  }

  @Test
  void inAModuleThatOpensItsPackage() throws IOException {
    assertThat(run("opens app to dev.ambit.proxy;", "-p", "--module=app/app.Main"))
        .isEqualTo(WORKING);
  }

  @Test
  void inAModuleThatOnlyExportsItHiddenTypesAreRefusedWithTheLineToAdd() throws IOException {
    assertThat(run("exports app;", "-p", "--module=app/app.Main"))
        .startsWith("4", "public")
        .element(2)
        .asString()
        .contains("app.Main$Hidden", "Add 'opens app to dev.ambit.proxy;'");
  }
}
