package org.skewlab.sta;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.skewlab.library.Cell;
import org.skewlab.library.Substitute;

/**
 * The cells that an instance may take, with their tables side by side. Instances that have the same
 * offers and the same constants on their pins share one.
 */
final class Menu {
  /** The arcs between two changes of two pins, or the checks of one change against a clock edge. */
  record Slot(int from, boolean fromFalls, int to, boolean toFalls) {
    private static final Comparator<Slot> ORDER =
        Comparator.comparingInt(Slot::to)
            .thenComparing(Slot::toFalls)
            .thenComparingInt(Slot::from)
            .thenComparing(Slot::fromFalls);
  }

  final List<Substitute> choices = new ArrayList<>();

  /** For each view, the arcs in the order of their outputs, with each choice's tables. */
  final List<SortedMap<Slot, Stage.Lookup[][]>> arcs = new ArrayList<>();

  /** By choice, and then by pin and lane. */
  final double[][] pinLoads;

  private final Constants constants;
  private final int instance;

  /** Drops the offers whose arcs or checks differ from the first's, which made the graph. */
  Menu(List<Substitute> offers, Constants constants, int instance) {
    this.constants = constants;
    this.instance = instance;
    List<Set<Slot>> shape = shape(offers.get(0));
    offers.stream().filter(offer -> shape(offer).equals(shape)).forEach(choices::add);
    int views = 2 * offers.get(0).aligned().size();
    pinLoads = new double[choices.size()][2 * views * offers.get(0).pins().size()];
    for (int view = 0; view < views; view++) {
      arcs.add(new TreeMap<>(Slot.ORDER));
      for (int choice = 0; choice < choices.size(); choice++) {
        addArcs(view, choice);
        List<Cell.Pin> pins = cell(view, choice).pins();
        for (int slot = 0; slot < 2 * pins.size(); slot++) {
          Cell.Load load = slot % 2 == 1 ? pins.get(slot / 2).fall() : pins.get(slot / 2).rise();
          pinLoads[choice][2 * (slot / 2 * views + view) + slot % 2] =
              view % 2 == 0 ? load.max() : load.min();
        }
      }
    }
  }

  /** Each choice's tables for a check; none for logic that gates a clock. */
  Stage.Lookup[][] checks(int view, Slot slot, double clockSlew) {
    Stage.Lookup[][] lookups = new Stage.Lookup[choices.size()][];
    Arrays.setAll(
        lookups,
        choice ->
            liveChecks(cell(view, choice)).stream()
                .filter(check -> check.setup() == (view % 2 == 0) && slot(check).equals(slot))
                .map(check -> new Stage.Lookup(check.time(), check.time(), clockSlew, 0))
                .toArray(Stage.Lookup[]::new));
    return lookups;
  }

  private Cell cell(int view, int choice) {
    return choices.get(choice).aligned().get(view / 2);
  }

  private void addArcs(int view, int choice) {
    constants.liveArcs(instance, cell(view, choice)).stream()
        .collect(Collectors.groupingBy(Menu::slot))
        .forEach(
            (slot, all) ->
                arcs.get(view)
                        .computeIfAbsent(slot, key -> new Stage.Lookup[choices.size()][])[choice] =
                    all.stream()
                        .map(arc -> new Stage.Lookup(arc.delay(), arc.slew(), 0, 0))
                        .toArray(Stage.Lookup[]::new));
  }

  private List<Cell.Check> liveChecks(Cell cell) {
    return cell.kind() == Cell.Kind.LOGIC ? List.of() : constants.liveChecks(instance, cell);
  }

  private List<Set<Slot>> shape(Substitute offer) {
    List<Set<Slot>> shape = new ArrayList<>();
    for (Cell cell : offer.aligned()) {
      shape.add(
          constants.liveArcs(instance, cell).stream().map(Menu::slot).collect(Collectors.toSet()));
      liveChecks(cell).stream()
          .collect(
              Collectors.partitioningBy(
                  Cell.Check::setup, Collectors.mapping(Menu::slot, Collectors.toSet())))
          .values()
          .forEach(shape::add);
    }
    return shape;
  }

  private static Slot slot(Cell.Arc arc) {
    return new Slot(arc.from(), arc.fromFalls(), arc.to(), arc.toFalls());
  }

  private static Slot slot(Cell.Check check) {
    return new Slot(check.pin(), check.falls(), Stage.NONE, check.clockFalls());
  }
}
