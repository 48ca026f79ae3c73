package org.skewlab.jobs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.skewlab.jobs.testing.Child;
import org.skewlab.jobs.testing.Installation;
import org.skewlab.jobs.testing.Outcome;
import org.skewlab.jobs.testing.ProbeMethod;
import org.skewlab.jobs.testing.Workspace;
import org.skewlab.jobs.trial.Status;

class LauncherIT {
  @TempDir Path folder;

  @Test
  void theArchiveRunsTheQuickstartFromAnyFolderWithoutLogNoise() throws Exception {
    Workspace files = new Workspace(folder);
    Outcome run =
        Installation.run(
                files, "run", Installation.home().resolve("configs/quickstart.yaml").toString())
            .expect(0);
    assertThat(run.err().lines())
        .allMatch(line -> line.matches("(preparing|starting) .*|\\d+ of \\d+ trials .*"));
    assertThat(
            Installation.run(files, "sql", "select count(*) > 50 from trials", "--format", "csv")
                .expect(0)
                .lines())
        .endsWith("true");
    assertThat(folder.toFile().list()).containsExactly("results");

    Path link =
        Files.createSymbolicLink(folder.resolve("linked"), Installation.home().resolve("skewlab"));
    Outcome solved =
        Child.run(
                folder,
                link.toString(),
                "solve",
                "schedule",
                files.write("größe.bench", Workspace.LOOP),
                "--json")
            .expect(0);
    assertThat(solved.out()).startsWith("{").contains("\"clock_period\":2.0");
  }

  @Test
  void lostOutputIsAnErrorAndAMissingLocaleIsNot() throws Exception {
    Assumptions.assumeTrue(Files.exists(Path.of("/dev/full")), "needs Linux's /dev/full");
    String launcher = Installation.home().resolve("skewlab").toString();
    String circuit = new Workspace(folder).write("größe.bench", Workspace.LOOP);
    assertThat(
            Child.run(folder, "bash", "-c", "\"$0\" methods >/dev/full", launcher).expect(1).err())
        .contains("cannot write the output");
    Child.run(
            folder,
            "env",
            "LC_ALL=",
            "LC_CTYPE=",
            "LANG=xx_XX.UTF-8",
            launcher,
            "solve",
            "schedule",
            circuit)
        .expect(0);
  }

  @Test
  void theClusterJarHoldsNeitherSparkNorHadoopNorAnythingThatClashes() throws IOException {
    try (ZipFile jar =
        new ZipFile(Workspace.HOME.resolve("jobs/target/skewlab-cluster.jar").toFile())) {
      assertThat(
              jar.stream()
                  .map(ZipEntry::getName)
                  .filter(name -> name.endsWith(".class"))
                  .filter(
                      name ->
                          !name.matches(
                              "(org/skewlab|skewlab/shaded|org/jspecify|com/google/ortools|com/sun/jna|picocli|operations_research)/.*"))
                  .toList())
          .isEmpty();
      assertThat(
              jar.stream()
                  .map(ZipEntry::getName)
                  .filter(name -> name.matches(".*org/apache/(spark|hadoop)/.*"))
                  .toList())
          .isEmpty();
    }
  }

  @Test
  void embeddedSparkListensOnLoopbackOnly() throws Exception {
    Assumptions.assumeTrue(Files.exists(Path.of("/proc/net/tcp")), "needs Linux's /proc");
    Workspace files = new Workspace(folder);
    try (Child run =
        Installation.start(
            files,
            "",
            "run",
            files.probeSweep("5m", 4, "probe.pause: 1"),
            "--plugin",
            files.pluginJar())) {
      run.await("a trial", () -> !files.log("done").isEmpty());
      Set<String> sockets = new HashSet<>();
      try (Stream<Path> descriptors = Files.list(Path.of("/proc/" + run.handle().pid() + "/fd"))) {
        for (Path descriptor : descriptors.toList()) {
          catchThrowable(() -> sockets.add(Files.readSymbolicLink(descriptor).toString()));
        }
      }
      List<String> addresses =
          Stream.of("tcp", "tcp6")
              .flatMap(table -> ProbeMethod.lines(Path.of("/proc/net", table)).stream())
              .map(line -> line.strip().split(" +"))
              .filter(
                  fields ->
                      fields[3].equals("0A") && sockets.contains("socket:[" + fields[9] + "]"))
              .map(fields -> fields[1])
              .toList();
      assertThat(addresses).isNotEmpty().allMatch(address -> address.contains("0100007F:"));
    }
  }

  @Test
  void theManualTakesAResearcherFromAnEmptyFolderToASweep() throws Exception {
    Workspace files = new Workspace(folder);
    String page = "docs/extending.md";
    files.write("src/lab/RandomSkew.java", Workspace.blocks(page, "java").get(0));
    files.write("sweep.yaml", Workspace.blocks(page, "yaml").get(0));
    String script =
        String.join("", Workspace.blocks(page, "sh"))
            .replaceFirst("SKEWLAB=.*", "SKEWLAB='" + Installation.home() + "'");
    assertThat(Child.run(folder, "bash", "-euc", script).expect(0).out())
        .contains("random_skew_tries");
    assertThat(Workspace.rows(files.path("results")))
        .hasSizeGreaterThan(10)
        .allMatch(row -> row.status() == Status.OK)
        .anyMatch(
            row -> row.flow().equals("random-skew") && row.clockPeriod() < row.zeroSkewPeriod());

    files.write(
        "src/lab/RandomSkew.java",
        Workspace.blocks(page, "java").get(0).replace("at random", "by chance"));
    Child.run(folder, "bash", "-euc", script.replaceAll("(?s)\"\\$SKEWLAB/skewlab\" .*", ""))
        .expect(0);
    assertThat(
            Installation.run(files, "run", "sweep.yaml", "--plugin", "random-skew.jar", "--dry-run")
                .expect(0)
                .lines())
        .contains("experiment trials reused code changed");
  }

  @Test
  @Tag("slow")
  void aCloneBuildsOnFirstUseAndAgainWhenASourceChanges() throws Exception {
    Assumptions.assumeTrue(Files.exists(Workspace.HOME.resolve(".git")), "needs a git checkout");
    Child.run(folder, "git", "clone", "-q", Workspace.HOME.toUri().toString(), "clone").expect(0);
    Path clone = folder.resolve("clone");
    assertThat(Child.run(clone, "./skewlab", "run", "configs/quickstart.yaml").expect(0).err())
        .contains("building");
    Outcome before = Child.run(folder, "clone/skewlab", "--version").expect(0);
    assertThat(before.err()).isEmpty();
    assertThat(Child.run(clone, "git", "status", "--porcelain").out()).isEmpty();

    Files.writeString(
        clone.resolve("core/src/main/java/org/skewlab/exact/Rational.java"),
        "// changed\n",
        StandardOpenOption.APPEND);
    Outcome after = Child.run(folder, "clone/skewlab", "--version").expect(0);
    assertThat(after.err()).contains("building");
    assertThat(after.out()).isNotEqualTo(before.out());
    assertThat(
            Child.run(clone, "./skewlab", "run", "configs/quickstart.yaml", "--dry-run")
                .expect(0)
                .lines())
        .contains("experiment trials code changed");
  }
}
