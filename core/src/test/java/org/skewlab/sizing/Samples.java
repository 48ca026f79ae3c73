package org.skewlab.sizing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.skewlab.design.DelayModel;
import org.skewlab.design.Design;
import org.skewlab.design.IoTiming;
import org.skewlab.library.Libraries;
import org.skewlab.netlist.CellNetlist;
import org.skewlab.netlist.Netlist;
import org.skewlab.testing.CellSimulation;
import org.skewlab.testing.Cells;
import org.skewlab.testing.Circuits;
import org.skewlab.testing.PublicDesign;
import org.skewlab.testing.PublicSuites;

/** Small designs with all that a method must cope with. */
final class Samples {
  /** A hold path beside a long one, between two registers that a short path closes into a loop. */
  static final String RACE =
      """
      a = DFF(back)
      b = DFF(both)
      p = NOT(a)
      q = NOT(p)
      r = NOT(q)
      s = NOT(r)
      t = NOT(s)
      u = NOT(t)
      v = NOT(u)
      w = NOT(v)
      x = NOT(w)
      y = NOT(x)
      z = NOT(y)
      near = NOT(a)
      both = NAND(z, near)
      back = NOT(b)
      """;

  private Samples() {}

  static Design bench(String text, Libraries libraries) {
    return bound(Circuits.bench(text), libraries, IoTiming.TIED);
  }

  static Design bound(Netlist gates, Libraries libraries, IoTiming io) {
    return Design.of(CellNetlist.bind(gates, libraries), DelayModel.LIBRARY, io);
  }

  /** A random circuit of about this many cells, with a loop through a register. */
  static Design random(Random random, int cells, Libraries libraries) {
    int registers = 1 + random.nextInt(2);
    List<String> nets = new ArrayList<>(List.of("in", "r0", "r" + (registers - 1)));
    StringBuilder text = new StringBuilder("INPUT(in)\n");
    for (int gate = registers; gate < cells; gate++) {
      String kind = List.of("NOT", "NOT", "NAND", "NOR", "AND", "XOR").get(random.nextInt(6));
      String other = kind.equals("NOT") ? "" : ", " + nets.get(random.nextInt(nets.size()));
      text.append(
          "g%d = %s(%s%s)\n"
              .formatted(gate, kind, nets.get(nets.size() - 1 - random.nextInt(2)), other));
      nets.add("g" + gate);
    }
    for (int register = 0; register < registers; register++) {
      text.append(
          "r%d = DFF(%s)\n"
              .formatted(register, nets.get(nets.size() - 1 - random.nextInt(1 + 3 * register))));
    }
    text.append("OUTPUT(").append(nets.get(1 + random.nextInt(nets.size() - 1))).append(")\n");
    return bound(
        Circuits.bench(text.toString()),
        libraries,
        random.nextInt(4) == 0 ? IoTiming.FREE : IoTiming.TIED);
  }

  /** Our multiply-accumulator under its constraints, and some more. */
  static Design mac(Libraries libraries, String moreConstraints) throws IOException {
    Path designs = Cells.DATA.resolve("designs");
    return Cells.design(
        Files.readString(designs.resolve("mac.v")),
        Files.readString(designs.resolve("mac.sdc")) + moreConstraints,
        libraries);
  }

  static Design gated(Libraries libraries) throws IOException {
    return Cells.design(Files.readString(Cells.DATA.resolve("designs/gated.v")), "", libraries);
  }

  /** {@code generic-lvt}, and {@code generic-hvt} with pins of other names and in another order. */
  static List<String> scrambled() throws IOException {
    Path folder = Cells.DATA.resolve("libraries");
    Map<String, String> renamed =
        Map.of("A", "z", "B", "y", "C", "x", "D", "w", "S", "a", "Y", "b", "CK", "zz", "Q", "c");
    String slow =
        Pattern.compile("\\b(?:[A-DSYQ]|CK)\\b")
            .matcher(Files.readString(folder.resolve("generic-hvt.lib")))
            .replaceAll(pin -> renamed.get(pin.group()));
    return List.of(Files.readString(folder.resolve("generic-lvt.lib")), slow);
  }

  static Design placedGcd() {
    return Cells.design(
        Cells.file(PublicSuites.file("designs/nangate45_gcd_placed/gcd_nangate45_placed.def")),
        Cells.text("none.sdc", ""),
        Cells.libraries(
            List.of(
                PublicDesign.nangate("typ"),
                PublicSuites.file("liberty/nangate45/NangateOpenCellLibrary.macro.mod.lef"))),
        new ArrayList<>());
  }

  /** Both give the same outputs for 200 cycles of random inputs. */
  static void assertSameBehaviour(Design before, Design after) {
    CellSimulation first = new CellSimulation(before.cells().orElseThrow().netlist());
    CellSimulation second = new CellSimulation(after.cells().orElseThrow().netlist());
    Random random = new Random(1);
    for (int cycle = 0; cycle < 200; cycle++) {
      Map<String, Boolean> inputs = new HashMap<>();
      Predicate<String> input = name -> inputs.computeIfAbsent(name, key -> random.nextBoolean());
      assertThat(second.step(input)).isEqualTo(first.step(input));
    }
  }
}
