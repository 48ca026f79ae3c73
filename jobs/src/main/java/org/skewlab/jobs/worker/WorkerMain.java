package org.skewlab.jobs.worker;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.skewlab.format.CircuitFormat;
import org.skewlab.input.SourceText;
import org.skewlab.jobs.trial.BoundedMemo;
import org.skewlab.jobs.trial.FileRef;
import org.skewlab.jobs.trial.Methods;
import org.skewlab.jobs.trial.TrialRunner;

/** A worker process: runs the trials that arrive on standard input until that is closed. */
final class WorkerMain {
  private WorkerMain() {}

  /** The arguments are the plug-in jars. */
  public static void main(String[] plugins) throws IOException {
    OutputStream replies = new FileOutputStream(FileDescriptor.out);
    System.setOut(new PrintStream(OutputStream.nullOutputStream(), false, UTF_8));
    Map<String, String> paths = new ConcurrentHashMap<>();
    FileRef.Source files =
        file ->
            SourceText.bytesOf(
                Path.of(Objects.requireNonNull(paths.get(file.identity()))),
                CircuitFormat.SIZE_LIMIT);
    TrialRunner runner =
        new TrialRunner(
            Methods.with(Arrays.stream(plugins).map(Path::of).toList()),
            files,
            BoundedMemo.forThisHeap());
    Wire.send(replies, Wire.READY);

    // Trials run on another thread, so that this one notices at once if the parent dies.
    ExecutorService trials = Executors.newSingleThreadExecutor();
    try (BufferedReader requests = new BufferedReader(new InputStreamReader(System.in, UTF_8))) {
      for (String line = requests.readLine(); line != null; line = requests.readLine()) {
        if (line.startsWith(Wire.MARK)) {
          Wire.Request request = (Wire.Request) Wire.decode(line);
          paths.putAll(request.files());
          trials.execute(() -> answer(runner, request, replies));
        }
      }
    } finally {
      Runtime.getRuntime().halt(0);
    }
  }

  private static void answer(TrialRunner runner, Wire.Request request, OutputStream replies) {
    try {
      Wire.send(replies, runner.run(request.trial(), Duration.ofMillis(request.timeoutMs())).row());
    } catch (IOException | RuntimeException | Error e) {
      System.err.println(e);
      Runtime.getRuntime().halt(1);
    }
  }
}
