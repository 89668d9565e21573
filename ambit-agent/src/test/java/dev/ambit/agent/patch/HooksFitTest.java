package dev.ambit.agent.patch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ambit.agent.NeededMember;
import dev.ambit.agent.hook.AddedField;
import dev.ambit.agent.hook.Argument;
import dev.ambit.agent.hook.Field;
import dev.ambit.agent.hook.Hook;
import dev.ambit.agent.hook.Place;
import dev.ambit.agent.hook.Result;
import dev.ambit.agent.hook.StaticField;
import dev.ambit.agent.hook.This;
import dev.ambit.agent.library.executors.ExecutorHooks;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.MethodNode;

/** Applies every hook to the running JDK's own classes, and shows that the check can fail. */
class HooksFitTest {
  @AutoClose final OwnClasses own = new OwnClasses();

  static List<Class<?>> libraries() {
    return NeededMember.libraries().stream().filter(hooks -> hooks != ExecutorHooks.class).toList();
  }

  static List<NeededMember> members() {
    // Renaming does not reach the fields that the lambdas' factory inherits.
    return NeededMember.all().stream()
        .filter(member -> !Set.of("interfaceClass", "implInfo").contains(member.name()))
        .toList();
  }

  @ParameterizedTest
  @MethodSource("libraries")
  void everyHookFits(Class<?> hooks) throws IOException {
    LibraryPatch library = new LibraryPatch(hooks, own);
    assertThat(library.hooks).isNotEmpty();
    assertThatCode(() -> library.check(new ClassFiles(getClass().getClassLoader())))
        .doesNotThrowAnyException();
  }

  static List<LazyLibrary> lazyLibraries() {
    return NeededMember.lazyLibraries();
  }

  /**
   * The trial runs each against the real library, where a hook that does not fit gives a warning.
   */
  @ParameterizedTest
  @MethodSource("lazyLibraries")
  void aLazyLibraryIsWellFormedAndIsReadBeforeAnyOfItsClassesLoads(LazyLibrary lazy)
      throws IOException {
    LibraryPatch library =
        lazy.isRules()
            ? new LibraryPatch(
                lazy.hooks(),
                Rule.listed(own.read("dev/ambit/agent/library/" + lazy.hooks()), lazy.hooks()),
                own)
            : new LibraryPatch(lazy.hooksClass().replace('.', '/'), own);
    assertThat(library.hooks.keySet())
        .isNotEmpty()
        .allMatch(target -> target.replace('/', '.').startsWith(lazy.classes()));
  }

  @Test
  void everyFolderIsInTheList() throws IOException {
    try (Stream<Path> folders = Files.list(Path.of("src/main/java/dev/ambit/agent/library"))) {
      assertThat(folders.map(folder -> "dev.ambit.agent.library." + folder.getFileName()))
          .containsExactlyInAnyOrderElementsOf(
              Stream.concat(
                      Stream.concat(
                              NeededMember.libraries().stream(),
                              NeededMember.auditsLibraries().stream())
                          .map(Class::getName),
                      NeededMember.lazyLibraries().stream()
                          .filter(lazy -> !lazy.isRules())
                          .map(LazyLibrary::hooksClass))
                  .map(name -> name.substring(0, name.lastIndexOf('.')))
                  .distinct()
                  .toList());
    }
  }

  @Test
  void everyFileOfRulesIsInTheList() throws IOException {
    Path root = Path.of("src/main/resources/dev/ambit/agent/library");
    try (Stream<Path> files = Files.walk(root)) {
      assertThat(
              files
                  .filter(file -> Files.isRegularFile(file) && !file.getParent().equals(root))
                  .map(file -> file.getParent().getFileName() + "/" + file.getFileName()))
          .containsExactlyInAnyOrderElementsOf(
              NeededMember.lazyLibraries().stream()
                  .filter(LazyLibrary::isRules)
                  .map(LazyLibrary::hooks)
                  .toList());
    }
  }

  @ParameterizedTest
  @MethodSource("members")
  void aClassThatLacksAMemberIsRefusedByItsName(NeededMember member) throws IOException {
    LibraryPatch library = new LibraryPatch(member.library(), own);
    ClassFiles files = new ClassFiles(null);
    String target = member.type().replace('.', '/');
    byte[] renamed = NeededMember.rename(files.bytesOf(target), member.name());
    assertThatThrownBy(() -> library.apply(target, renamed, files, true))
        .isInstanceOf(Misfit.class)
        .hasMessageContaining(" " + member.name());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "fieldType | has the field period of type long, not int",
        "notStatic | has no static field state",
        "notInstance | has no instance field CANCELLED",
        "privateInSuperclass | has no instance field workQueue",
        "receiverType | has itself of type java.util.TimerTask, not java.lang.Thread",
        "argumentType | has argument 1 of sched of type long, not int",
        "argumentPosition | has no argument 3 in its method sched",
        "ambiguousArgument | does not take exactly one long in its method sched",
        "overload | has no method sched(TimerTask)",
        "callOperands | has no fitting call to add in its method sched",
        "callResult | has no fitting call to getMin in its method sched",
        "unmadeObject | has no object at that place in its method <init>",
        "undeclaredField | has no added field",
        "unexplained | must say what its parameter 0 takes",
        "strayResult | must return nothing",
        "hidden | must be public and static"
      })
  void aMistakenHookIsRefused(String name, String message) throws IOException {
    ClassNode mistakes = new ClassNode();
    new ClassReader(own.bytesOf(Type.getInternalName(Mistakes.class))).accept(mistakes, 0);
    MethodNode method =
        mistakes.methods.stream().filter(each -> each.name.equals(name)).findFirst().orElseThrow();
    ClassFiles files = new ClassFiles(null);
    assertThatThrownBy(
            () -> {
              HookMethod hook = new HookMethod(mistakes.name, method);
              ClassPatch.apply(files.bytesOf(hook.targets.get(0)), List.of(hook), files, false);
            })
        .hasMessageContaining(message)
        .hasMessageContaining("Mistakes." + name);
  }

  /** Only their declarations are read. */
  static final class Mistakes {
    static final String TASK = "java.util.TimerTask";
    static final String TIMER = "java.util.Timer";

    @Hook(type = TASK, method = "cancel", at = Place.EXIT)
    public static native void fieldType(@Field("period") int period);

    @Hook(type = TASK, method = "cancel", at = Place.EXIT)
    public static native void notStatic(@StaticField("state") int state);

    @Hook(type = TASK, method = "cancel", at = Place.EXIT)
    public static native void notInstance(@Field("CANCELLED") int state);

    @Hook(
        type = "java.util.concurrent.ScheduledThreadPoolExecutor",
        method = "shutdown",
        at = Place.EXIT)
    public static native void privateInSuperclass(@Field("workQueue") Object queue);

    @Hook(type = TASK, method = "cancel", at = Place.EXIT)
    public static native void receiverType(@This Thread task);

    @Hook(type = TIMER, method = "sched", at = Place.ENTRY)
    public static native void argumentType(@Argument(1) int time);

    @Hook(type = TIMER, method = "sched", at = Place.ENTRY)
    public static native void argumentPosition(@Argument(3) long time);

    @Hook(type = TIMER, method = "sched", at = Place.ENTRY)
    public static native void ambiguousArgument(@Argument long time);

    @Hook(type = TIMER, method = "sched(TimerTask)", at = Place.ENTRY)
    public static native void overload();

    @Hook(type = TIMER, method = "sched", at = Place.INSTEAD_OF_CALL, call = "add")
    public static native void callOperands(Object queue, Thread task);

    @Hook(type = TIMER, method = "sched", at = Place.AFTER_CALL, call = "getMin")
    public static native void callResult(@Result Thread task);

    @Hook(type = TASK, method = "<init>", at = Place.ENTRY)
    public static native void unmadeObject(@This Object task);

    @Hook(type = TASK, method = "cancel", at = Place.ENTRY)
    public static native void undeclaredField(@AddedField Object value);

    @Hook(type = TASK, method = "cancel", at = Place.ENTRY)
    public static native void unexplained(Object task);

    @Hook(type = TASK, method = "cancel", at = Place.ENTRY)
    public static native int strayResult();

    @Hook(type = TASK, method = "cancel", at = Place.ENTRY)
    static native void hidden();
  }
}
