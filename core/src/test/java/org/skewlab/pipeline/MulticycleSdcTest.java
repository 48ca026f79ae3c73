package org.skewlab.pipeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.skewlab.delay.DelayGraph;
import org.skewlab.delay.Paths;
import org.skewlab.design.DelayModel;
import org.skewlab.design.Design;
import org.skewlab.design.IoTiming;
import org.skewlab.design.Schedule;
import org.skewlab.exact.Rational;
import org.skewlab.format.CircuitFormat;
import org.skewlab.format.DesignFiles;
import org.skewlab.generate.Generators;
import org.skewlab.input.InputException;
import org.skewlab.library.Libraries;
import org.skewlab.method.Result;
import org.skewlab.netlist.CellNetlist;
import org.skewlab.netlist.Netlist;
import org.skewlab.pipeline.TrimPipelineMethod.Algorithm;
import org.skewlab.testing.Cells;
import org.skewlab.testing.Circuits;
import org.skewlab.testing.OpenSta;
import org.skewlab.testing.PublicDesign;

/** The emitted constraints must give every path the cycles of the registers that it has lost. */
class MulticycleSdcTest {
  @TempDir Path folder;

  @Test
  void everyPathReadsBackWithItsCycles() throws IOException {
    Random random = new Random(6);
    int withJumps = 0;
    for (int trial = 0; trial < 60; trial++) {
      Netlist original = RandomPipelines.of(random, 6, 12);
      Pipeline gates = new GatePipeline(Circuits.design(original), 1);
      Pipeline cells =
          new CellPipeline(
              Design.of(
                  CellNetlist.bind(original, Cells.WHOLE), DelayModel.LIBRARY, IoTiming.TIED));
      BitSet removed =
          BitSet.valueOf(new long[] {random.nextLong() | random.nextLong()}).get(0, gates.count());
      BitSet same = new BitSet();
      List<String> names = removed.stream().mapToObj(gates::name).toList();
      cells.all().stream()
          .filter(register -> names.contains(cells.name(register)))
          .forEach(same::set);
      assertThat(same.cardinality()).isEqualTo(names.size());

      Design trimmed = gates.without(removed).design();
      Set<String> expected = paths((Netlist) trimmed.circuit());
      for (Design design : List.of(gates.finish(trimmed), cells.without(same).design())) {
        DelayGraph read = readBack(design, Cells.WHOLE).delayGraph().orElseThrow();
        assertThat(paths(read, read.setup(), 1)).as("setup in %d", trial).isEqualTo(expected);
        assertThat(paths(read, read.hold(), 0)).as("hold in %d", trial).isEqualTo(expected);
      }
      withJumps += Files.readString(folder.resolve("schedule.sdc")).contains("-through") ? 1 : 0;
    }
    assertThat(withJumps).isBetween(15, 59);
  }

  @Test
  void aPinThatSdcCannotNameIsReported() {
    Design design =
        Circuits.design(
            Circuits.bench(
                "INPUT(a)\nOUTPUT(y)\nv = BUFF(a)\ny = XOR(a, v)\n# skewlab: trimmed v\n"));
    assertThatThrownBy(() -> readBack(design, Cells.WHOLE))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("gate \"y\" reads \"a\"");
  }

  @Tag("slow")
  @Test
  void openStaGivesEachEndTheSameSlackWherePathsDiffer() throws Exception {
    Random random = new Random(9);
    for (int trial = 0; trial < 12; trial++) {
      Pipeline cells =
          new CellPipeline(Trims.design(RandomPipelines.of(random, 6, 14), DelayModel.LIBRARY));
      DelayGraph graph =
          readBack(cells.without(cells.all()).design(), Cells.SVT).delayGraph().orElseThrow();
      List<Map<String, Double>> slacks =
          new OpenSta(folder, List.of(Cells.SVT_FILE), folder.resolve("netlist.v"), "test")
              .slacks(folder.resolve("schedule.sdc"));
      for (String end : List.of("y", "z")) {
        // At a period of 100 ns, a slack shows only the fewest and the most cycles into its end.
        List<Integer> lost =
            paths(graph, graph.setup(), 1).stream()
                .map(path -> path.split(" "))
                .filter(path -> path[1].equals(end))
                .map(path -> Integer.valueOf(path[2]))
                .toList();
        assertThat(slacks.get(0).get(end + "/D"))
            .isCloseTo(100.0 * (1 + Collections.min(lost)), within(5.0));
        assertThat(slacks.get(1).get(end + "/D"))
            .isCloseTo(-100.0 * Collections.max(lost), within(5.0));
      }
    }
  }

  @Tag("slow")
  @ParameterizedTest
  @EnumSource(names = {"NANGATE_GCD", "ASAP7_GCD"})
  void openStaAcceptsATrimmedAdderAtBothEnds(PublicDesign source) throws Exception {
    Libraries libraries = Cells.libraries(source.libraries());
    Design adder =
        Design.of(
            CellNetlist.bind(Generators.adder("adder", 6, 3), libraries),
            DelayModel.LIBRARY,
            IoTiming.TIED);
    Result result = Trims.run(adder, "1.1*minimum", "0.1*minimum", Algorithm.BEST, true);
    assertThat(result.metrics().get("removed_registers")).isPositive();
    Design trimmed = result.design().orElseThrow();
    Schedule schedule = trimmed.schedule().orElseThrow();
    long[] timings =
        IntStream.range(0, schedule.pointCount()).mapToLong(schedule::latency).toArray();
    for (Rational period :
        List.of(schedule.period(), schedule.period().plus(schedule.tolerance().periodRange()))) {
      DesignFiles.write(
          trimmed.withSchedule(Schedule.of(period, schedule.scale(), timings)),
          CircuitFormat.VERILOG,
          folder);
      for (Map<String, Double> slacks :
          new OpenSta(folder, source.libraries(), folder.resolve("netlist.v"), "adder")
              .slacks(folder.resolve("schedule.sdc"))) {
        assertThat(Collections.min(slacks.values()) * libraries.timeUnit())
            .isGreaterThan(-0.01 * period.toDouble());
      }
    }
  }

  /** Writes a design with all timings at 0 and a period of 100, and reads it as cells. */
  private Design readBack(Design design, Libraries libraries) throws IOException {
    Schedule schedule = Schedule.of(Rational.of(100), 1, new long[design.clockPoints().count()]);
    DesignFiles.write(design.withSchedule(schedule), CircuitFormat.VERILOG, folder);
    String sdc = Files.readString(folder.resolve("schedule.sdc"));
    return Cells.design(Files.readString(folder.resolve("netlist.v")), sdc, libraries);
  }

  /** Each launch, capture and number of trimmed registers that some path has. */
  private static Set<String> paths(Netlist netlist) {
    Design design = Circuits.design(netlist);
    Map<Integer, Set<List<Integer>>> arriving = new HashMap<>();
    for (int net = 0; net < netlist.netCount(); net++) {
      Set<List<Integer>> here = new HashSet<>();
      if (net < netlist.firstLogicNet()) {
        here.add(List.of(design.clockPoints().launching(net), 0));
      }
      int lost = netlist.isTrimmed(net) ? 1 : 0;
      for (int pin = 0; net >= netlist.firstLogicNet() && pin < netlist.faninCount(net); pin++) {
        arriving
            .get(netlist.fanin(net, pin))
            .forEach(path -> here.add(List.of(path.get(0), path.get(1) + lost)));
      }
      arriving.put(net, here);
    }
    Set<String> paths = new TreeSet<>();
    for (int register = 0; register < netlist.registerCount(); register++) {
      for (List<Integer> path : arriving.get(netlist.fanin(netlist.registerNet(register), 0))) {
        paths.add(
            design.clockPoints().name(path.get(0))
                + " "
                + netlist.registerName(register)
                + " "
                + path.get(1));
      }
    }
    return paths;
  }

  private static Set<String> paths(DelayGraph graph, Paths edges, int usualCycles) {
    List<String> names = graph.pointNames();
    Map<Integer, Set<String>> launches = new HashMap<>();
    Set<String> paths = new TreeSet<>();
    for (int edge = 0; edge < edges.edgeCount(); edge++) {
      int tail = edges.tail(edge);
      int head = edges.head(edge);
      Set<String> from = tail < names.size() ? Set.of(names.get(tail)) : launches.get(tail);
      int lost = edges.phases(edge) / graph.phasesPerPeriod() - usualCycles;
      if (head >= names.size()) {
        launches.computeIfAbsent(head, node -> new TreeSet<>()).addAll(from);
      } else if (head < names.size() - 1) {
        from.forEach(launch -> paths.add(launch + " " + names.get(head) + " " + lost));
      }
    }
    return paths;
  }
}
