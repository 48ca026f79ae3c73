package org.skewlab.jobs;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.skewlab.jobs.testing.Child;
import org.skewlab.jobs.testing.Workspace;

/** A Spark standalone master and two workers on loopback, from Spark's own Maven jars. */
final class StandaloneCluster implements AutoCloseable {
  private static final Pattern MASTER = Pattern.compile("spark://127\\.0\\.0\\.1:[1-9]\\d*");

  private final Path folder;
  private final Path home;
  private final Map<String, String> environment;
  private final List<Child> daemons = new ArrayList<>();
  private final String url;

  StandaloneCluster(Path folder, String spark, String scala)
      throws IOException, InterruptedException {
    this.folder = Files.createDirectories(folder);
    home = Files.createDirectories(Workspace.HOME.resolve("jobs/target/spark-" + spark));
    if (!Files.exists(home.resolve("RELEASE"))) {
      Child.run(
              home,
              "mvn",
              "-B",
              "-q",
              "-f",
              Workspace.HOME.resolve("jobs/src/test/spark-home/pom.xml").toString(),
              "-Dspark=" + spark,
              "-Dscala=" + scala,
              "-DoutputDirectory=" + home.resolve("jars"),
              "org.apache.maven.plugins:maven-dependency-plugin:3.11.0:copy-dependencies")
          .expect(0);
      Files.createFile(home.resolve("RELEASE"));
    }
    environment =
        Map.of(
            "SPARK_HOME",
            home.toString(),
            "SPARK_SCALA_VERSION",
            scala,
            "SPARK_LOCAL_IP",
            "127.0.0.1",
            "SPARK_LOCAL_HOSTNAME",
            "127.0.0.1");
    Child master =
        java(
            folder,
            "org.apache.spark.deploy.master.Master",
            List.of("--host", "127.0.0.1", "--port", "0", "--webui-port", "0"));
    daemons.add(master);
    master.await("the master", () -> MASTER.matcher(master.printed()).find());
    url = MASTER.matcher(master.printed()).results().findFirst().orElseThrow().group();
  }

  /** The workers have different loopback addresses, since Spark speculates only on another host. */
  void startWorkers() throws IOException {
    for (String name : List.of("worker-1", "worker-2")) {
      daemons.add(
          java(
              folder,
              "org.apache.spark.deploy.worker.Worker",
              List.of(
                  "--host",
                  name.endsWith("1") ? "127.0.0.1" : "127.0.0.2",
                  "--webui-port",
                  "0",
                  "--cores",
                  "1",
                  "--memory",
                  "1g",
                  "--work-dir",
                  folder.resolve(name).toString(),
                  url)));
    }
  }

  /** The executor processes that the workers have started. */
  List<ProcessHandle> executors() {
    return daemons.stream()
        .flatMap(daemon -> daemon.handle().children())
        .filter(child -> child.info().command().orElse("").endsWith("java"))
        .toList();
  }

  /** Submits the cluster jar, with Spark settings such as {@code spark.speculation=true}. */
  Child submit(Workspace files, List<String> settings, String... arguments) throws IOException {
    List<String> command = new ArrayList<>(List.of("--master", url));
    Stream.concat(
            Stream.of(
                "spark.driver.host=127.0.0.1",
                "spark.ui.enabled=false",
                "spark.executor.memory=600m",
                "spark.cores.max=2",
                "spark.executor.extraJavaOptions=-XX:TieredStopAtLevel=1"),
            settings.stream())
        .forEach(setting -> command.addAll(List.of("--conf", setting)));
    command.add(Workspace.HOME.resolve("jobs/target/skewlab-cluster.jar").toString());
    command.addAll(List.of(arguments));
    return java(files.folder(), "org.apache.spark.deploy.SparkSubmit", command);
  }

  String url() {
    return url;
  }

  private Child java(Path directory, String main, List<String> arguments) throws IOException {
    List<String> command =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx600m",
                "-XX:TieredStopAtLevel=1",
                "-Dspark.master.rest.enabled=false"));
    Files.readAllLines(Workspace.HOME.resolve("jobs/src/main/launcher/spark.options")).stream()
        .filter(option -> option.startsWith("--add-opens"))
        .forEach(command::add);
    command.addAll(List.of("-cp", home.resolve("jars") + "/*", main));
    command.addAll(arguments);
    return new Child(directory, environment, command);
  }

  @Override
  public void close() {
    daemons.forEach(Child::close);
  }
}
