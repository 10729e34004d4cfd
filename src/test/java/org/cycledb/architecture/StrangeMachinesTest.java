package org.cycledb.architecture;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaModifier;
import java.io.File;
import java.io.IOException;
import java.lang.module.ModuleDescriptor;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.spi.ToolProvider;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cycledb.CycleDatabase;
import org.cycledb.cli.Cli;
import org.cycledb.system.Kind;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Real processes, on machines that are set up unlike the builder's. */
class StrangeMachinesTest {
  @TempDir Path folder;

  @ParameterizedTest
  @EnabledOnOs(OS.LINUX)
  @ValueSource(strings = {"plot map --system logistic", "paper --output report"})
  void withNoFontsOneLineSaysWhatToInstall(String command) throws Exception {
    Cli cli = new Cli(folder);
    ProcessBuilder process = cli.process(List.of("-Duser.home=" + folder), command);
    process
        .environment()
        .put("FONTCONFIG_FILE", cli.write("fonts.conf", "<fontconfig/>").toString());
    assertThat(Cli.finish(process.start()).err().lines())
        .singleElement()
        .asString()
        .startsWith("error: Java finds no font");
    assertThat(cli.database()).doesNotExist();
  }

  /** A program of one's own needs no flag but its module path. */
  @Test
  void theLibraryWorksOnTheModulePath() throws Exception {
    Cli cli = new Cli(folder);
    String modules =
        Stream.of(System.getProperty("java.class.path").split(File.pathSeparator, -1))
            .filter(
                entry ->
                    !entry.matches(
                        ".*(test-classes|junit|assertj|archunit|surefire|byte-buddy|opentest|apiguardian|jline).*"))
            .collect(Collectors.joining(File.pathSeparator));
    Path descriptor = cli.write("module-info.java", "module study { requires org.cycledb; }");
    Path program =
        cli.write(
            "Study.java",
            """
            package study;
            import java.nio.file.Path;
            import java.util.Map;
            import org.cycledb.*;
            import org.cycledb.cycle.Bounds;
            import org.cycledb.system.*;
            public class Study {
              public static void main(String[] args) {
                CycleDatabase database = CycleDatabase.at(Path.of("cycles"));
                DynamicalSystem map = Systems.of("lanford", Map.of());
                database.harvest(map, Bounds.ofPeriod(5));
                database.query("counts-by-period", Map.of(), System.out::println);
                System.out.println(database.expand(map, Bounds.ofPeriod(5)).cycles() + " " + database.checkSchema());
              }
            }
            """);
    Path compiled = folder.resolve("compiled");
    assertThat(
            ToolProvider.findFirst("javac")
                .orElseThrow()
                .run(
                    System.out,
                    System.err,
                    "-p",
                    modules,
                    "-d",
                    compiled.toString(),
                    descriptor.toString(),
                    program.toString()))
        .isZero();
    Cli.Result result =
        Cli.finish(
            new ProcessBuilder(
                    Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                    "-XX:TieredStopAtLevel=1",
                    "-p",
                    modules + File.pathSeparator + compiled,
                    "-m",
                    "study/study.Study")
                .directory(folder.toFile())
                .start());
    assertThat(result.out()).as(result.err()).contains("[5, 6,", "14 Optional.empty");
  }

  @Test
  void theModuleOffersTheJarsKindsAndTheManualsPackages() throws Exception {
    ModuleDescriptor module =
        ModuleDescriptor.read(
            ByteBuffer.wrap(Files.readAllBytes(Path.of("target/classes/module-info.class"))));
    assertThat(module.provides().iterator().next().providers())
        .isEqualTo(
            ServiceLoader.load(Kind.class).stream().map(kind -> kind.type().getName()).toList());
    assertThat(module.exports())
        .map(ModuleDescriptor.Exports::source)
        .containsExactlyInAnyOrderElementsOf(packagesOfTheManual());
  }

  /** A library that fails each lock as such a file system does stands in for the mount. */
  @ParameterizedTest
  @EnabledOnOs(OS.LINUX)
  @ValueSource(strings = {"ENOSYS", "ENOLCK"})
  @Tag("long")
  void aFileSystemWithNoLocksIsNamedAsTheCause(String error) throws Exception {
    Cli cli = new Cli(folder);
    cli.csv("harvest --system logistic --max-period 2").rows();
    Path source =
        cli.write(
            "nolock.c",
            """
            #include <errno.h>
            #include <fcntl.h>
            #include <sys/syscall.h>
            #include <unistd.h>
            int fail(int file, int command, void *argument) {
              if (command != F_SETLK) return syscall(SYS_fcntl, file, command, argument);
              errno = ERROR;
              return -1;
            }
            """);
    Path library = folder.resolve("nolock.so");
    ProcessBuilder compiler =
        new ProcessBuilder(
            "gcc",
            "-shared",
            "-fPIC",
            "-DERROR=" + error,
            "-Wl,--defsym=fcntl=fail,--defsym=fcntl64=fail",
            "-o",
            library.toString(),
            source.toString());
    assumeTrue(Files.exists(Path.of("/usr/bin/gcc")));
    assertThat(Cli.finish(compiler.start()).code()).isZero();
    byte[] before = cli.bytes();
    for (String command :
        List.of(
            "datasets",
            "harvest --system logistic --max-period 3 --shard 1/2",
            "harvest --alpha 1 --max-period 2 --db new")) {
      ProcessBuilder process = cli.process(List.of(), command);
      process.environment().put("LD_PRELOAD", library.toString());
      assertThat(Cli.finish(process.start()).err())
          .contains("does not support file locks")
          .doesNotContain("damaged");
    }
    assertThat(cli.bytes()).isEqualTo(before);
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void aFolderThatJavaCannotSpellIsRefused() throws Exception {
    ProcessBuilder process =
        new Cli(folder).process(List.of(), "harvest --alpha 1 --max-period 2 --db here");
    process
        .command()
        .addAll(
            0,
            List.of(
                "bash",
                "-c",
                "d=$'donn\\303\\251es'; mkdir $d; cd $d; LC_ALL=C \"$@\"; cd ..; rmdir $d",
                "bash"));
    assertThat(Cli.finish(process.start()).err()).contains("LC_ALL=C.UTF-8");
    assertThat(folder).isEmptyDirectory();
  }

  /** Those of the types that it names, and of the results of the methods that it names. */
  private static Set<String> packagesOfTheManual() throws IOException {
    Set<String> words =
        Pattern.compile("(?s)```.*?```|`.*?`")
            .matcher(Files.readString(Path.of("docs/java-api.md")))
            .results()
            .flatMap(code -> Stream.of(code.group().split("\\W+")))
            .collect(Collectors.toSet());
    Stream<JavaClass> named =
        Product.CLASSES.stream()
            .filter(
                type ->
                    type.isTopLevelClass()
                        && type.getModifiers().contains(JavaModifier.PUBLIC)
                        && words.contains(type.getSimpleName()));
    Stream<JavaClass> results =
        Product.CLASSES.get(CycleDatabase.class).getMethods().stream()
            .filter(method -> words.contains(method.getName()))
            .flatMap(method -> method.getReturnType().getAllInvolvedRawTypes().stream());
    return Stream.concat(named, results)
        .map(JavaClass::getPackageName)
        .filter(name -> name.startsWith("org.cycledb"))
        .collect(Collectors.toSet());
  }
}
