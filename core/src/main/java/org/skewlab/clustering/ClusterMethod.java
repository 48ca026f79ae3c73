package org.skewlab.clustering;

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
 * Schedules clusters of nearby registers, so that one buffer can drive each.
 *
 * <p>After Saitoh, Azuma and Takahashi, "A clustering based fast clock schedule algorithm for light
 * clock-trees" (2002). The phases are: make a cluster of each rhombus of a {@link Lattice}; shorten
 * the period by moving the registers at which critical cycles enter and leave clusters ({@link
 * CycleBreaking}); send home those that can go; and schedule the clusters with the least skew.
 */
public final class ClusterMethod implements Method<ClusterMethod.Parameters> {
  /** The method's parameters. */
  record Parameters(
      @Parameter(
              byDefault = "none",
              min = "0",
              max = "1000000000",
              meaning =
                  "No register is farther than this from its cluster's centre, in µm of Manhattan"
                      + " distance. By default, what gives the first clusters 24 registers in the"
                      + " mean.")
          Optional<Double> radius,
      @Parameter(byDefault = "64", min = "1", meaning = "The most registers in a cluster.")
          int maxRegisters,
      @Parameter(
              byDefault = "1",
              min = "0",
              max = "100",
              meaning = "How many clusters each rhombus may gain.")
          int newClusters,
      @Parameter(
              byDefault = "none",
              meaning =
                  "The period to meet, with more new clusters if it needs them. By default, the"
                      + " shortest found without.")
          Optional<TargetPeriod> period,
      @Parameter(
              byDefault = "1",
              min = "0",
              max = "1000000",
              meaning =
                  "How long to search, in counted work. 0 keeps the first clusters, if they meet"
                      + " hold and the period.")
          double effort) {}

  @Override
  public String name() {
    return "cluster";
  }

  @Override
  public String summary() {
    return "Groups nearby registers into clusters that share a timing, and refines them along"
        + " critical cycles.";
  }

  @Override
  public Class<Parameters> parameters() {
    return Parameters.class;
  }

  @Override
  public SortedMap<String, String> metrics() {
    return new TreeMap<>(
        Map.of(
            "clusters", "The number of clusters.",
            "initial_clusters", "Their number before refining.",
            "initial_period",
                "The shortest period before refining; null if those clusters miss hold.",
            "min_period", "The shortest period of any schedule, without clusters.",
            "period_ratio", "clock_period over min_period; null if that is 0.",
            "moved_registers", "How many are not in their first cluster.",
            "radius", "The bound on the radius, in µm.",
            "largest_radius", "The largest radius of a cluster, in µm.",
            "largest_cluster", "The most registers in one."));
  }

  @Override
  public Set<Kind> takes() {
    return Set.of(Kind.NETLIST);
  }

  @Override
  public Set<Part> needs() {
    return Set.of(Part.LIBRARIES, Part.PLACEMENT);
  }

  @Override
  public Set<Part> supplies() {
    return Set.of(Part.SCHEDULE);
  }

  @Override
  public Result run(Design design, Parameters parameters, Budget budget) {
    return new Clustering(design, parameters, budget).run();
  }
}
