package org.skewlab.jobs;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hdfs.MiniDFSCluster;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.skewlab.jobs.testing.Child;
import org.skewlab.jobs.testing.Installation;
import org.skewlab.jobs.testing.Workspace;
import org.skewlab.jobs.trial.Columns;
import org.skewlab.jobs.trial.Status;
import org.skewlab.jobs.trial.TrialRow;

/** The cluster jar under {@code SparkSubmit}, on a standalone cluster and HDFS. */
@Tag("slow")
class ClusterIT {
  private static final String SPARK_4 = org.apache.spark.package$.MODULE$.SPARK_VERSION();
  private static final int TRIALS = 40;

  private static final String SWEEP =
      """
      name: both
      circuits: ['%s/*', loop.bench]
      experiments:
        - {name: periods, flow: [schedule], grid: {delay_model: [unit, gate-type], schedule.deviation: [0, 0.05]}}
        - {name: natives, flow: [probe, schedule], params: {probe.behaviour: solve}}
        - {name: cells, flow: [schedule], grid: {libraries: [generic-hvt, mine.lib]}}
      """;

  private static MiniDFSCluster hdfs;

  private Workspace files;
  private String remote;

  @BeforeAll
  static void startHdfs(@TempDir Path folder) throws IOException {
    hdfs = new MiniDFSCluster.Builder(new Configuration(), folder.toFile()).numDataNodes(1).build();
    hdfs.waitActive();
  }

  @AfterAll
  static void stopHdfs() {
    hdfs.shutdown();
  }

  @BeforeEach
  void prepare(@TempDir Path folder) {
    files = new Workspace(folder);
    remote = "hdfs://127.0.0.1:" + hdfs.getNameNodePort() + "/" + folder.getFileName();
  }

  private StandaloneCluster cluster(String spark) throws IOException, InterruptedException {
    return new StandaloneCluster(
        files.folder().resolve("cluster"), spark, spark.startsWith("3.") ? "2.12" : "2.13");
  }

  private static List<Map<String, Object>> timeless(String store) {
    List<Map<String, Object>> rows = Workspace.rows(store).stream().map(Columns::values).toList();
    rows.forEach(row -> row.remove("runtime_ms"));
    return rows;
  }

  static Stream<String> sparks() {
    return Stream.of(SPARK_4, "3.5.10");
  }

  @ParameterizedTest
  @MethodSource("sparks")
  void theRowsEqualTheEmbeddedRunsThoughExecutorsNeverSeeTheDriversFiles(String spark)
      throws Exception {
    Path circuits = Workspace.HOME.resolve("data/circuits");
    hdfs.getFileSystem()
        .copyFromLocalFile(
            new org.apache.hadoop.fs.Path(circuits.toUri()),
            new org.apache.hadoop.fs.Path(remote + "/circuits"));
    List<String> driverOnly =
        List.of(
            files.write("loop.bench", Workspace.LOOP),
            files.pluginJar(),
            files.write(
                "mine.lib",
                Files.readString(Workspace.HOME.resolve("data/libraries/generic-lvt.lib"))));
    Installation.run(
            files,
            "run",
            files.write("here.yaml", SWEEP.formatted(circuits)),
            "--plugin",
            "probe.jar")
        .expect(0);
    String[] command = {
      "run",
      files.write("there.yaml", SWEEP.formatted(remote + "/circuits")),
      "--plugin",
      "probe.jar",
      "--store",
      remote + "/store"
    };

    try (StandaloneCluster cluster = cluster(spark)) {
      try (Child driver = cluster.submit(files, List.of(), command)) {
        driver.await("the plan", () -> driver.printed().contains("trials (0%)"));
        for (String file : driverOnly) {
          Files.move(Path.of(file), Path.of(file + ".away"));
        }
        cluster.startWorkers();
        driver.finish().expect(0);
      }
      assertThat(timeless(remote + "/store"))
          .hasSize(56)
          .isEqualTo(timeless(files.path("results")));
      assertThat(Workspace.rows(remote + "/store"))
          .anyMatch(row -> Double.valueOf(7).equals(row.metrics().get("probe.optimum")));

      for (String file : driverOnly) {
        Files.move(Path.of(file + ".away"), Path.of(file));
      }
      files.write(
          "there.yaml",
          SWEEP
              .formatted(remote + "/circuits")
              .replace("solve}}", "solve}, grid: {seed: [1, 2]}}"));
      try (Child extension =
          cluster.submit(
              files,
              List.of(),
              Stream.concat(Arrays.stream(command), Stream.of("--isolate"))
                  .toArray(String[]::new))) {
        assertThat(extension.finish().expect(0).out()).contains("64 trials, 56 of them reused");
      }
      assertQueryAndReport(cluster);
    }
  }

  private void assertQueryAndReport(StandaloneCluster cluster) throws Exception {
    try (Child query =
        cluster.submit(
            files,
            List.of(),
            "sql",
            "select params from pareto_fronts limit 1; select count(*), max(probe_optimum) from"
                + " natives",
            "--format",
            "csv",
            "--store",
            remote + "/store")) {
      assertThat(query.finish().expect(0).lines()).contains("params").endsWith("24,7");
    }
    try (Child report = cluster.submit(files, List.of(), "report", "--store", remote + "/store")) {
      report.finish().expect(0);
      assertThat(Path.of(files.path("report.html")))
          .content(UTF_8)
          .contains("natives", "random-600");
    }
  }

  private Child submitProbes(StandaloneCluster cluster, List<String> settings, String parameters)
      throws IOException {
    cluster.startWorkers();
    return cluster.submit(
        files,
        settings,
        "run",
        files.probeSweep("5m", TRIALS, parameters),
        "--plugin",
        files.pluginJar(),
        "--store",
        remote);
  }

  private void assertOneRowATrial(int failed) {
    List<TrialRow> rows = Workspace.rows(remote);
    assertThat(rows)
        .extracting(TrialRow::seed)
        .containsExactlyElementsOf(LongStream.rangeClosed(1, TRIALS).boxed().toList());
    assertThat(rows).filteredOn(row -> row.status() != Status.OK).hasSize(failed);
  }

  @Test
  void killedExecutorsLoseNoOldWorkAndDoubleNoRow() throws Exception {
    try (StandaloneCluster cluster = cluster(SPARK_4);
        Child driver = submitProbes(cluster, List.of(), "probe.pause: 14")) {
      driver.await("the pause", () -> files.log("done").size() >= 14);
      Thread.sleep(5000);
      assertThat(cluster.executors()).isNotEmpty().allMatch(ProcessHandle::destroyForcibly);
      files.write("go", "");
      driver.finish().expect(0);
    }
    assertOneRowATrial(0);
    assertThat(files.log("done")).hasSize(TRIALS);
  }

  @Test
  void aTrialThatKillsItsExecutorEndsAsARow() throws Exception {
    try (StandaloneCluster cluster = cluster(SPARK_4);
        Child driver = submitProbes(cluster, List.of(), "probe.behaviour: halt, probe.only: 7")) {
      assertThat(driver.finish().expect(1).out()).contains("killed its JVM");
    }
    assertOneRowATrial(1);
    assertThat(files.log("misdeeds")).hasSize(2);
  }

  @Test
  void speculationDoublesWorkButNoRow() throws Exception {
    try (StandaloneCluster cluster = cluster(SPARK_4);
        Child driver =
            submitProbes(
                cluster,
                List.of(
                    "spark.speculation=true",
                    "spark.speculation.quantile=0.5",
                    "spark.speculation.efficiency.enabled=false"),
                "probe.behaviour: straggle, probe.only: 7")) {
      driver.finish().expect(0);
    }
    assertOneRowATrial(0);
    assertThat(files.log("misdeeds")).hasSize(2);
  }

  @Test
  void theLauncherCanDriveAClusterItself() throws Exception {
    try (StandaloneCluster cluster = cluster(SPARK_4)) {
      cluster.startWorkers();
      try (Child driver =
          Installation.start(
              files,
              "-Dspark.driver.host=127.0.0.1 -Dspark.ui.enabled=false -Dspark.executor.memory=600m",
              "run",
              files.probeSweep("5m", TRIALS, ""),
              "--plugin",
              files.pluginJar(),
              "--store",
              remote,
              "--master",
              cluster.url())) {
        driver.finish().expect(0);
      }
    }
    assertOneRowATrial(0);
  }
}
