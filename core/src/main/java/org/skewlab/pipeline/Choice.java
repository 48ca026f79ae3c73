package org.skewlab.pipeline;

import java.util.BitSet;
import java.util.Map;
import java.util.Optional;
import org.skewlab.design.Design;
import org.skewlab.method.Budget;
import org.skewlab.method.Result;
import org.skewlab.padding.PadMethod;

/**
 * A design that meets the goal.
 *
 * @param saved the removed registers' area, less the pads'
 */
record Choice(BitSet removed, Design design, double saved, double insertedDelay, double padSites) {
  /** The pipeline without these registers, padded if that is allowed and needed. */
  static Optional<Choice> of(
      Pipeline pipeline, BitSet removed, Goal goal, boolean padding, Budget budget) {
    Design trimmed = pipeline.without(removed).design();
    double area = pipeline.area(removed);
    if (goal.violations(trimmed, budget).isEmpty()) {
      return Optional.of(new Choice(removed, trimmed, area, 0, 0));
    } else if (!padding) {
      return Optional.empty();
    }
    Result padded =
        new PadMethod()
            .run(
                trimmed,
                Map.of("period", goal.period().toString(), "period_range", goal.range().toString()),
                budget);
    return padded
        .design()
        .filter(design -> design.schedule().orElseThrow().period().equals(goal.period()))
        .map(
            design ->
                new Choice(
                    removed,
                    design,
                    area - pipeline.padArea(padded),
                    padded.metrics().getOrDefault("inserted_delay", 0.0),
                    padded.metrics().getOrDefault("sites", 0.0)));
  }

  /** The one that saves more, or else the first. */
  static Optional<Choice> better(Optional<Choice> first, Optional<Choice> second) {
    return first.isEmpty()
            || (second.isPresent() && second.get().saved() > first.get().saved() + 1e-9)
        ? second
        : first;
  }
}
