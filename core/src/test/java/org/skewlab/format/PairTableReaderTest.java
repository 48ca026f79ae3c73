package org.skewlab.format;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.skewlab.input.InputException;
import org.skewlab.netlist.Circuit;
import org.skewlab.testing.Circuits;

class PairTableReaderTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "from,to,min,max~a,b,0.5,1.125~",
        "a,b,0.5,1.125~",
        "Path delays, min, max~from,to,min,max~a,b,0.5,1.125~",
        " FROM , To , Min Delay , MAX ~,,,~ a , b , .5 , 1.125 ~",
        "max,min,to,from,note~1.125,0.5,b,a,slow~",
        "sep=;~from;to;min;max~a;b;0,5;1,125~",
        "from\tto\tmin\tmax~a\tb\t5e-1\t+1.125~",
        "\"from\",\"to\",\"min\",\"max\"~\"a\",\"b\",\"0,5\",\"1,125\"~",
        "Report of 3 March,,,~~from,to,min (ps),max (ps),setup,hold~# worst first~a,b,500,1125,,~",
        "from,to,min,max,setup_cycles,hold_cycles~a,b,0.5,1.125,1.0,0.0~"
      })
  void spreadsheetDialectsReadAlike(String text) {
    assertThat(Circuits.contents(Circuits.table(text.replace('~', '\n'))))
        .containsExactly("[a, b, 1/2, 9/8, 1, 0]");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "from,to,min,max,setup~a,b,300,900,35~ | call it setup_cycles",
        "from,to,min,max~a,b,1,2~B,a,1,2~      | \"b\" and \"B\" look alike",
        "from,to,min,max~a,b,1,2~#b,a,1,9~     | \"b\" and \"#b\" look alike"
      })
  void aLikelyMisreadingIsAWarning(String text, String warning) {
    List<String> warnings = new ArrayList<>();
    Circuits.parse("x.csv", text.replace('~', '\n').getBytes(UTF_8), warnings);
    assertThat(warnings).singleElement().asString().contains(warning);
  }

  @Test
  void floatingPointNoiseIsRoundedWithAWarning() {
    List<String> warnings = new ArrayList<>();
    Circuit table =
        Circuits.parse(
            "x.csv", "from,to,min,max\na,b,0.30000000000000004,1\n".getBytes(UTF_8), warnings);
    assertThat(Circuits.contents(table)).containsExactly("[a, b, 3/10, 1, 1, 0]");
    assertThat(warnings).singleElement().asString().contains("rounded");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "from;to;min;max~a;b;1;1,250~                  | 2 | write 1.250 or 1250",
        "from;to;min;max~a;b;0,5;2~a;c;1;1.250~        | 3 | mix decimal commas and points",
        "from,to,min,max~a,b,0,5,1,5~                  | 2 | more fields than the header",
        "from,to,min,max~a,b,1,2~b,a,1                 | 3 | truncated",
        "from,to,min,max,setup,hold~a,b,1,2,2,1~b,a,1,2 | 3 | truncated",
        "from,to,min,max~a,b,3,2~                      | 2 | columns swapped",
        "from,to,min,max~a,b,1,fast~                   | 2 | is not a number",
        "from,to,min,max,setup_cylces~a,b,1,2,2~       | 1 | did you mean \"setup_cycles\"?",
        "from,to,min~a,b,1~                            | 1 | no column \"max\"",
        "from,to,min,max,setup~a,b,1,2,0.05~           | 2 | whole clock cycles",
        "from,to,min,max,setup,hold~a,b,1,2,1,1~       | 2 | leave no window",
        "from,to,min,max (ps)~a,b,1,2~                 | 1 | name it on both",
        "All delays in ps~from,to,min,max~a,b,1,2~     | 1 | name it there",
        "nach,von,kurz,lang~a,b,1,2~                   | 1 | found no header",
        "from,to,min,max~                              | 1 | no rows"
      })
  void errorsGiveTheLineAndWhatToDo(String text, int line, String advice) {
    assertThatThrownBy(() -> Circuits.table(text.replace('~', '\n')))
        .isInstanceOf(InputException.class)
        .hasMessageStartingWith("test.csv:" + line + ": ")
        .hasMessageContaining(advice);
  }
}
