package org.skewlab.jobs.regression;

import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;

/**
 * One thing that got worse.
 *
 * @param subject the circuit and its parameters, or the whole suite
 * @param size how much worse, to order findings of one kind
 * @param trialId the trial that shows it best
 */
public record Finding(
    Kind kind,
    String experiment,
    String subject,
    String description,
    double size,
    Optional<String> trialId) {
  /** The kinds of finding, gravest first. */
  public enum Kind {
    /** The runs cannot be compared. */
    INCOMPLETE,
    STATUS,
    MISSING,
    OPTIMUM,
    QUALITY,
    RUN_TIME;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT).replace('_', ' ');
    }
  }

  /** The subject of a finding about an experiment's geometric mean. */
  public static final String SUITE = "(suite)";

  static final Comparator<Finding> WORST_FIRST =
      Comparator.comparing(Finding::kind)
          .thenComparing(Comparator.comparingDouble(Finding::size).reversed());
}
