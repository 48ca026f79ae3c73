package org.skewlab.sizing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.skewlab.design.Design;
import org.skewlab.exact.Rational;
import org.skewlab.library.Libraries;
import org.skewlab.method.Budget;
import org.skewlab.method.Result;
import org.skewlab.testing.Cells;
import org.skewlab.testing.Schedules;

/**
 * What {@code map} claims to have proven, against exhaustive search: under random constraints, with
 * both clock edges, in two corners whose tables are not even monotone.
 */
class ClaimsTest {
  private static final Pattern VALUES = Pattern.compile("values \\([^)]*\\)");
  private static final Pattern NUMBER = Pattern.compile("\\d+\\.\\d+(e-?\\d+)?");

  private static final List<String> GATES =
      List.of("INV A", "BUF A", "NAND2 A B", "NOR2 A B", "XOR2 A B", "MUX2 A B S", "AOI21 A B C");

  private static final List<String> CONSTRAINTS =
      List.of(
          "set_clock_uncertainty -setup 0.02 [get_clocks clk]",
          "set_clock_uncertainty -hold 0.06 [get_clocks clk]",
          "set_clock_transition 0.05 [get_clocks clk]",
          "set_input_delay -clock clk 0.05 [get_ports in]",
          "set_output_delay -clock clk 0.03 [get_ports out]",
          "set_load 0.02 [get_ports out]",
          "set_driving_cell -lib_cell INV_X1_LVT [get_ports in]",
          "set_multicycle_path 2 -to [get_cells r0]\n"
              + "set_multicycle_path 1 -hold -to [get_cells r0]",
          "set_multicycle_path 2 -from [get_cells r1]",
          "set_false_path -through [get_pins g1/A]");

  private static final List<Libraries> LIBRARIES = new ArrayList<>();

  static IntStream seeds() throws IOException {
    Random random = new Random(1);
    List<String> first = new ArrayList<>();
    List<String> both = new ArrayList<>();
    for (String threshold : List.of("lvt", "hvt")) {
      String text = Files.readString(Cells.DATA.resolve("libraries/generic-" + threshold + ".lib"));
      first.add(text);
      both.add(shaken(text, random));
      both.add(shaken(text.replace("nom_voltage : 1;", "nom_voltage : 0.9;"), random));
    }
    LIBRARIES.add(Cells.libraries(first.toArray(String[]::new)));
    LIBRARIES.add(Cells.libraries(both.toArray(String[]::new)));
    // The last four make probing take back a trial that has moved clock points.
    return IntStream.concat(IntStream.range(0, 12), IntStream.of(111, 173, 213, 265));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void boundsOptimaAndRefusalsAreTrue(int seed) {
    Random random = new Random(new Random(seed).nextLong());
    Design design = design(random, LIBRARIES.get(seed % 2));
    List<Design> all = ExhaustiveTest.assignments(design, name -> name.replaceAll("_.VT$", ""));
    Optional<Rational> least =
        all.stream()
            .flatMap(each -> Schedules.minimum(each).design().stream())
            .map(each -> each.schedule().orElseThrow().period())
            .min(Comparator.naturalOrder());
    for (int percent : new int[] {99, 100, 101 + random.nextInt(40)}) {
      Rational period = least.orElse(Rational.ONE).times(Rational.of(percent, 100));
      OptionalDouble power =
          all.stream()
              .filter(each -> Swapping.scheduled(each, period, Budget.unlimited(0)).isPresent())
              .mapToDouble(each -> Runs.power(each, period))
              .min();
      for (MapMethod.Algorithm algorithm : MapMethod.Algorithm.values()) {
        Result result = Runs.map(design, Runs.mapping(algorithm, period.toString()));
        least.ifPresent(
            known ->
                assertThat(result.metrics().get("period_bound"))
                    .isLessThanOrEqualTo(known.toDouble()));
        if (power.isEmpty()) {
          assertThat(result.design()).isEmpty();
        } else if (result.design().isEmpty()) {
          assertThat(algorithm).isEqualTo(MapMethod.Algorithm.BEST);
          assertThat(result.conflict().orElseThrow()).startsWith("no mapping was found");
        } else {
          assertThat(Runs.period(result)).isEqualTo(period);
          assertThat(result.isOptimal() || algorithm == MapMethod.Algorithm.BEST).isTrue();
          assertThat(result.metrics().get(result.isOptimal() ? "cost" : "bound"))
              .isLessThanOrEqualTo(power.getAsDouble() * (1 + 1e-7));
        }
      }
    }
  }

  /** Each value of each table moves by up to 30%. */
  private static String shaken(String library, Random random) {
    return VALUES
        .matcher(library)
        .replaceAll(
            table ->
                Matcher.quoteReplacement(
                    NUMBER
                        .matcher(table.group())
                        .replaceAll(
                            value ->
                                String.valueOf(
                                    Double.parseDouble(value.group())
                                        * random.nextDouble(0.7, 1.3)))));
  }

  private static Design design(Random random, Libraries libraries) {
    List<String> nets = new ArrayList<>(List.of("in", "q0", "q1"));
    StringBuilder text = new StringBuilder("module top (input clk, in, output out);\n");
    for (int gate = 0; gate < 4; gate++) {
      String[] words = GATES.get(random.nextInt(GATES.size())).split(" ");
      text.append("%s_X1_LVT g%d (".formatted(words[0], gate));
      for (int pin = 1; pin < words.length; pin++) {
        int net = pin == 1 ? nets.size() - 1 - random.nextInt(2) : random.nextInt(nets.size());
        text.append(".%s(%s), ".formatted(words[pin], nets.get(net)));
      }
      nets.add(gate == 3 ? "out" : "n" + gate);
      text.append(".Y(%s));\n".formatted(nets.get(nets.size() - 1)));
    }
    for (int register = 0; register < 2; register++) {
      text.append(
          "%s_X1_LVT r%d (.CK(clk), .D(%s), .Q(q%2$d));\n"
              .formatted(
                  random.nextInt(4) == 0 ? "DFFN" : "DFF",
                  register,
                  nets.get(3 + random.nextInt(4))));
    }
    StringBuilder sdc = new StringBuilder("create_clock -period 1 [get_ports clk]\n");
    CONSTRAINTS.stream()
        .filter(each -> random.nextInt(3) == 0)
        .forEach(each -> sdc.append(each).append('\n'));
    return Cells.design(text + "endmodule", sdc.toString(), libraries);
  }
}
