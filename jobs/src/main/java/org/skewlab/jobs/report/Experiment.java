package org.skewlab.jobs.report;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.skewlab.jobs.regression.Rules;
import org.skewlab.jobs.store.RunRecord;
import org.skewlab.jobs.trial.Status;

/**
 * An experiment as the page knows it. Other parts refer to it by its place in the list.
 *
 * @param counts of each status, in order
 * @param swept the parameters that vary
 * @param fixed the others, with their values
 * @param figures what its trials measured, the most asked for first
 * @param moreFigures whether some metrics are left out
 * @param seeded whether its seed varies
 */
record Experiment(
    String name,
    String flow,
    List<Long> counts,
    List<String> swept,
    Map<String, String> fixed,
    List<String> figures,
    boolean moreFigures,
    List<String> timeUnits,
    boolean seeded)
    implements Serializable {
  private static final int MOST = 100;
  private static final int MOST_FIGURES = 64;

  /** The first experiments that have rows, in the order of the sweep file. */
  static List<Experiment> listed(RunRecord run, Census census, Rules rules) {
    return Allowance.EXPERIMENTS.first(
        Stream.concat(
                run.experiments().stream().map(RunRecord.View::name),
                census.experiments.keySet().stream())
            .distinct()
            .filter(census.experiments::containsKey)
            .limit(MOST)
            .map(name -> of(name, census.share(name), rules))
            .toList());
  }

  static List<String> names(List<Experiment> experiments) {
    return experiments.stream().map(Experiment::name).toList();
  }

  private static Experiment of(String name, Census.Share share, Rules rules) {
    Map<String, String> fixed = new TreeMap<>();
    share.parameters.forEach(
        (key, values) -> {
          if (!values.varies()) {
            fixed.put(key, Allowance.name(values.sorted().get(0)));
          }
        });
    Stream<String> metrics =
        share.figures.keySet().stream()
            .filter(Figures::isMetric)
            .sorted(
                Comparator.comparing((String metric) -> !rules.figures().containsKey(metric))
                    .thenComparing(Comparator.naturalOrder()));
    return new Experiment(
        name,
        Allowance.name(share.flow),
        Arrays.stream(Status.values()).map(share::count).toList(),
        share.swept(),
        fixed,
        Stream.concat(Figures.COLUMNS.stream().filter(share.figures::containsKey), metrics)
            .limit(MOST_FIGURES)
            .toList(),
        share.figures.size() > MOST_FIGURES,
        List.copyOf(share.timeUnits),
        share.seeds.varies());
  }
}
