package org.skewlab.jobs.report;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The spread of each of an experiment's figures. Trials arrive setting by setting. */
final class Seeds implements Serializable {
  private static final long serialVersionUID = 1;
  private static final int MOST_SERIES = 400;

  /** One figure's spread, for the page; see {@link Spread}. */
  record Series(
      int experiment,
      String figure,
      long settings,
      long varying,
      double meanWidth,
      List<Spread.Box> widest) {}

  private final Experiment experiment;
  private final List<Spread> spreads;
  private final transient List<DoubleArrayList> current;

  Seeds(Experiment experiment) {
    this.experiment = experiment;
    int figures = experiment.seeded() ? experiment.figures().size() : 0;
    spreads = Stream.generate(Spread::new).limit(figures).toList();
    current = Stream.generate(DoubleArrayList::new).limit(figures).toList();
  }

  void add(Point trial) {
    for (int figure = 0; figure < current.size(); figure++) {
      if (Double.isFinite(trial.figures()[figure])) {
        current.get(figure).add(trial.figures()[figure]);
      }
    }
  }

  /** Ends the setting whose last trial this was. */
  void endSetting(Point last) {
    for (int figure = 0; figure < current.size(); figure++) {
      spreads
          .get(figure)
          .add(last.circuit(), () -> label(last), current.get(figure).toDoubleArray());
      current.get(figure).clear();
    }
  }

  Seeds merge(Seeds other) {
    for (int figure = 0; figure < spreads.size(); figure++) {
      spreads.get(figure).merge(other.spreads.get(figure));
    }
    return this;
  }

  /** The experiments' figures that have several seeds, with as many boxes as the page can hold. */
  static List<Series> series(List<Seeds> experiments) {
    List<Series> all = new ArrayList<>();
    long seeded = experiments.stream().filter(seeds -> seeds.experiment.seeded()).count();
    for (int index = 0; index < experiments.size(); index++) {
      experiments
          .get(index)
          .seriesOf(index)
          .limit(MOST_SERIES / Math.max(1, seeded))
          .forEach(all::add);
    }
    List<List<Spread.Box>> boxes =
        Allowance.SPREADS.shared(all.stream().map(Series::widest).toList(), Allowance::first);
    return IntStream.range(0, all.size())
        .mapToObj(
            index -> {
              Series one = all.get(index);
              return new Series(
                  one.experiment,
                  one.figure,
                  one.settings,
                  one.varying,
                  one.meanWidth,
                  boxes.get(index));
            })
        .toList();
  }

  /** The period ratio is left out, since it spreads just as the period does. */
  private Stream<Series> seriesOf(int index) {
    return IntStream.range(0, spreads.size())
        .mapToObj(
            figure -> {
              Spread spread = spreads.get(figure);
              return new Series(
                  index,
                  Allowance.name(experiment.figures().get(figure)),
                  spread.settings(),
                  spread.varying(),
                  spread.meanWidth(),
                  spread.widest());
            })
        .filter(series -> series.settings > 0 && !series.figure.equals(Figures.RATIO));
  }

  private String label(Point trial) {
    return Allowance.message(
        IntStream.range(0, trial.setting().size())
            .mapToObj(key -> experiment.swept().get(key) + "=" + trial.setting().get(key))
            .collect(Collectors.joining(" ")));
  }
}
