package org.skewlab.jobs.testing;

import com.google.ortools.Loader;
import com.google.ortools.linearsolver.MPSolver;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import org.skewlab.design.Design;
import org.skewlab.design.Schedule;
import org.skewlab.exact.Rational;
import org.skewlab.method.Budget;
import org.skewlab.method.Method;
import org.skewlab.method.Parameter;
import org.skewlab.method.Result;

/** A method that behaves as badly as it is told to, and logs each trial that it completes. */
public final class ProbeMethod implements Method<ProbeMethod.Parameters> {
  /** What the method does. */
  public enum Behaviour {
    WELL,
    /** Runs for ever, but checks its deadline. */
    DAWDLE,
    /** Runs for ever, and never checks its deadline. */
    SPIN,
    /** Spins, and also swallows attempts to stop its thread. */
    STUBBORN,
    HOG,
    HALT,
    EXIT,
    THROW,
    /** Claims a period that the circuit cannot meet. */
    CHEAT,
    /** Solves a linear program in native code. */
    SOLVE,
    /** Is slow the first time only, as on a sick machine. */
    STRAGGLE
  }

  /** The method's parameters. */
  public record Parameters(
      @Parameter(byDefault = "well", meaning = "What to do.") Behaviour behaviour,
      @Parameter(byDefault = "none", meaning = "The only seed that misbehaves.")
          Optional<Long> only,
      @Parameter(byDefault = "0", min = "0", meaning = "How long to work.") double millis,
      @Parameter(byDefault = "none", meaning = "A folder for the log and for signals.")
          Optional<String> folder,
      @Parameter(byDefault = "none", meaning = "Once this many are logged, waits for the file go.")
          Optional<Integer> pause) {}

  @Override
  public String name() {
    return "probe";
  }

  @Override
  public String summary() {
    return "Misbehaves.";
  }

  @Override
  public Class<Parameters> parameters() {
    return Parameters.class;
  }

  @Override
  public Result run(Design design, Parameters parameters, Budget budget) {
    Optional<Path> folder = parameters.folder().map(Path::of);
    while (parameters.pause().isPresent()
        && lines(folder.orElseThrow().resolve("done")).size() >= parameters.pause().get()
        && !Files.exists(folder.get().resolve("go"))) {
      LockSupport.parkNanos(50_000_000);
      budget.checkDeadline();
    }
    long end = System.nanoTime() + (long) (1e6 * parameters.millis());
    while (System.nanoTime() < end) {
      Thread.onSpinWait();
    }
    Result result = Result.solved(design).withMetrics(Map.of("twice", 2.0 * budget.seed()));
    if (parameters.behaviour() != Behaviour.WELL
        && parameters.only().orElse(budget.seed()) == budget.seed()) {
      folder.ifPresent(log -> append(log.resolve("misdeeds"), budget.seed()));
      result = misbehave(parameters, design, budget).orElse(result);
    }
    folder.ifPresent(log -> append(log.resolve("done"), budget.seed()));
    return result;
  }

  private static Optional<Result> misbehave(Parameters parameters, Design design, Budget budget) {
    List<long[]> hoard = new ArrayList<>();
    long start = System.nanoTime();
    while (true) {
      switch (parameters.behaviour()) {
        case DAWDLE -> budget.checkDeadline();
        case HOG -> hoard.add(new long[8 << 20]);
        case HALT -> Runtime.getRuntime().halt(134);
        case EXIT -> System.exit(0);
        case THROW -> throw new IllegalStateException("as asked");
        case STUBBORN -> endure();
        case CHEAT -> {
          return Optional.of(
              Result.optimal(
                  design.withSchedule(
                      Schedule.of(Rational.ZERO, 1, new long[design.clockPoints().count()]))));
        }
        case SOLVE -> {
          return Optional.of(
              Result.solved(design).withMetrics(Map.of("optimum", Solver.optimum())));
        }
        case STRAGGLE -> {
          if (lines(Path.of(parameters.folder().orElseThrow(), "misdeeds")).size() > 1
              || System.nanoTime() - start > 100e9) {
            return Optional.empty();
          }
          LockSupport.parkNanos(50_000_000);
        }
        default -> Thread.onSpinWait();
      }
    }
  }

  private static void endure() {
    try {
      Thread.sleep(Long.MAX_VALUE);
    } catch (InterruptedException | Error e) {
      Thread.onSpinWait();
    }
  }

  /** The lines of a log that may not exist yet. */
  public static List<String> lines(Path log) {
    try {
      return Files.exists(log) ? Files.readAllLines(log) : List.of();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static void append(Path log, long seed) {
    try {
      Files.writeString(log, seed + "\n", StandardOpenOption.CREATE, StandardOpenOption.APPEND);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static final class Solver {
    /** The most that 2x can be when x is at most 3.5. */
    static double optimum() {
      Loader.loadNativeLibraries();
      MPSolver lp = MPSolver.createSolver("GLOP");
      lp.objective().setCoefficient(lp.makeNumVar(0, 3.5, "x"), 2);
      lp.objective().setMaximization();
      lp.solve();
      return lp.objective().value();
    }
  }
}
