package org.skewlab.jobs.report;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.skewlab.jobs.store.Journal;
import org.skewlab.jobs.store.RunRecord;
import org.skewlab.jobs.store.Store;
import org.skewlab.jobs.trial.Status;
import org.skewlab.jobs.trial.TrialRow;

/** Made-up runs of any size, in the shapes that strain a report. */
enum LargeRun {
  /** 40 circuits, a grid of three parameters, and 10 seeds. */
  GRID(1, 40, 3, 10),
  /** Eight sampled parameters, so that no two trials share a value, and every trial on a front. */
  SAMPLED(1, 2, 8, 1),
  /** A circuit for every ten trials. */
  CIRCUITS(1, 0, 1, 2),
  /** 300 experiments of 12 parameters, with long names and messages that JSON must escape. */
  WORDY(300, 50, 12, 2);

  private static final int PARTS = 4;

  private final int experiments;
  private final int circuits;
  private final int parameters;
  private final int seeds;

  LargeRun(int experiments, int circuits, int parameters, int seeds) {
    this.experiments = experiments;
    this.circuits = circuits;
    this.parameters = parameters;
    this.seeds = seeds;
  }

  /** Commits a run, whose wirelengths are multiplied by {@code wire}. */
  void write(Store store, String run, int trials, double wire) {
    store.create();
    Journal journal = store.journal(run, "attempt");
    List<String> files =
        IntStream.range(0, PARTS)
            .parallel()
            .mapToObj(
                part -> {
                  IntStream slots =
                      IntStream.range(trials / PARTS * part, trials / PARTS * (part + 1));
                  try {
                    return journal.publish(
                        run,
                        part,
                        journal.stage(slots.mapToObj(n -> row(run, n, trials, wire)).iterator()));
                  } catch (IOException e) {
                    throw new UncheckedIOException(e);
                  }
                })
            .toList();
    RunRecord record =
        new RunRecord(
            run,
            name(),
            RunRecord.State.FINISHED,
            List.of(),
            Instant.now(),
            Instant.now(),
            trials,
            Map.of(),
            0L,
            "build",
            Map.of(),
            "",
            IntStream.range(0, experiments)
                .mapToObj(n -> new RunRecord.View(experiment(n), Map.of(), List.of(), List.of()))
                .toList(),
            new RunRecord.Inputs("", List.of(), Map.of(), List.of(), 1),
            new RunRecord.Attempt("attempt", "plan", false, false, 1, Instant.EPOCH),
            files);
    store.runs().update(run, before -> Optional.of(record));
  }

  private TrialRow row(String run, int n, int trials, double wire) {
    int count = circuits > 0 ? circuits : trials / 10;
    int circuit = n / seeds % count;
    int point = n / seeds / count;
    SplittableRandom random = new SplittableRandom(n);
    Map<String, String> params = params(point);
    double effort = this == GRID ? point % 25 / 25.0 : new SplittableRandom(point).nextDouble();
    double size = 1 + circuit % 97;
    double gain = circuit % 89 / 200.0 * effort * random.nextDouble(0.95, 1);
    Status status = n % (this == WORDY ? 3 : 101) == 1 ? Status.ERROR : Status.OK;
    boolean ok = status == Status.OK;
    return new TrialRow(
        run,
        experiment(this == WORDY ? (circuit + 50 * point) / 5 % experiments : 0),
        HexFormat.of().toHexDigits(random.nextLong()).repeat(2),
        "build",
        "c" + circuit + padding(200),
        "sha",
        "place",
        params,
        n % seeds,
        status,
        ok ? null : message(random),
        false,
        ok ? size * (1 - gain) : null,
        "ns",
        size,
        size * (1 - circuit % 89 / 180.0),
        ok ? 100L + circuit : null,
        null,
        null,
        ok ? wire * size * 1000 * (1 + effort + random.nextDouble(0.1)) : null,
        null,
        ok ? (this == SAMPLED ? 1 : random.nextDouble(1, 1.1)) / (1 - gain) : null,
        null,
        null,
        ok ? Map.of("place.moves", random.nextDouble(1e6)) : Map.of(),
        Map.of(),
        random.nextDouble(10, 12));
  }

  private Map<String, String> params(int point) {
    Map<String, String> params = new TreeMap<>(Map.of("delay_model", "library", "io", "tied"));
    SplittableRandom random = new SplittableRandom(point);
    int rest = point;
    for (int key = 0; key < parameters; key++) {
      boolean last = key == parameters - 1;
      String value =
          this == GRID || this == CIRCUITS
              ? Integer.toString(last ? rest : rest % 25)
              : random.nextInt(1_000_000_000) / 1e9 + (key == 1 ? padding(100) : "");
      params.put("place.p" + key, value);
      rest /= 25;
    }
    return params;
  }

  private String experiment(int n) {
    return "e" + n + (this == WORDY ? "語".repeat(90) : "");
  }

  private String message(SplittableRandom random) {
    if (this != WORDY) {
      return "the setup check at r" + random.nextInt(99) + " fails by " + random.nextDouble();
    }
    StringBuilder words = new StringBuilder();
    random.ints(24, 'a', 'z' + 6).forEach(c -> words.append(c > 'z' ? ' ' : (char) c));
    return words + padding(1000);
  }

  /** Text that takes six bytes a character in a page. */
  private String padding(int length) {
    return this == WORDY ? "<".repeat(length) : "";
  }
}
