package org.skewlab.jobs.store;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.skewlab.input.InputException;
import org.skewlab.jobs.trial.CircuitInput;
import org.skewlab.jobs.trial.FileRef;

/**
 * A row of the table of runs. The components of this record and of all that it nests are the
 * store's format: none may be renamed or removed, and a new one must be nullable.
 *
 * @param trials how many trials are planned
 * @param counts how many ended in each status, once the run has finished
 * @param files the run's files in {@code trials/}; naming them here is what commits them
 */
public record RunRecord(
    String run,
    String sweep,
    State status,
    List<String> tags,
    Instant started,
    @Nullable Instant finished,
    long trials,
    Map<String, Long> counts,
    @Nullable Long reused,
    String build,
    Map<String, String> versions,
    String config,
    List<View> experiments,
    Inputs inputs,
    Attempt attempt,
    List<String> files) {

  /** The word that stands for the newest run. */
  public static final String LATEST = "latest";

  /** A run that was killed stays {@code running}, since nothing could record otherwise. */
  public enum State {
    RUNNING,
    INTERRUPTED,
    FAILED,
    FINISHED;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /**
   * What an experiment's view needs: its parameters' SQL types, and its metrics' and details' keys.
   */
  public record View(
      String name, Map<String, String> parameters, List<String> metrics, List<String> details) {}

  /** What {@code replay} needs to redo a trial. */
  public record Inputs(
      String sweepFile,
      List<CircuitInput> circuits,
      Map<String, FileRef> libraries,
      List<FileRef> plugins,
      long timeoutMs) {}

  /**
   * The invocation that last worked on the run.
   *
   * @param plan the fingerprint of the sweep that it ran
   * @param guarded whether a JVM has died during the run, so that trials are now isolated
   */
  public record Attempt(
      String id, String plan, boolean fresh, boolean guarded, long pid, Instant processStarted) {
    /** Whether its driver still runs on this machine. Another machine's cannot be seen. */
    public boolean isAlive() {
      return ProcessHandle.of(pid)
          .map(ProcessHandle::info)
          .filter(process -> process.command().isPresent())
          .flatMap(ProcessHandle.Info::startInstant)
          .filter(start -> Duration.between(start, processStarted).abs().toSeconds() < 2)
          .isPresent();
    }
  }

  /** A name for a run or a tag, if it is allowed. */
  public static String checkedName(String name) {
    if (name.isBlank()
        || name.length() > 200
        || name.equalsIgnoreCase(LATEST)
        || name.startsWith("-")
        || name.chars().anyMatch(Character::isISOControl)) {
      throw new InputException(
          InputException.quote(name)
              + " cannot be a name; use one line of up to 200 characters that does not start with a"
              + " hyphen and is not \"latest\"");
    }
    return name;
  }

  public boolean isFinished() {
    return status == State.FINISHED;
  }

  RunRecord withTags(List<String> newTags) {
    return with(status, newTags);
  }

  public RunRecord withStatus(State newStatus) {
    return with(newStatus, tags);
  }

  private RunRecord with(State newStatus, List<String> newTags) {
    return new RunRecord(
        run,
        sweep,
        newStatus,
        newTags,
        started,
        finished,
        trials,
        counts,
        reused,
        build,
        versions,
        config,
        experiments,
        inputs,
        attempt,
        files);
  }

  public RunRecord finishedWith(
      Map<String, Long> newCounts, long newReused, List<View> views, List<String> newFiles) {
    return new RunRecord(
        run,
        sweep,
        State.FINISHED,
        tags,
        started,
        Instant.now(),
        trials,
        newCounts,
        newReused,
        build,
        versions,
        config,
        views,
        inputs,
        attempt,
        newFiles);
  }
}
