package org.skewlab.pipeline;

import java.time.Duration;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.LongStream;
import org.skewlab.design.DelayModel;
import org.skewlab.design.Design;
import org.skewlab.design.IoTiming;
import org.skewlab.design.Schedule;
import org.skewlab.method.Budget;
import org.skewlab.method.Result;
import org.skewlab.method.TargetPeriod;
import org.skewlab.netlist.CellNetlist;
import org.skewlab.netlist.Netlist;
import org.skewlab.padding.FullProgram;
import org.skewlab.pipeline.TrimPipelineMethod.Algorithm;
import org.skewlab.testing.Cells;
import org.skewlab.testing.Schedules;
import org.skewlab.testing.Settings;

/** Runs the method for tests, with the checker, and tries every choice of registers against it. */
final class Trims {
  static final double REGISTER_AREA = 6;

  private Trims() {}

  /** The gates under an abstract delay model, or bound to generic-svt. */
  static Design design(Netlist netlist, DelayModel model) {
    return Design.of(
        model == DelayModel.LIBRARY ? CellNetlist.bind(netlist, Cells.SVT) : netlist,
        model,
        IoTiming.TIED);
  }

  static Result run(
      Design design, String period, String range, Algorithm algorithm, boolean padding) {
    return Settings.run(
        new TrimPipelineMethod(),
        design,
        new TrimPipelineMethod.Parameters(
            TargetPeriod.parse(period),
            TargetPeriod.parse(range),
            algorithm,
            padding,
            REGISTER_AREA,
            1,
            64),
        Budget.of(Duration.ofSeconds(60), 1));
  }

  static double saved(Result result) {
    return result.metrics().getOrDefault("saved_area", Double.NEGATIVE_INFINITY);
  }

  static Goal goalOf(Result result) {
    Schedule schedule = Schedules.of(result);
    return new Goal(schedule.period(), schedule.tolerance().periodRange());
  }

  /** The most area that any choice saves: pads by the full linear program, or none at all. */
  static double exhaustive(Design design, Goal goal, boolean padding) {
    Pipeline pipeline =
        design.circuit() instanceof Netlist
            ? new GatePipeline(design, REGISTER_AREA)
            : new CellPipeline(design);
    List<BitSet> choices =
        LongStream.range(0, 1L << pipeline.count())
            .mapToObj(bits -> BitSet.valueOf(new long[] {bits}))
            .sorted(Comparator.comparingDouble(choice -> -pipeline.area(choice)))
            .toList();
    double best = Double.NEGATIVE_INFINITY;
    for (int i = 0; i < choices.size() && pipeline.area(choices.get(i)) > best; i++) {
      Design trimmed = pipeline.without(choices.get(i)).design();
      OptionalDouble pads =
          padding
              ? FullProgram.optimum(trimmed, goal.period().toDouble(), goal.range().toDouble())
              : works(trimmed, goal) ? OptionalDouble.of(0) : OptionalDouble.empty();
      if (pads.isPresent()) {
        best = Math.max(best, pipeline.area(choices.get(i)) - pads.getAsDouble());
      }
    }
    return best;
  }

  private static boolean works(Design design, Goal goal) {
    return Schedules.at(design, goal.period().toString(), "skew", goal.tolerance())
        .design()
        .isPresent();
  }
}
