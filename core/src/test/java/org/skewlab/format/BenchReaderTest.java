package org.skewlab.format;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.skewlab.input.InputException;
import org.skewlab.netlist.Circuit;
import org.skewlab.netlist.Netlist;
import org.skewlab.testing.Circuits;

class BenchReaderTest {
  @Test
  void keywordsMayHaveAnyCaseAndLinesMayEndInSemicolons() {
    String loose =
        "input(a); Input( größe );\n"
            + "output(y);\n"
            + "q=dff(n);\n"
            + "n = Nand(a; q; größe) # why\n"
            + "y\t=\txor (n,q)";
    assertThat(Circuits.contents(Circuits.bench(loose)))
        .isEqualTo(Circuits.contents(Circuits.bench(Samples.BENCH)));
  }

  @Test
  void readsWhatAbcWrites() {
    Netlist netlist =
        Circuits.bench(
            "INPUT(a)\n"
                + "OUTPUT(y)\n"
                + "q = DFFRSE( n, gnd, gnd, gnd, gnd )\n"
                + "k = vdd\n"
                + "n = LUT 0x7 ( a, q )\n"
                + "y = LUT 0x2 ( n, k )\n");
    assertThat(Circuits.contents(netlist))
        .contains("q REGISTER n", "k ONE", "n NAND a q", "y COVER n k");
    assertThat(netlist.gateCount()).isEqualTo(2);
  }

  @Test
  void anUndrivenNetInDeadLogicIsOnlyAWarning() {
    List<String> warnings = new ArrayList<>();
    Circuit circuit =
        Circuits.parse("x.bench", (Samples.BENCH + "dead = NOT(phi)\n").getBytes(UTF_8), warnings);
    assertThat(((Netlist) circuit).gateCount()).isEqualTo(3);
    assertThat(warnings)
        .singleElement()
        .asString()
        .startsWith("x.bench:8: net \"phi\" is never driven");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "INPUT(a)~OUTPUT(y)~y = NADN(a, a)            | 3 | did you mean \"NAND\"?",
        "INPUT(a)~OUTPT(y)                            | 2 | did you mean \"OUTPUT\"?",
        "INPTU(a)~OUTPUT(a)                           | 1 | did you mean \"INPUT\"?",
        "INPUT(a)~OUTPUT(y)~y = NOT(a)~y = BUF(a)     | 4 | driven twice, here and on line 3",
        "INPUT(a)~OUTPUT(a)~a = NOT(a)                | 3 | driven twice",
        "OUTPUT(x)~x = NOT(z)~y = NOT(x)~z = NOT(y)   | 2 | loop x -> y -> z -> x; break it",
        "INPUT(carry)~OUTPUT(y)~y = NOT(cary)         | 3 | did you mean \"carry\"?",
        "INPUT(a)~OUTPUT(y)~OUTPUT(z)                 | 2 | is the file truncated?",
        "INPUT(a)~OUTPUT(y)~y = NAND(a,               | 3 | is it truncated?",
        "INPUT(a)~OUTPUT(y)~y = NOT(a, a)             | 3 | cannot have 2 inputs",
        "INPUT(a)~OUTPUT(y)~y = DFF(a, a)             | 3 | its data input alone",
        "INPUT(a)~y NOT(a)~OUTPUT(y)                  | 2 | expected \"=\""
      })
  void errorsGiveTheLineAndWhatToDo(String text, int line, String advice) {
    assertThatThrownBy(() -> Circuits.bench(text.replace('~', '\n')))
        .isInstanceOf(InputException.class)
        .hasMessageStartingWith("test.bench:" + line + ": ")
        .hasMessageContaining(advice);
  }

  @Test
  void anEmptyFileIsNotACircuit() {
    assertThatThrownBy(() -> Circuits.bench("# nothing\n"))
        .hasMessageContaining("empty or truncated");
  }
}
