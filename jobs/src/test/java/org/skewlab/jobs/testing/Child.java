package org.skewlab.jobs.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;

/** A process that a test started. Closing it kills it and its descendants. */
public final class Child implements AutoCloseable {
  private static final Duration PATIENCE = Duration.ofMinutes(6);

  private final Process process;
  private final Path out;
  private final Path err;

  public Child(Path folder, Map<String, String> environment, List<String> command)
      throws IOException {
    Path logs = Files.createDirectories(Workspace.HOME.resolve("jobs/target/process-logs"));
    out = Files.createTempFile(logs, "process", ".out");
    err = Path.of(out + ".err");
    ProcessBuilder builder =
        new ProcessBuilder(command)
            .directory(folder.toFile())
            .redirectOutput(out.toFile())
            .redirectError(err.toFile());
    builder.environment().put("SKEWLAB_LOGS", logs.toString());
    builder.environment().putAll(environment);
    process = builder.start();
    process.getOutputStream().close();
  }

  /** Runs a command to its end. */
  public static Outcome run(Path folder, String... command)
      throws IOException, InterruptedException {
    try (Child child = new Child(folder, Map.of(), List.of(command))) {
      return child.finish();
    }
  }

  public ProcessHandle handle() {
    return process.toHandle();
  }

  /** All that it has printed so far. */
  public String printed() {
    return read(out) + read(err);
  }

  /** Waits for something that this process is to bring about. */
  public void await(String what, BooleanSupplier condition) throws InterruptedException {
    Instant deadline = Instant.now().plus(PATIENCE);
    while (!condition.getAsBoolean()) {
      assertThat(
              (process.isAlive() && Instant.now().isBefore(deadline)) || condition.getAsBoolean())
          .as(() -> "waiting for " + what + "; output:\n" + printed())
          .isTrue();
      Thread.sleep(100);
    }
  }

  public Outcome finish() throws InterruptedException {
    assertThat(process.waitFor(PATIENCE.toSeconds(), TimeUnit.SECONDS)).as(this::printed).isTrue();
    return new Outcome(process.exitValue(), read(out), read(err));
  }

  private static String read(Path file) {
    try {
      return new String(Files.readAllBytes(file), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() {
    List<ProcessHandle> descendants = process.descendants().toList();
    process.destroyForcibly().onExit().join();
    descendants.forEach(ProcessHandle::destroyForcibly);
  }
}
