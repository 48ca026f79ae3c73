package org.skewlab.jobs.worker;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.skewlab.jobs.trial.TrialRow;

/** A long-lived JVM that runs trials one at a time, and can be killed. */
final class ProcessWorker implements AutoCloseable {
  /** The worker's JVM ended. The message gives its exit code and its last words. */
  static final class Died extends Exception {
    private static final long serialVersionUID = 1;

    private Died(String message) {
      super(message);
    }
  }

  private static final Duration START_LIMIT = Duration.ofMinutes(2);
  private static final Object ENDED = new Object();
  private static final int LINES_KEPT = 8;

  private final Process process;
  private final BlockingQueue<Object> replies = new LinkedBlockingQueue<>();
  private final Deque<String> lastLines = new ArrayDeque<>();

  ProcessWorker(List<Path> plugins, long heapBytes) throws IOException, InterruptedException {
    List<String> command =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx" + (heapBytes >> 20) + "m",
                "-XX:+UseSerialGC",
                "-XX:+ExitOnOutOfMemoryError",
                "-XX:+SuppressFatalErrorMessage",
                "-XX:-CreateCoredumpOnCrash",
                "-XX:-UsePerfData",
                "-cp",
                OwnJars.classPath(),
                WorkerMain.class.getName()));
    plugins.forEach(jar -> command.add(jar.toString()));
    process = new ProcessBuilder(command).redirectErrorStream(true).start();
    Thread reader = new Thread(this::readReplies, "skewlab-worker-output");
    reader.setDaemon(true);
    reader.start();
    boolean ready = false;
    try {
      ready = Wire.READY.equals(await(START_LIMIT));
    } catch (Died | TimeoutException e) {
      throw new IOException("a worker process could not start: " + e.getMessage(), e);
    } finally {
      if (!ready) {
        process.destroyForcibly();
      }
    }
  }

  boolean isAlive() {
    return process.isAlive();
  }

  TrialRow run(Wire.Request request, Duration patience)
      throws Died, TimeoutException, InterruptedException {
    synchronized (lastLines) {
      lastLines.clear();
    }
    try {
      Wire.send(process.getOutputStream(), request);
    } catch (IOException e) {
      throw died();
    }
    return (TrialRow) await(patience);
  }

  private Object await(Duration patience) throws Died, TimeoutException, InterruptedException {
    Object reply = replies.poll(patience.toMillis(), TimeUnit.MILLISECONDS);
    if (reply == null) {
      throw new TimeoutException("no answer in " + patience.toSeconds() + " s");
    }
    if (ENDED.equals(reply)) {
      throw died();
    }
    return reply;
  }

  private Died died() throws InterruptedException {
    if (!process.waitFor(2, TimeUnit.SECONDS)) {
      close();
    }
    int code = process.waitFor();
    synchronized (lastLines) {
      return new Died(
          "exit code " + code + (lastLines.isEmpty() ? "" : ": " + String.join(" ", lastLines)));
    }
  }

  private void readReplies() {
    try (BufferedReader lines = process.inputReader(UTF_8)) {
      for (String line = lines.readLine(); line != null; line = lines.readLine()) {
        if (line.startsWith(Wire.MARK)) {
          replies.add(Wire.decode(line));
        } else if (!line.isBlank()) {
          remember(line);
        }
      }
    } catch (IOException e) {
      remember(e.toString());
    } finally {
      replies.add(ENDED);
    }
  }

  private void remember(String line) {
    synchronized (lastLines) {
      lastLines.addLast(line);
      if (lastLines.size() > LINES_KEPT) {
        lastLines.removeFirst();
      }
    }
  }

  /** Kills the worker, and any program that a method started from it. */
  @Override
  public void close() {
    List<ProcessHandle> started = process.descendants().toList();
    process.destroyForcibly();
    started.forEach(ProcessHandle::destroyForcibly);
  }
}
