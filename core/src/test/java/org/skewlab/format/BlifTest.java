package org.skewlab.format;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.skewlab.input.InputException;
import org.skewlab.netlist.Annotations;
import org.skewlab.netlist.Circuit;
import org.skewlab.netlist.Cover;
import org.skewlab.netlist.Driver;
import org.skewlab.netlist.InitialValue;
import org.skewlab.netlist.Netlist;
import org.skewlab.testing.Circuits;

class BlifTest {
  @Test
  void subcircuitsAreFlattened() {
    Netlist netlist = Circuits.blif(Samples.BLIF.replace(".names", ".NAMES"));
    assertThat(Circuits.contents(netlist))
        .contains("half_0/t XOR a q", "n NOT half_0/t", "q REGISTER n", "y COVER n größe q");
  }

  @Test
  void anyModelCanBeTheTop() {
    Circuit half =
        CircuitFormat.BLIF.read(
            "x.blif", Samples.BLIF.getBytes(UTF_8), Optional.of("half"), warning -> {});
    assertThat(Circuits.contents(half))
        .containsExactly("s NOT t", "s OUTPUT", "t XOR x y", "x INPUT", "y INPUT");
  }

  @Test
  void clocksInitialValuesAndDirectivesSurviveWriting(@TempDir Path folder) {
    List<String> warnings = new ArrayList<>();
    String text =
        Samples.BLIF.replace(" re ", " fe ").replace(".latch", ".input_arrival a 1.5 2\n.latch");
    CircuitFormat.BLIF.write(
        Circuits.parse("x.blif", text.getBytes(UTF_8), warnings), folder.resolve("x.blif"));
    Netlist copy = (Netlist) Circuits.read(folder.resolve("x.blif"));

    assertThat(copy.annotations())
        .isEqualTo(
            new Annotations(
                Optional.of("clk"),
                true,
                List.of(".wire_load_slope 0.00", ".input_arrival a 1.5 2")));
    assertThat(copy.initialValue(0)).isEqualTo(InitialValue.ONE);
    assertThat(warnings).singleElement().asString().contains("x.blif:6", "not timed");
  }

  @Test
  void constantsAndVeryWideGatesAreRead() {
    String inputs = IntStream.range(0, 300).mapToObj(i -> "i" + i).collect(Collectors.joining(" "));
    Netlist netlist =
        Circuits.blif(
            ".inputs "
                + inputs
                + "\n.outputs y one zero\n.names one\n1\n.names zero\n.names "
                + inputs
                + " y\n"
                + "1".repeat(150)
                + "\\\n"
                + "1".repeat(150)
                + " 0\n.end");
    assertThat(Circuits.contents(netlist)).contains("one ONE", "zero ZERO", "y NAND " + inputs);
  }

  @Property(tries = 3000, seed = "9")
  void aCoverIsNamedExactlyWhenItsTruthTableIsThatGates(@ForAll Random random) {
    int inputs = 2 + random.nextInt(2);
    List<String> cubes =
        Stream.generate(
                () ->
                    random
                        .ints(inputs, 0, 5)
                        .mapToObj(i -> "0101-".substring(i, i + 1))
                        .collect(Collectors.joining()))
            .limit(1 + random.nextInt(5))
            .toList();
    Cover cover = new Cover(cubes, random.nextBoolean());
    Map<Driver, IntPredicate> byOnes =
        Map.of(
            Driver.AND,
            ones -> ones == inputs,
            Driver.NAND,
            ones -> ones < inputs,
            Driver.OR,
            ones -> ones > 0,
            Driver.NOR,
            ones -> ones == 0,
            Driver.XOR,
            ones -> ones % 2 == 1,
            Driver.XNOR,
            ones -> ones % 2 == 0);
    Driver expected =
        byOnes.keySet().stream()
            .filter(
                gate ->
                    IntStream.range(0, 1 << inputs)
                        .allMatch(
                            row ->
                                cover.evaluate(pin -> ((row >> pin) & 1) == 1)
                                    == byOnes.get(gate).test(Integer.bitCount(row))))
            .findFirst()
            .orElse(Driver.COVER);
    assertThat(Functions.classify(cover, inputs)).isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        ".nmaes a y~1 1                               | 3 | did you mean \".names\"?",
        ".names a b y~1 1~.end                        | 4 | needs 2 of 0, 1 or -",
        ".names a b y~11 1~1                          | 5 | is the file truncated?",
        ".names a b y~11 1~00 0                       | 5 | mixes rows",
        ".names a y~1 1~.latch b y                    | 5 | driven twice",
        ".names a y y~11 1                            | 3 | combinational loop",
        ".latch a y ah b                              | 3 | level-sensitive",
        ".latch a x re a~.latch x y re b              | 4 | two clocks",
        ".latch a x re b~.latch x y fe b              | 4 | opposite clock edges",
        ".names a b g~11 1~.latch a y re g            | 5 | gated or derived clock",
        ".gate nand2 A=a B=b O=y                      | 3 | needs a cell library",
        ".subckt addr x=a~.end~.model adder~.inputs x | 3 | did you mean \"adder\"?",
        ".subckt m cin=a~.end~.model m~.inputs c_in   | 3 | did you mean \"c_in\"?",
        ".subckt m~.end~.model m~.subckt m            | 5 | contains itself"
      })
  void errorsGiveTheLineAndWhatToDo(String body, int line, String advice) {
    assertThatThrownBy(() -> Circuits.blif(".inputs a b\n.outputs y\n" + body.replace('~', '\n')))
        .isInstanceOf(InputException.class)
        .hasMessageStartingWith("test.blif:" + line + ": ")
        .hasMessageContaining(advice);
  }

  @Test
  void aHierarchyThatDoublesAtEveryLevelIsRefusedBeforeItIsBuilt() {
    String models =
        IntStream.range(0, 60)
            .mapToObj(
                i -> ".model m" + i + "\n" + (".subckt m" + (i + 1) + "\n").repeat(2) + ".end\n")
            .collect(Collectors.joining());
    assertThatThrownBy(() -> Circuits.blif(models + ".model m60\n.end\n"))
        .hasMessageContaining("passes the limit");
  }
}
