package org.skewlab.jobs.sweep;

import java.io.Serializable;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.skewlab.input.InputException;
import org.skewlab.jobs.trial.CircuitInput;
import org.skewlab.jobs.trial.FileRef;
import org.skewlab.jobs.trial.Trial;

/**
 * Every trial of a sweep, each decoded from its slot number so that the grid is never held.
 *
 * <p>Slots run through the circuits from the largest to the smallest. Within a circuit they visit
 * its trials in a golden-ratio stride, so that any run of slots is a fair sample of the grid and
 * costs about the same however much the parameters change a trial's cost.
 */
public final class Plan implements Serializable {
  static final int MOST_TRIALS = 1_000_000_000;

  private static final long serialVersionUID = 1;

  /** What every trial costs, in bytes of circuit that would cost as much. */
  private static final long FIXED_COST = 2000;

  /** A trial, and the experiment that it belongs to. */
  public record Planned(String experiment, Trial trial) {}

  /** The experiments that one circuit takes part in, and the stride through all their points. */
  private record Share(List<Experiment> experiments, int points, long stride)
      implements Serializable {
    static Share of(List<Experiment> experiments) {
      int points = experiments.stream().mapToInt(Experiment::points).sum();
      BigInteger step = BigInteger.valueOf(Math.round(points * 0.6180339887));
      while (!step.gcd(BigInteger.valueOf(points)).equals(BigInteger.ONE)) {
        step = step.add(BigInteger.ONE);
      }
      return new Share(List.copyOf(experiments), points, step.longValue());
    }

    int placeOf(int offset) {
      return (int) (offset * stride % points);
    }
  }

  private final List<CircuitInput> circuits;
  private final List<Experiment> experiments;
  private final Map<String, FileRef> libraries;
  private final List<Share> shares = new ArrayList<>();
  private final int[] slotsBefore;
  private final double[] costBefore;

  Plan(List<Experiment> experiments, Map<String, FileRef> libraries) {
    this.experiments = List.copyOf(experiments);
    this.libraries = Map.copyOf(libraries);
    Map<CircuitInput, List<Experiment>> taking = new LinkedHashMap<>();
    BigInteger trials = BigInteger.ZERO;
    for (Experiment experiment : experiments) {
      trials =
          trials.add(BigInteger.valueOf((long) experiment.points() * experiment.circuits().size()));
      for (CircuitInput circuit : experiment.circuits()) {
        taking.computeIfAbsent(circuit, first -> new ArrayList<>()).add(experiment);
      }
    }
    if (trials.compareTo(BigInteger.valueOf(MOST_TRIALS)) > 0) {
      throw new InputException(tooMany(trials));
    }
    circuits =
        taking.keySet().stream().sorted(Comparator.comparingLong(Plan::costOf).reversed()).toList();
    slotsBefore = new int[circuits.size() + 1];
    costBefore = new double[circuits.size() + 1];
    for (int i = 0; i < circuits.size(); i++) {
      Share share = Share.of(Objects.requireNonNull(taking.get(circuits.get(i))));
      shares.add(share);
      slotsBefore[i + 1] = slotsBefore[i] + share.points();
      costBefore[i + 1] = costBefore[i] + (double) costOf(circuits.get(i)) * share.points();
    }
  }

  static String tooMany(BigInteger trials) {
    return String.format(
        Locale.ROOT,
        "%,d trials are past the limit of %,d a run; take larger steps, or a sample",
        trials,
        MOST_TRIALS);
  }

  private static long costOf(CircuitInput circuit) {
    FileRef netlist = circuit.netlist();
    return FIXED_COST + netlist.size() * (netlist.name().endsWith(".gz") ? 5 : 1);
  }

  public int size() {
    return slotsBefore[circuits.size()];
  }

  public List<CircuitInput> circuits() {
    return circuits;
  }

  public List<Experiment> experiments() {
    return experiments;
  }

  /** The library files, by the names that the sweep file uses. */
  public Map<String, FileRef> libraries() {
    return libraries;
  }

  /** Where a slot's trial comes among its circuit's, in the order of the sweep file. */
  public int placeOf(int slot) {
    int circuit = circuitOf(slot);
    return shares.get(circuit).placeOf(slot - slotsBefore[circuit]);
  }

  public Planned at(int slot) {
    int circuit = circuitOf(slot);
    List<Experiment> taken = shares.get(circuit).experiments();
    int point = placeOf(slot);
    int index = 0;
    while (point >= taken.get(index).points()) {
      point -= taken.get(index++).points();
    }
    Experiment experiment = taken.get(index);
    return new Planned(
        experiment.name(), experiment.trial(circuits.get(circuit), point, libraries));
  }

  /** The estimated cost of all slots below this one. */
  public double costBefore(int slot) {
    int circuit = circuitOf(slot);
    return costBefore[circuit]
        + (slot == size()
            ? 0
            : (double) costOf(circuits.get(circuit)) * (slot - slotsBefore[circuit]));
  }

  private int circuitOf(int slot) {
    int found = Arrays.binarySearch(slotsBefore, slot);
    return found >= 0 ? found : -found - 2;
  }
}
