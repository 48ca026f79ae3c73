package org.skewlab.sizing;

import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.skewlab.library.Cell;
import org.skewlab.library.Libraries;
import org.skewlab.library.Substitute;
import org.skewlab.netlist.CellNetlist;
import org.skewlab.sdc.Constraints;
import org.skewlab.sdc.Setting;
import org.skewlab.sdc.Target;
import org.skewlab.sta.TimedCells;

/** Which cells each instance may take. One serves all netlists of the same libraries. */
final class Offers {
  private final Libraries libraries;
  private final boolean sizes;
  private final boolean lighterOnly;
  private final IdentityHashMap<Cell, Lists> known = new IdentityHashMap<>();

  /**
   * Each starts with the cell itself.
   *
   * @param open what an instance may take
   * @param named those of them whose pins keep their names
   */
  private record Lists(
      List<Substitute> itself,
      List<Substitute> twins,
      List<Substitute> open,
      List<Substitute> named) {}

  /** With {@code sizes}, every cell of the same function; without, only the {@link #twins}. */
  Offers(Libraries libraries, boolean sizes) {
    this(libraries, sizes, false);
  }

  private Offers(Libraries libraries, boolean sizes, boolean lighterOnly) {
    this.lighterOnly = lighterOnly;
    this.libraries = libraries;
    this.sizes = sizes;
  }

  /** Only the cells that are no larger and leak no more than the one that an instance has. */
  static Offers lighter(Libraries libraries) {
    return new Offers(libraries, true, true);
  }

  /** Clock trees and gates stay as they are, and so do the names of pins that constraints use. */
  IntFunction<List<Substitute>> forDesign(TimedCells timed) {
    CellNetlist netlist = timed.netlist();
    Set<String> named =
        targets(timed.constraints(), Target.Kind.PIN)
            .map(pin -> pin.substring(0, pin.lastIndexOf('/')))
            .collect(Collectors.toSet());
    return instance -> {
      Cell cell = netlist.cell(instance);
      Lists lists = lists(cell);
      for (int pin = 0; cell.kind() != Cell.Kind.FLIP_FLOP && pin < cell.pins().size(); pin++) {
        int net = netlist.net(instance, pin);
        if (net != CellNetlist.OPEN && timed.carriesClock(net)) {
          return lists.itself;
        }
      }
      return named.contains(netlist.instanceName(instance)) ? lists.named : lists.open;
    };
  }

  /** The cell itself, and from each other library the one of its function that is most like it. */
  List<Substitute> twins(Cell cell) {
    return lists(cell).twins;
  }

  /** The names of one kind of object that constraints apply to. */
  static Stream<String> targets(Constraints constraints, Target.Kind kind) {
    return Stream.concat(
            constraints.clocks().stream().flatMap(clock -> clock.sources().stream()),
            Stream.concat(
                constraints.settings().stream().map(Setting::target),
                constraints.exceptions().stream()
                    .flatMap(
                        each ->
                            Stream.concat(
                                Stream.of(each.from(), each.to()), each.through().stream()))
                    .flatMap(List::stream)))
        .filter(target -> target.kind() == kind)
        .map(Target::name);
  }

  private Lists lists(Cell original) {
    return known.computeIfAbsent(
        original,
        cell -> {
          List<Substitute> all =
              Substitute.of(cell, libraries).stream()
                  .filter(
                      each ->
                          !lighterOnly
                              || (each.cell().area() <= cell.area()
                                  && leakage(each.cell()) <= leakage(cell)))
                  .toList();
          Map<String, Substitute> nearest = new LinkedHashMap<>();
          for (Substitute each : all) {
            nearest.merge(
                each.cell().library(),
                each,
                (first, other) ->
                    distance(cell, other.cell()) < distance(cell, first.cell()) ? other : first);
          }
          List<Substitute> twins = List.copyOf(nearest.values());
          List<Substitute> open = sizes ? all : twins;
          return new Lists(
              all.subList(0, 1),
              twins,
              open,
              open.stream().filter(each -> keepsNames(cell, each)).toList());
        });
  }

  private static boolean keepsNames(Cell cell, Substitute other) {
    return IntStream.range(0, cell.pins().size())
        .allMatch(
            pin ->
                other.aligned().get(0).pins().get(pin).name().equals(cell.pins().get(pin).name()));
  }

  /** Thresholds change a cell's speed much, its load a little, and its area hardly at all. */
  private static double distance(Cell cell, Cell other) {
    return 4 * apart(cell.area(), other.area())
        + apart(load(cell), load(other))
        + apart(resistance(cell), resistance(other)) / 4;
  }

  private static double apart(double first, double second) {
    return first == second ? 0 : Math.abs(first - second) / (Math.abs(first) + Math.abs(second));
  }

  private static double leakage(Cell cell) {
    return cell.leakages().stream()
        .mapToDouble(Cell.Leakage::power)
        .average()
        .orElse(cell.otherLeakage());
  }

  private static double load(Cell cell) {
    return cell.pins().stream()
        .filter(pin -> !pin.output())
        .mapToDouble(pin -> pin.rise().max())
        .sum();
  }

  private static double resistance(Cell cell) {
    return cell.arcs().stream()
        .mapToDouble(arc -> arc.delay().at(0, 1) - arc.delay().at(0, 0))
        .average()
        .orElse(0);
  }
}
