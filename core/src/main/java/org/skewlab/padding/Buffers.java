package org.skewlab.padding;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.skewlab.input.InputException;
import org.skewlab.library.Cell;
import org.skewlab.library.Corner;
import org.skewlab.library.Libraries;
import org.skewlab.sta.TimedCells;

/**
 * The chains of cells that a library offers as pads, found by function. Long pads repeat the buffer
 * with the most delay for its area, and the smallest buffer makes up the rest. A library without
 * buffers gives pairs of inverters.
 */
final class Buffers {
  /**
   * Cells in series.
   *
   * @param delay the least over corners and directions, when the last cell drives its like
   */
  record Chain(List<Cell> cells, double delay, double area) {
    static final Chain EMPTY = new Chain(List.of(), 0, 0);

    Chain then(Chain next, int copies) {
      List<Cell> joined = new ArrayList<>(cells);
      Collections.nCopies(copies, next.cells).forEach(joined::addAll);
      return new Chain(joined, delay + copies * next.delay, area + copies * next.area);
    }
  }

  /** Pads that differ by less than this share of the smallest are the same. */
  private static final double ROUNDING = 1e-4;

  private static final int MOST_SMALL_BUFFERS = 64;

  /** How much more area for its delay than the smallest buffer a steadier stage may take. */
  private static final double MOST_WASTE = 2;

  private static final double CLEAR_GAIN = 0.9;

  private final TimedCells cells;
  private final List<Corner> corners;
  private final Chain smallest;
  private final Chain slowest;

  /** The chains shorter than {@link #slowest}, by rising delay from 0. */
  private final List<Chain> rests = new ArrayList<>();

  Buffers(TimedCells cells) {
    this(cells, List.of());
  }

  /** Chains of these stages or, if none is given, of all that the library has. */
  private Buffers(TimedCells cells, List<Chain> given) {
    this.cells = cells;
    corners = cells.netlist().libraries().corners();
    List<Chain> stages = given.isEmpty() ? stages(true) : given;
    stages = stages.isEmpty() ? stages(false) : stages;
    if (stages.isEmpty()) {
      throw new InputException(
          "the libraries have no usable buffer or inverter to pad with; if the library spans"
              + " several files, list them all");
    }
    smallest =
        Collections.min(
            stages, Comparator.comparingDouble(Chain::area).thenComparing(Chain::delay));
    List<Chain> thrifty =
        stages.stream()
            .filter(each -> each.area() * smallest.delay() <= smallest.area() * each.delay())
            .toList();
    slowest =
        Collections.min(thrifty, Comparator.comparingDouble(each -> each.area() / each.delay()));
    List<Chain> all = new ArrayList<>(List.of(Chain.EMPTY));
    for (int copies = 0; copies < MOST_SMALL_BUFFERS; copies++) {
      for (Chain stage : thrifty) {
        if (stage.delay() + copies * smallest.delay() < slowest.delay() - tolerance()) {
          all.add(stage.then(smallest, copies));
        }
      }
    }
    all.stream()
        .filter(chain -> all.stream().noneMatch(other -> replaces(other, chain)))
        .sorted(Comparator.comparingDouble(Chain::delay))
        .forEach(rests::add);
  }

  double tolerance() {
    return ROUNDING * smallest.delay();
  }

  /** The stage that long chains repeat. */
  Chain slowest() {
    return slowest;
  }

  /** The delay of the smallest pad. */
  double least() {
    return smallest.delay();
  }

  /** A pad's longest delay over its shortest. */
  double spread() {
    return Math.max(spread(smallest), spread(slowest));
  }

  /**
   * Chains of the one stage whose delay varies least, such as a pair of inverters; empty unless
   * that is a clear gain.
   */
  Optional<Buffers> steadier() {
    return Stream.concat(stages(true).stream(), stages(false).stream())
        .filter(
            stage ->
                stage.area() * smallest.delay() <= MOST_WASTE * smallest.area() * stage.delay())
        .min(Comparator.comparingDouble(this::spread))
        .filter(stage -> spread(stage) - 1 < CLEAR_GAIN * (spread() - 1))
        .map(stage -> new Buffers(cells, List.of(stage)));
  }

  /** How much slower a pad is when it drives these pins and this load in pF; at least 0. */
  double extraDelay(int pins, double load) {
    return Math.max(0, delays(smallest.cells(), load, pins).getMin() - smallest.delay());
  }

  /** The longest chain with at most this delay. */
  Chain upTo(double delay) {
    int whole = (int) (Math.max(0, delay + tolerance()) / slowest.delay());
    Chain rest = Chain.EMPTY;
    for (Chain each : rests) {
      rest = each.delay() + whole * slowest.delay() <= delay + tolerance() ? each : rest;
    }
    return rest.then(slowest, whole);
  }

  /** The shortest chain with at least this delay. */
  Chain from(double delay) {
    int whole = (int) (Math.max(0, delay) / slowest.delay());
    return rests.stream()
        .filter(each -> each.delay() + whole * slowest.delay() >= delay - tolerance())
        .findFirst()
        .orElse(slowest)
        .then(slowest, whole);
  }

  /** Whether one chain does another's work with less area, and is not much slower. */
  private boolean replaces(Chain one, Chain other) {
    return one.area() < other.area()
        && one.delay() >= other.delay() - tolerance()
        && one.delay() < other.delay() + smallest.delay() / 2;
  }

  private double spread(Chain stage) {
    return delays(stage.cells(), ownLoad(stage.cells()), 1).getMax() / stage.delay();
  }

  private List<Chain> stages(boolean buffers) {
    List<Chain> stages = new ArrayList<>();
    Libraries libraries = cells.netlist().libraries();
    for (Cell cell : buffers ? libraries.buffers() : libraries.inverters()) {
      List<Cell> stage = Collections.nCopies(buffers ? 1 : 2, cell);
      double delay = delays(stage, ownLoad(stage), 1).getMin();
      if (delay > 0) {
        stages.add(new Chain(stage, delay, stage.size() * cell.area()));
      }
    }
    return stages;
  }

  private static double ownLoad(List<Cell> stage) {
    return stage.get(0).pins().get(stage.get(0).soleInput()).rise().min();
  }

  /** A stage's delay in each corner and direction, when it follows one of its like. */
  private DoubleSummaryStatistics delays(List<Cell> stage, double load, int pins) {
    DoubleSummaryStatistics delays = new DoubleSummaryStatistics();
    if (cells.inputs().gateDelays().isPresent()) {
      delays.accept((double) stage.stream().mapToLong(cells.inputs().gateDelays().get()).sum());
      return delays;
    }
    for (Corner corner : corners) {
      for (boolean startsFalling : new boolean[] {false, true}) {
        boolean falls = startsFalling;
        double slew = 0;
        double delay = 0;
        for (int i = -stage.size(); i < stage.size(); i++) {
          boolean last = i == stage.size() - 1;
          double driven = (last ? load : ownLoad(stage)) + corner.wireCapacitance(last ? pins : 1);
          Optional<Cell.Arc> arc = arc(corner, stage.get(0), falls);
          if (arc.isPresent()) {
            delay += i < 0 ? 0 : arc.get().delay().at(slew, driven);
            slew = arc.get().slew().at(slew, driven);
            falls = arc.get().toFalls();
          }
        }
        delays.accept(delay);
      }
    }
    return delays;
  }

  private static Optional<Cell.Arc> arc(Corner corner, Cell cell, boolean falls) {
    return corner.cell(cell.name()).orElseThrow().arcs().stream()
        .filter(arc -> arc.fromFalls() == falls)
        .findFirst();
  }
}
