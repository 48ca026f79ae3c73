package org.skewlab.method;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.skewlab.design.Design;
import org.skewlab.generate.Generators;
import org.skewlab.input.InputException;
import org.skewlab.testing.Circuits;

class MethodTest {
  private record Parameters(
      @Parameter(byDefault = "3", max = "9", meaning = "") int maxMoves,
      @Parameter(byDefault = "none", meaning = "") Optional<TargetPeriod> period) {}

  /** Reports the parameters that it was given. */
  private static final class Echo implements Method<Parameters> {
    @Override
    public String name() {
      return "echo";
    }

    @Override
    public String summary() {
      return "";
    }

    @Override
    public Class<Parameters> parameters() {
      return Parameters.class;
    }

    @Override
    public Result run(Design design, Parameters parameters, Budget budget) {
      return Result.infeasible(parameters.maxMoves() + " " + parameters.period().orElse(null));
    }
  }

  private static String echo(Map<String, String> settings) {
    Design design = Circuits.design(Generators.crc("crc", 1));
    return new Echo().run(design, settings, Budget.unlimited(1)).conflict().orElseThrow();
  }

  @Test
  void parametersThatAreNotNamedKeepTheirDefaults() {
    assertThat(echo(Map.of())).isEqualTo("3 null");
    assertThat(echo(Map.of("max_moves", "7"))).isEqualTo("7 null");
    assertThat(echo(Map.of("period", "16/3"))).isEqualTo("3 16/3");
  }

  @Test
  void aMisspeltNameOrABadValueIsRefused() {
    assertThatThrownBy(() -> echo(Map.of("maxMoves", "7")))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("unknown parameter", "max_moves");
    assertThatThrownBy(() -> echo(Map.of("max_moves", "10")))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("max_moves", "at most 9");
  }
}
