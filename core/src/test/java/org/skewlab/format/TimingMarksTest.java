package org.skewlab.format;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.skewlab.exact.Rational;
import org.skewlab.input.InputException;
import org.skewlab.testing.Cells;
import org.skewlab.testing.Circuits;

class TimingMarksTest {
  private static final String CIRCUIT = "INPUT(a)\nOUTPUT(y)\nb = BUFF(a)\ny = NOT(b)";

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "' # skewlab: delay b 5/2'",
        "'\n#SKEWLAB:  Delay\tb 2.5 \r\n'",
        "'\n# skewlab: delay b 2,5'"
      })
  void aMarkGivesAGateItsDelay(String mark) {
    assertThat(Cells.bounds(Circuits.design(Circuits.bench(CIRCUIT + mark))).zeroSkew())
        .isEqualTo(Rational.of(7, 2));
  }

  @ParameterizedTest
  @ValueSource(strings = {"## skewlab: delay b 3", "# c = BUFF(a)  # skewlab: delay c 3"})
  void aMarkThatIsCommentedOutCountsForNothing(String line) {
    assertThat(Circuits.bench(CIRCUIT + "\n" + line).statedDelay(1)).isEmpty();
  }

  @Test
  void inVerilogOnlyALineCommentIsAMark() {
    String verilog =
        """
        module top (input a, output y);
          /* buf (c, a);
             // skewlab: delay c 9 */
          buf (\\b//c , a); // skewlab: delay b//c 5
          not (y, \\b//c ); // // skewlab: delay y 9
        endmodule
        """;
    assertThat(Cells.bounds(Circuits.design(Circuits.parse("top.v", verilog))).zeroSkew())
        .isEqualTo(Rational.of(6));
  }

  @Test
  void otherCommentsAreOnlyComments() {
    assertThat(Circuits.bench("# skewlab: made this\n" + CIRCUIT).statedDelay(1)).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "delay c 1                 | no gate drives a net \"c\"",
        "delay a 1                 | no gate drives",
        "delay b                   | a mark reads",
        "delay b -1                | from 0 to",
        "delay b 1/0               | divides by zero",
        "delay b 0.333333333333333 | fewer digits",
        "trimmed y                 | no buffer drives it"
      })
  void aWrongMarkIsRefusedAtItsLine(String mark, String cause) {
    assertThatThrownBy(() -> Circuits.bench(CIRCUIT + "\n# skewlab: " + mark + "\n"))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("test.bench:5", cause);
  }
}
