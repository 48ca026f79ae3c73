package org.skewlab.sizing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.skewlab.design.Design;
import org.skewlab.design.Tolerance;
import org.skewlab.exact.Rational;
import org.skewlab.library.Cell;
import org.skewlab.method.Budget;
import org.skewlab.method.Result;
import org.skewlab.method.TargetPeriod;
import org.skewlab.netlist.CellEdit;
import org.skewlab.netlist.CellNetlist;
import org.skewlab.power.Power;
import org.skewlab.testing.Cells;
import org.skewlab.timing.MinimumPeriod;
import org.skewlab.timing.TimingConstraints;

/** {@code map} against every assignment of cells, each timed and measured from scratch. */
class ExhaustiveTest {
  private record Point(Rational period, Power power, double weight) {}

  private static final Map<String, Double> WEIGHTS =
      Map.of("generic_lvt", 4.0, "generic_svt", 2.0, "generic_hvt", 1.0);

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12})
  void threeLibraries(int seed) {
    Design design = Samples.random(new Random(seed), 6, Runs.MIX);
    List<Point> all = search(design, name -> name.replaceAll("_.VT$", ""));
    agree(design, all, false);
    Rational period = least(all).times(Rational.of(5, 4));
    Result weighted =
        Runs.map(
            design,
            new MapMethod.Parameters(
                MapMethod.Algorithm.ILP,
                new TargetPeriod(period, TargetPeriod.Basis.ABSOLUTE),
                Optional.empty(),
                Optional.empty(),
                Optional.of("generic-lvt=4, *SVT=2, *=1"),
                1));
    assertThat(weighted.metrics().get("cost"))
        .isEqualTo(within(all, period).mapToDouble(Point::weight).min().orElseThrow());
    assertThat(weighted.isOptimal()).isTrue();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4})
  void driveStrengths(int seed) {
    Design design = Samples.random(new Random(seed), 5, Runs.LVT);
    agree(design, search(design, name -> name.replaceAll("_X.*", "")), true);
  }

  @Test
  void aSlowerCellOnAHoldPathShortensThePeriod() {
    Design design =
        Samples.bench(
            "a = DFF(b)\n"
                + "b = DFF(m)\n"
                + "p = XOR(a, a)\n"
                + "q = XOR(p, p)\n"
                + "r = XOR(q, q)\n"
                + "s = XOR(r, r)\n"
                + "n = NOT(a)\n"
                + "m = NAND(s, n)\n",
            Cells.libraries(
                Stream.of("lvt", "hvt")
                    .map(each -> Cells.DATA.resolve("libraries/generic-" + each + ".lib"))
                    .toList()));
    List<Point> all = search(design, name -> name.replaceAll("_.VT$", ""));
    assertThat(least(all).toDouble()).isLessThan(Cells.period(design));
    agree(design, all, false);
  }

  @Tag("slow")
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void asap7(int seed) {
    Design design = Samples.random(new Random(seed), 4, Runs.asap7Libraries());
    agree(design, search(design, name -> name.replaceAll("_(R|L|SL)$", "")), false);
  }

  private static void agree(Design design, List<Point> all, boolean sizes) {
    for (String target : List.of("minimum", "1.1*minimum", "1.3*minimum")) {
      Rational period = TargetPeriod.parse(target).at(least(all));
      double power =
          within(all, period)
              .mapToDouble(point -> point.power.at(period.toDouble()))
              .min()
              .orElseThrow();
      Result exact =
          Runs.map(
              design,
              new MapMethod.Parameters(
                  MapMethod.Algorithm.ILP,
                  TargetPeriod.parse(target),
                  Optional.empty(),
                  Optional.of(sizes),
                  Optional.empty(),
                  1));
      assertThat(Runs.period(exact)).isEqualTo(period);
      assertThat(Runs.power(Runs.design(exact), period)).isCloseTo(power, withinPercentage(1e-5));
      assertThat(exact.isOptimal()).isTrue();

      Result best = Runs.map(design, period.toString());
      if (best.design().isPresent() || !target.equals("minimum")) {
        assertThat(best.metrics().get("bound")).isLessThanOrEqualTo(power * (1 + 1e-7));
        assertThat(best.metrics().get("cost")).isBetween(power * (1 - 1e-9), power * 1.06);
      }
      assertThat(best.metrics().get("period_bound")).isLessThanOrEqualTo(least(all).toDouble());
    }
    Result below =
        Runs.map(
            design,
            Runs.mapping(
                MapMethod.Algorithm.ILP, least(all).times(Rational.of(999, 1000)).toString()));
    assertThat(below.conflict().orElseThrow()).contains("which no mapping beats");
  }

  private static Rational least(List<Point> all) {
    return all.stream().map(Point::period).min(Comparator.naturalOrder()).orElseThrow();
  }

  private static Stream<Point> within(List<Point> all, Rational period) {
    return all.stream().filter(point -> point.period.compareTo(period) <= 0);
  }

  private static List<Point> search(Design design, UnaryOperator<String> family) {
    List<Point> points = new ArrayList<>();
    for (Design each : assignments(design, family)) {
      CellNetlist cells = each.cells().orElseThrow().netlist();
      if (MinimumPeriod.of(TimingConstraints.of(each, Tolerance.NONE), Budget.unlimited(0))
          instanceof MinimumPeriod.Found found) {
        points.add(
            new Point(
                found.period(),
                Power.of(each.cells().orElseThrow(), each.conditions().stimulus()),
                IntStream.range(0, cells.instanceCount())
                    .mapToDouble(
                        instance -> WEIGHTS.getOrDefault(cells.cell(instance).library(), 0.0))
                    .sum()));
      }
    }
    return points;
  }

  /** Cells of one family, which their names tell here, are interchangeable. */
  static List<Design> assignments(Design design, UnaryOperator<String> family) {
    CellNetlist netlist = design.cells().orElseThrow().netlist();
    List<List<Cell>> menus =
        IntStream.range(0, netlist.instanceCount())
            .mapToObj(instance -> family.apply(netlist.cell(instance).name()))
            .map(
                own ->
                    netlist.libraries().corners().get(0).cells().stream()
                        .filter(cell -> family.apply(cell.name()).equals(own))
                        .toList())
            .toList();
    List<Design> designs = new ArrayList<>();
    for (int code = menus.stream().mapToInt(List::size).reduce(1, Math::multiplyExact) - 1;
        code >= 0;
        code--) {
      CellEdit edit = new CellEdit(netlist);
      int rest = code;
      for (int instance = 0; instance < menus.size(); instance++) {
        Cell cell = menus.get(instance).get(rest % menus.get(instance).size());
        rest /= menus.get(instance).size();
        int own = instance;
        edit.swap(
            instance,
            cell,
            IntStream.range(0, cell.pins().size()).map(pin -> netlist.net(own, pin)).toArray());
      }
      designs.add(design.withCircuit(edit.build()));
    }
    return designs;
  }
}
