package org.skewlab.jobs.testing;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.apache.hadoop.conf.Configuration;
import org.skewlab.jobs.store.Journal;
import org.skewlab.jobs.store.JournalWriter;
import org.skewlab.jobs.store.RunRecord;
import org.skewlab.jobs.store.Store;
import org.skewlab.jobs.trial.Status;
import org.skewlab.jobs.trial.TrialRow;

/** A store of rows that a test has chosen, so that it knows the answer to a query. */
public final class MadeUpStore {
  /** A row to be filled in. */
  public static final class Draft {
    public String experiment = "e";
    public String circuit = "c";
    public final Map<String, String> params = new TreeMap<>(Map.of("delay_model", "library"));
    public final Map<String, Double> metrics = new TreeMap<>();
    public long seed = 1;
    public Status status = Status.OK;
    public String unit = "ns";
    public Double period = 1.0;
    public Double wirelength;
    public Long registers;
    public Long gates = 1L;
    public String flow = "schedule";
    public Double power;
  }

  /** Every circuit's zero-skew period. */
  public static final double ZERO_SKEW = 10;

  private final Store store;
  private int ids;
  private int runs;

  public MadeUpStore(Path folder) {
    store = Store.at(folder.toString(), new Configuration());
    store.create();
  }

  public Store store() {
    return store;
  }

  public TrialRow row(String run, Consumer<Draft> fill) {
    Draft row = new Draft();
    fill.accept(row);
    return new TrialRow(
        run,
        row.experiment,
        "%016d".formatted(++ids),
        "build",
        row.circuit,
        "sha",
        row.flow,
        row.params,
        row.seed,
        row.status,
        null,
        null,
        row.period,
        row.unit,
        ZERO_SKEW,
        1.0,
        row.registers,
        row.gates,
        null,
        row.wirelength,
        null,
        row.power,
        null,
        null,
        row.metrics,
        Map.of(),
        1.0);
  }

  /** Leaves rows in the journal of a run that is in progress. */
  public void start(List<TrialRow> rows) throws IOException {
    String run = rows.get(0).run();
    store.runs().update(run, before -> Optional.of(running(rows)));
    try (JournalWriter writer = store.journal(run, "attempt").writer()) {
      for (int slot = 0; slot < rows.size(); slot++) {
        writer.add(slot, rows.get(slot));
      }
    }
  }

  /** Commits rows as the newest run of one sweep, in place of any run of their name. */
  public RunRecord finish(List<TrialRow> rows) {
    String run = rows.get(0).run();
    Journal journal = store.journal(run, "attempt");
    try {
      RunRecord record =
          running(rows)
              .finishedWith(
                  rows.stream()
                      .collect(
                          Collectors.groupingBy(
                              row -> row.status().toString(), Collectors.counting())),
                  0,
                  views(rows),
                  List.of(journal.publish(run, 0, journal.stage(rows.iterator()))));
      store.runs().update(run, before -> Optional.of(record));
      store.tidy(record);
      return record;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private RunRecord running(List<TrialRow> rows) {
    return new RunRecord(
        rows.get(0).run(),
        "sweep",
        RunRecord.State.RUNNING,
        List.of(),
        Instant.ofEpochSecond(++runs),
        null,
        rows.size(),
        Map.of(),
        null,
        "build",
        Map.of(),
        "",
        views(rows),
        new RunRecord.Inputs("", List.of(), Map.of(), List.of(), 1),
        new RunRecord.Attempt("attempt", "plan", false, false, 1, Instant.EPOCH),
        List.of());
  }

  /** The first row of each experiment stands for all. */
  private static List<RunRecord.View> views(List<TrialRow> rows) {
    Map<String, RunRecord.View> views = new TreeMap<>();
    for (TrialRow row : rows) {
      views.computeIfAbsent(
          row.experiment(),
          name ->
              new RunRecord.View(
                  name,
                  row.params().keySet().stream()
                      .collect(Collectors.toMap(key -> key, key -> "string")),
                  List.copyOf(new TreeSet<>(row.metrics().keySet())),
                  List.of()));
    }
    return List.copyOf(views.values());
  }
}
