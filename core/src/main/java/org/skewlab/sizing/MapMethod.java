package org.skewlab.sizing;

import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import org.skewlab.design.Design;
import org.skewlab.method.Budget;
import org.skewlab.method.Method;
import org.skewlab.method.Parameter;
import org.skewlab.method.Result;
import org.skewlab.method.TargetPeriod;

/**
 * Chooses a library for each gate and flip-flop together with the clock schedule.
 *
 * <p>After Kawaguchi and Kohira, "Technology mapping method for low power consumption and high
 * performance in general-synchronous framework". The phases are: settle the period; a {@link
 * Descent} to cheap cells; {@link Probing} and a {@link DualBound} to prove how cheap any can be;
 * for {@code ilp}, the {@link ExactMapping}; and real timing.
 */
public final class MapMethod implements Method<MapMethod.Parameters> {
  /** How the cells are chosen. */
  enum Algorithm {
    BEST,
    ILP
  }

  /** The method's parameters. */
  record Parameters(
      @Parameter(
              byDefault = "best",
              meaning =
                  "best: relax, round and improve, at any size. ilp: go on to the paper's integer"
                      + " programs, which prove the optimum of small circuits.")
          Algorithm algorithm,
      @Parameter(
              byDefault = "minimum",
              meaning =
                  "The period to meet. minimum is that of the fastest library alone, or see"
                      + " map.shorten. zero-skew and lower-bound are those of the design as given.")
          TargetPeriod period,
      @Parameter(
              byDefault = "none",
              meaning =
                  "Whether minimum is the least period of any mapping, as in the paper's first"
                      + " program. By default it is for ilp, and not for best.")
          Optional<Boolean> shorten,
      @Parameter(
              byDefault = "none",
              meaning =
                  "Whether cells may change their drive strength too. By default they may if most"
                      + " have no twin in another library.")
          Optional<Boolean> sizes,
      @Parameter(
              byDefault = "none",
              meaning =
                  "What a cell of each library costs, such as generic-lvt=3,*=1. The sum is then"
                      + " minimised in place of the power.")
          Optional<String> weights,
      @Parameter(
              byDefault = "1",
              min = "0",
              max = "1000",
              meaning =
                  "How long to search, in counted work, so that the machine's speed changes no"
                      + " result.")
          double effort) {}

  @Override
  public String name() {
    return "map";
  }

  @Override
  public String summary() {
    return "Chooses each cell's library together with the clock schedule, for the least power at a"
        + " period.";
  }

  @Override
  public Class<Parameters> parameters() {
    return Parameters.class;
  }

  @Override
  public SortedMap<String, String> metrics() {
    return new TreeMap<>(
        Map.of(
            "cost", "What was minimised: the power in mW, or the sum of the weights.",
            "bound", "A cost that no mapping beats at clock_period.",
            "gap", "The cost less the bound, as a share of the cost.",
            "period_bound", "A period that no mapping beats.",
            "fastest_period",
                "The minimum period with every cell from its fastest library; null if there is"
                    + " none.",
            "fastest_power", "The power of those cells at clock_period, in mW.",
            "swapped", "How many instances have another cell than they came with.",
            "programs", "For ilp: how many integer programs were solved."));
  }

  @Override
  public Set<Kind> takes() {
    return Set.of(Kind.NETLIST);
  }

  @Override
  public Set<Part> needs() {
    return Set.of(Part.LIBRARIES);
  }

  @Override
  public Set<Part> supplies() {
    return Set.of(Part.SCHEDULE);
  }

  @Override
  public Result run(Design design, Parameters parameters, Budget budget) {
    return new Mapping(design, parameters, budget).run();
  }
}
