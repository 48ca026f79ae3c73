package org.skewlab.jobs.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.skewlab.jobs.testing.Workspace;

/** {@code map} and {@code size} as the manual shows them. */
class SizingCommandTest {
  private static final String PAGE = "docs/sizing.md";
  private static final String MIX = "libraries=generic-lvt,generic-svt,generic-hvt";

  @TempDir Path folder;

  /** Runs one of the page's commands, and returns the row's fields. */
  private Map<String, String> example(String flow) throws IOException {
    String command =
        Workspace.blocks(PAGE, "sh").stream()
            .flatMap(block -> block.replace("\\\n", "").lines())
            .filter(line -> line.startsWith("./skewlab solve " + flow + " "))
            .findFirst()
            .orElseThrow();
    return row(
        Stream.of(command.split(" +"))
            .skip(1)
            .map(
                word ->
                    word.startsWith("data/")
                        ? Workspace.HOME.resolve(word).toString()
                        : word.equals("out") ? folder.toString() : word)
            .toArray(String[]::new));
  }

  private static Map<String, String> row(String... arguments) {
    return Cli.run(arguments).expect(0).lines().stream()
        .map(line -> line.split(" ", 2))
        .filter(field -> field.length == 2)
        .collect(Collectors.toMap(field -> field[0], field -> field[1], (first, second) -> first));
  }

  private static double number(Map<String, String> row, String field) {
    return Double.parseDouble(row.get(field));
  }

  @Test
  void theMappedNetlistReadsBackWithItsPeriodAndPower() throws IOException {
    Map<String, String> mapped = example("map");
    assertThat(mapped).containsEntry("status", "ok").containsEntry("map.cost", mapped.get("power"));
    assertThat(number(mapped, "power")).isLessThan(number(mapped, "map.fastest_power"));
    Map<String, String> again =
        row(
            "solve",
            "schedule",
            folder.resolve("netlist.v").toString(),
            "-p",
            MIX,
            "-p",
            "schedule.period=" + Math.ceil(number(mapped, "clock_period") * 1e4) / 1e4);
    assertThat(again).containsEntry("status", "ok");
    assertThat(number(again, "power")).isCloseTo(number(mapped, "power"), withinPercentage(0.1));
  }

  @Test
  void sizingShortensThePeriod() throws IOException {
    Map<String, String> sized = example("size");
    assertThat(number(sized, "clock_period")).isLessThan(0.9 * number(sized, "size.period_before"));
  }

  @Test
  void theWholeFlowGivesOneCheckedRow() throws IOException {
    Map<String, String> row = example("relocate,map,place,tree");
    assertThat(row).containsEntry("status", "ok");
    for (String field :
        List.of(
            "clock_period",
            "area",
            "wirelength",
            "clock_wirelength",
            "power",
            "map.share.generic_hvt")) {
      assertThat(number(row, field)).as(field).isPositive();
    }
    assertThat(folder.resolve("netlist.def")).content(UTF_8).contains("_HVT", "_LVT");
  }

  @ParameterizedTest
  @ValueSource(strings = {"pad,map", "size,map", "place,map", "relocate,size", "place,size"})
  void theyTakeWhatOtherMethodsMade(String flow) {
    assertThat(
            row(
                "solve",
                flow,
                Workspace.HOME.resolve("data/circuits/adder-16x3.bench").toString(),
                "-p",
                MIX))
        .containsEntry("status", "ok");
  }

  @ParameterizedTest
  @ValueSource(strings = {"trim-pipeline,map", "trim-pipeline,size"})
  void theyTakeATrimmedPipeline(String flow) {
    assertThat(
            row(
                "solve",
                flow,
                Workspace.HOME.resolve("data/pipelines/adder-4x2.bench").toString(),
                "-p",
                MIX,
                "-p",
                "trim-pipeline.period=1.1*minimum",
                "-p",
                "trim-pipeline.period_range=0.1*minimum"))
        .containsEntry("status", "ok");
  }

  @ParameterizedTest
  @ValueSource(strings = {"y = NOT(a)", "y = DFF(a)", "y = BUFF(a)"})
  void freePortsMayLeaveNothingToTime(String gate) {
    String file = new Workspace(folder).write("open.bench", "INPUT(a)\nOUTPUT(y)\n" + gate + "\n");
    for (String method : List.of("map", "size")) {
      assertThat(row("solve", method, file, "-p", MIX, "-p", "io=free"))
          .containsEntry("status", "ok");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"map", "size"})
  void abstractDelaysAndPairTablesAreRefused(String method) {
    String loop = new Workspace(folder).write("loop.bench", Workspace.LOOP);
    assertThat(Cli.run("solve", method, loop).expect(2).err())
        .contains(method + " needs libraries");
    assertThat(Cli.run("solve", method, loop, "-p", MIX, "-p", "delay_model=unit").expect(2).err())
        .contains(method + " needs libraries");
    assertThat(
            Cli.run(
                    "solve",
                    method,
                    Workspace.HOME.resolve("data/circuits/multicycle.csv").toString())
                .expect(2)
                .err())
        .contains("takes a netlist, but");
  }
}
