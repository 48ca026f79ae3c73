package org.skewlab.netlist;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.skewlab.library.Libraries;
import org.skewlab.testing.CellSimulation;
import org.skewlab.testing.Cells;
import org.skewlab.testing.Circuits;
import org.skewlab.testing.PublicDesign;
import org.skewlab.testing.Simulation;

class BindingTest {
  /** Whole delays, but only an inverter, an OR and a flip-flop. */
  private static final Libraries POOR =
      Cells.libraries(
          Cells.wholeLibrary(1, 1)
              .replaceAll("cell \\((D\\d|AND|XOR|MUX)\\) \\{", "$0 dont_use : true;"));

  private static Netlist randomGates(Random random) {
    NetlistBuilder netlist = new NetlistBuilder("random", "random");
    IntStream.range(0, 8).forEach(input -> netlist.input(netlist.net("n" + input)));
    for (int gate = 8; gate < 24; gate++) {
      int net = netlist.net("n" + gate);
      int[] fanin = random.ints(1 + random.nextInt(9), 0, gate).toArray();
      int kind = random.nextInt(8);
      if (kind == 6) {
        netlist.register(net, fanin[0], InitialValue.ZERO);
      } else if (kind == 7) {
        List<String> cubes =
            Stream.generate(
                    () ->
                        random
                            .ints(fanin.length, 0, 3)
                            .mapToObj(at -> "01-".substring(at, at + 1))
                            .collect(Collectors.joining()))
                .limit(random.nextInt(4))
                .toList();
        netlist.cover(net, new Cover(cubes, random.nextBoolean()), fanin);
      } else {
        netlist.gate(
            net,
            List.of(Driver.AND, Driver.NAND, Driver.OR, Driver.NOR, Driver.XOR, Driver.XNOR)
                .get(kind),
            fanin);
      }
      netlist.output(net);
    }
    return netlist.build(warning -> {});
  }

  private static void keepsFunction(Netlist gates, Libraries libraries) {
    Simulation.assertAlike(gates, new CellSimulation(CellNetlist.bind(gates, libraries))::step);
  }

  @Property(tries = 100, seed = "4")
  void wideGatesAndCoversKeepTheirFunctionInRichAndPoorLibraries(@ForAll Random random) {
    Netlist gates = randomGates(random);
    keepsFunction(gates, Cells.SVT);
    keepsFunction(gates, POOR);
  }

  @Tag("slow")
  @ParameterizedTest
  @EnumSource(names = {"NANGATE_GCD", "SKY130_IBEX"})
  void theyKeepItInPublicLibraries(PublicDesign source) {
    Libraries libraries = Cells.libraries(source.libraries());
    Random random = new Random(4);
    for (int i = 0; i < 20; i++) {
      keepsFunction(randomGates(random), libraries);
    }
  }

  @Test
  void aFlipFlopWithOnlyAnInvertedOutputGetsAnInverter() {
    Libraries asap7 =
        Cells.libraries(
            PublicDesign.ASAP7_GCD.libraries().stream()
                .filter(file -> !file.toString().matches(".*_(AO|OA)_.*"))
                .toList());
    CellSimulation cells =
        new CellSimulation(
            CellNetlist.bind(Circuits.bench("INPUT(a)\nOUTPUT(y)\ny = DFF(a)\n"), asap7));
    cells.step(name -> true);
    assertThat(cells.step(name -> false)).containsExactly("y");
    assertThat(cells.step(name -> false)).isEmpty();
  }

  @Test
  void aLibraryThatLacksAnEssentialCellSaysWhich() {
    Libraries logicOnly =
        Cells.libraries(Cells.wholeLibrary(1, 1).replace("ff (", "dont_use : true; ff ("));
    assertThatThrownBy(
            () -> CellNetlist.bind(Circuits.bench("INPUT(a)\nOUTPUT(y)\ny = DFF(a)\n"), logicOnly))
        .hasMessageContaining("no usable D flip-flop");
  }
}
