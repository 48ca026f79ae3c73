package org.skewlab.jobs.cli;

import java.io.PrintWriter;
import java.math.BigDecimal;
import java.math.MathContext;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.skewlab.jobs.run.DryRun;
import org.skewlab.jobs.run.SweepRun;
import org.skewlab.jobs.run.Tally;
import org.skewlab.jobs.sql.SqlText;
import org.skewlab.jobs.store.RunRecord;
import org.skewlab.jobs.sweep.Durations;
import org.skewlab.jobs.sweep.Plan;
import org.skewlab.jobs.trial.Status;

/** What {@code run} prints at its end. */
final class RunSummary {
  private static final int FAILURES_SHOWN = 10;
  private static final MathContext ROUGH = new MathContext(4);

  private RunSummary() {}

  static void printForecast(DryRun.Forecast forecast, Plan plan, Terminal terminal) {
    List<DryRun.Reason> reasons =
        Arrays.stream(DryRun.Reason.values())
            .filter(
                reason ->
                    forecast.trials().values().stream()
                        .anyMatch(counts -> counts.containsKey(reason)))
            .toList();
    TextTable table =
        new TextTable(
            Stream.concat(
                    Stream.of("experiment", "trials"),
                    reasons.stream()
                        .map(reason -> reason.name().toLowerCase(Locale.ROOT).replace('_', ' ')))
                .toList());
    forecast
        .trials()
        .forEach(
            (experiment, counts) -> {
              List<Object> row =
                  new ArrayList<>(
                      List.of(
                          experiment, counts.values().stream().mapToLong(Long::longValue).sum()));
              reasons.forEach(reason -> row.add(counts.getOrDefault(reason, 0L)));
              table.add(row.toArray());
            });
    table.print(terminal.out());
    long reused =
        forecast.trials().values().stream()
            .mapToLong(counts -> counts.getOrDefault(DryRun.Reason.REUSED, 0L))
            .sum();
    terminal
        .out()
        .printf(
            Locale.ROOT,
            "%nRun %s would have %d trials on %d circuits, and run %d of them.%n",
            forecast.run(),
            plan.size(),
            plan.circuits().size(),
            plan.size() - reused);
  }

  static void print(
      SweepRun.Finished finished, Duration took, StoreOption store, Terminal terminal) {
    RunRecord run = finished.record();
    Tally tally = finished.tally();
    tally.warnings().forEach(terminal::warn);
    PrintWriter out = terminal.out();
    out.printf(
        Locale.ROOT,
        "Run %s finished in %s: %d trials, %d of them reused.%n%n",
        run.run(),
        Durations.format(took),
        run.trials(),
        run.reused());
    experiments(run, tally).print(out);
    String thisRun = "run = " + SqlText.literal(run.run());
    String query =
        "select circuit, min(clock_period / nullif(zero_skew_period, 0)) as ratio from trials where"
            + " "
            + thisRun
            + " group by circuit order by ratio";
    if (!tally.failures().isEmpty()) {
      out.println("\nFailures:");
      tally.failures().entrySet().stream()
          .limit(FAILURES_SHOWN)
          .forEach(
              cause ->
                  out.println(
                      "  "
                          + Values.readable(cause.getKey())
                          + (cause.getValue() > 1 ? " (" + cause.getValue() + " trials)" : "")));
      query =
          "select circuit, status, message, count(*) from trials where "
              + thisRun
              + " and status not in ('ok', 'infeasible') group by all";
    }
    String command = System.getProperty("skewlab.command", "skewlab");
    out.println("\nTry next:");
    out.println("  " + command + " report " + Terminal.shell(run.run()) + store.repeated());
    out.println(
        "  "
            + command
            + " sql \""
            + query.replaceAll("[\"$`\\\\]", "\\\\$0")
            + "\""
            + store.repeated());
  }

  private static TextTable experiments(RunRecord run, Tally tally) {
    List<String> names = run.experiments().stream().map(RunRecord.View::name).toList();
    List<Status> statuses =
        Arrays.stream(Status.values())
            .filter(status -> status == Status.OK || tally.count(status) > 0)
            .toList();
    List<String> figures =
        Stream.of(Tally.PERIOD_RATIO, "registers", "wirelength", "clock wire", "power")
            .filter(
                figure -> names.stream().anyMatch(name -> tally.of(name).mean(figure).isPresent()))
            .toList();
    TextTable table =
        new TextTable(
            Stream.of(List.of("experiment"), statuses, figures, List.of("best"))
                .flatMap(List::stream)
                .map(Object::toString)
                .toList());
    for (String name : names) {
      Tally.Share share = tally.of(name);
      List<Object> row = new ArrayList<>(List.of(name));
      statuses.forEach(status -> row.add(share.count(status)));
      figures.forEach(
          figure ->
              row.add(
                  share.mean(figure).isPresent() ? rough(share.mean(figure).getAsDouble()) : ""));
      row.add(
          share
              .best()
              .map(best -> Values.readable(rough(best.getValue())) + " on " + best.getKey())
              .orElse(""));
      table.add(row.toArray());
    }
    return table;
  }

  private static Double rough(double value) {
    return BigDecimal.valueOf(value).round(ROUGH).doubleValue();
  }
}
