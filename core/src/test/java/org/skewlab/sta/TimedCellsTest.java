package org.skewlab.sta;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.skewlab.check.Checker;
import org.skewlab.design.Cycle;
import org.skewlab.design.DelayModel;
import org.skewlab.design.Design;
import org.skewlab.design.IoTiming;
import org.skewlab.design.Schedule;
import org.skewlab.design.Tolerance;
import org.skewlab.exact.Rational;
import org.skewlab.input.InputException;
import org.skewlab.library.Libraries;
import org.skewlab.method.Result;
import org.skewlab.netlist.CellNetlist;
import org.skewlab.testing.Cells;
import org.skewlab.testing.Schedules;
import org.skewlab.timing.PeriodBounds;

/** Periods that can be worked out on paper, on the library {@link Cells#WHOLE}. */
class TimedCellsTest {
  private static final String CLOCK = "create_clock -name c -period 10 [get_ports clk]\n";

  /** A loop with delay 8 from a to b, and 2 back. */
  private static final String LOOP =
      "DFF a (.CK(clk), .D(bd), .Q(aq)); D8 long (.A(aq), .Y(ad)); DFF b (.CK(clk), .D(ad),"
          + " .Q(bq)); D2 short (.A(bq), .Y(bd));";

  private final List<String> warnings = new ArrayList<>();

  private Design design(String body, String sdc) {
    return Cells.design(
        Cells.text("test.v", module(body)), Cells.text("test.sdc", sdc), Cells.WHOLE, warnings);
  }

  private static String module(String body) {
    return "module top (input clk, other, in, output out);\n" + body + "\nendmodule";
  }

  @Test
  void skewEvensOutALoop() {
    Design design = design(LOOP, CLOCK);
    assertThat(Cells.bounds(design)).isEqualTo(new PeriodBounds(Rational.of(8), Rational.of(5)));
    assertThat(Cells.period(design)).isEqualTo(5);
  }

  @Test
  void aFallingEdgeRegisterLeavesEachPathHalfAPeriod() {
    for (String body :
        List.of(
            LOOP.replace("DFF b", "DFFN b"),
            LOOP.replace("b (.CK(clk)", "b (.CK(n)") + "INV i (.A(clk), .Y(n));")) {
      assertThat(Cells.bounds(design(body, CLOCK)).zeroSkew()).isEqualTo(Rational.of(16));
      assertThat(Cells.period(design(body, CLOCK))).isEqualTo(10);
    }
  }

  @Test
  void everyCornerConstrainsTheSchedule() {
    // The slow corner needs 16 <= T + skew, and the fast one lets b tick at most 8 after a.
    Libraries corners = Cells.libraries(Cells.wholeLibrary(1, 1), Cells.wholeLibrary(0.8, 2));
    assertThat(Cells.period(Cells.design(module(LOOP.replace(".D(bd), ", "")), CLOCK, corners)))
        .isEqualTo(8);
    assertThatThrownBy(
            () ->
                Cells.design(
                    module(LOOP),
                    CLOCK,
                    Cells.libraries(
                        Cells.wholeLibrary(1, 1), Cells.wholeLibrary(0.8, 2).replace("D8", "E8"))))
        .hasMessageContaining("\"D8\" is missing", "0.8 V");
  }

  /**
   * Tu, Huang and Cheng, section III: with enable delays from 2 to 8, the gate's time A obeys 8 - P
   * <= A <= 2 - duty * P without a latch, and 8 - P <= A <= 2 with one.
   */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "AND g (.A(clk), .B(e), .Y(gclk));                                    | 5   | 12",
        "AND g (.A(clk), .B(e), .Y(gclk));                                    | 2.5 | 8",
        "OR g (.A(clk), .B(e), .Y(gclk));                                     | 2.5 | 24",
        "ICG g (.CK(clk), .E(e), .Y(gclk));                                   | 5   | 6",
        "LATCH l (.CK(clk), .D(e), .Q(h)); AND g (.A(clk), .B(h), .Y(gclk));  | 5   | 6"
      })
  void anEnablePathConstrainsTheScheduleAsInThePaper(String gate, double fall, double period) {
    String body =
        "DFF a (.CK(clk), .Q(q)); D7 p (.A(q), .Y(x)); D1 s (.A(q), .Y(y)); XOR m (.A(x), .B(y),"
            + " .Y(e)); DFF b (.CK(gclk));"
            + gate;
    assertThat(Cells.period(design(body, "create_clock -period 10 -waveform {0 " + fall + "} clk")))
        .isEqualTo(period);
  }

  @Test
  void cascadedGatesTickBeforeTheRegistersThatShareThem() {
    // b enables the outer gate, two gate delays above itself: 8 + 2 whatever the timings.
    Design design =
        Cells.scheduled(
            design(
                "ICG outer (.CK(clk), .E(e), .Y(c1)); ICG inner (.CK(c1), .E(in), .Y(c2)); DFF a"
                    + " (.CK(c2)); DFF b (.CK(c2), .Q(q)); D8 p (.A(q), .Y(e));",
                CLOCK));
    assertThat(Cells.period(design)).isEqualTo(10);
    assertThat(Cells.bounds(design)).isEqualTo(new PeriodBounds(Rational.of(10), Rational.of(10)));
    Schedule schedule = design.schedule().orElseThrow();
    assertThat(schedule.limit().orElseThrow().describe(design.clockPoints()))
        .contains("setup b -> outer", "gate outer before inner", "gate inner before b");
    assertThat(
            Checker.fault(
                design.withSchedule(Schedule.of(Rational.of(100), 1, new long[] {-1, 0, 0, 0, 0}))))
        .contains("the clock from inner to a fails by 1");
  }

  @Test
  void holdThatFailsAtEveryPeriodNamesItsPathAndPointsToPad() {
    Design design = design("D1 x (.A(in), .Y(d)); DFFH r (.CK(clk), .D(d), .Q(out));", "");
    assertThat(Schedules.minimum(design).conflict().orElseThrow())
        .contains(
            "hold (io) -> r", "falls 2 short at every period", "in -> d", "pad", "set_input_delay");
  }

  @Test
  void caseAnalysisTurnsScanAndEnablePathsOff() {
    String body =
        "SDFF r (.CK(clk), .D(d), .E(other), .SE(in), .SI(s), .Q(q)); D2 x (.A(q), .Y(d)); D9 y"
            + " (.A(q), .Y(s));";
    assertThat(Cells.period(design(body, CLOCK))).isEqualTo(9);
    assertThat(Cells.period(design(body, CLOCK + "set_case_analysis 0 in"))).isEqualTo(2);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "LATCH l (.CK(clk), .D(in), .Q(out));                          |   | instance \"l\" (LATCH)"
            + " is a latch",
        "LATCH l (.CK(clk), .D(in), .Q(q)); DFF r (.CK(clk), .D(q));   |   | instance \"l\" (LATCH)"
            + " is a latch",
        "DFF a (.CK(in)); DFF b (.CK(other)); | | both \"other\" and \"in\"",
        "DFF a (.CK(clk)); DFF b (.CK(other));  | create_clock -period 1 clk | no clock reaches its"
            + " clock net \"other\"",
        "DFF a (.CK(clk)); DFF b (.CK(other));  | create_clock -period 1 clk; create_clock -period"
            + " 3 other | different periods",
        "DFF a (.CK(clk), .Q(q)); DFF b (.CK(q));                      |   | which the register"
            + " \"a\" drives",
        "DFF a (.D(in));                                               |   | clock pin is not"
            + " connected",
        "XOR x (.A(clk), .B(in), .Y(c)); DFF a (.CK(c));               |   | may or may not invert",
        "MUX x (.A(clk), .B(other), .S(in), .Y(c)); DFF a (.CK(c));    |   | other than as an AND"
            + " or an OR",
        "MUX x (.A(clk), .B(other), .S(in), .Y(c)); DFF a (.CK(c)); | create_clock -period 1 {clk"
            + " other} | mixes two clock signals",
        "DFF a (.CK(clk)); | create_clock -period 1 clk; create_clock -period 2 a/CK | both defined"
            + " on the net",
        "RAM m (.A(in), .Y(out));                                      |   | (RAM) carries signals",
        "D1 a (.A(y), .Y(x)); D1 b (.A(x), .Y(y));                     |   | combinational loop"
      })
  void whatCannotBeTimedIsNamedAndRefused(String body, String sdc, String reason) {
    assertThatThrownBy(() -> design(body, sdc == null ? "" : sdc))
        .isInstanceOf(InputException.class)
        .hasMessageStartingWith("test.v")
        .hasMessageContaining(reason);
  }

  @Test
  void whatIsLeftOutIsNamed() {
    Design design =
        design(
            LOOP
                + "TAP t (); FILL f (.VDD(p)); DFF idle (.CK(other), .D(ad)); DFF probe (.CK(clk),"
                + " .D(clk)); D1 o (.A(aq), .Y(out));",
            CLOCK + "set_case_analysis 0 other");
    assertThat(Cells.period(design)).isEqualTo(5);
    assertThat(warnings)
        .containsExactly(
            "test.v: registers whose clock stands still are left out: idle",
            "test.v: inputs without set_input_delay are not timed: in",
            "test.v: outputs without set_output_delay are not timed: out",
            "test.v: paths that use a clock as data are not timed; it feeds: probe/D");
  }

  @Test
  void caseAnalysisOnAnOutputLeavesTheRestOfItsNetTimed() {
    String body = LOOP + "assign out = aq;";
    String sdc = CLOCK + "set_output_delay 20 out\n";
    assertThat(Cells.bounds(design(body, sdc)).zeroSkew()).isEqualTo(Rational.of(20));
    assertThat(Cells.bounds(design(body, sdc + "set_case_analysis 0 out")).zeroSkew())
        .isEqualTo(Rational.of(8));
  }

  @Test
  void aPortWithOnlySomeOfItsDelaysIsNamed() {
    design(
        "DFF r (.CK(clk), .D(in), .Q(out));",
        CLOCK
            + "set_input_delay -max 1 [all_inputs]; set_input_delay -min 0 other; set_output_delay"
            + " -min 1 out; set_output_delay -max -rise 1 out");
    assertThat(warnings)
        .containsExactly(
            "test.v: hold is not timed, for one edge or both, at inputs without a -min delay: in",
            "test.v: setup is not timed, for one edge or both, at outputs without a -max delay:"
                + " out");
  }

  @ParameterizedTest
  @CsvSource({
    "-from,a/D,starts",
    "-from,x/A,starts",
    "-from,out,starts",
    "-to,b/CK,ends",
    "-to,b/Q,ends",
    "-to,x/A,ends",
    "-to,in,ends"
  })
  void anExceptionThatNoPathCanMatchIsWarnedOf(String option, String name, String verb) {
    Design design =
        design(
            LOOP + "AND x (.A(aq), .B(bq), .Y(out));",
            CLOCK + "set_false_path " + option + " " + name);
    assertThat(Cells.period(design)).isEqualTo(5);
    assertThat(warnings)
        .contains(
            "test.sdc:2: \"set_false_path\" is ignored: no path %s at \"%s\"; use -through"
                .formatted(verb, name));
  }

  @Test
  void anExceptionMayEndAtThePlainGateOfAClock() {
    String body =
        "DFF a (.CK(clk), .Q(q)); D8 p (.A(q), .Y(e)); D1 t (.A(clk), .Y(c)); AND g (.A(c), .B(e),"
            + " .Y(gclk)); DFF b (.CK(gclk));";
    assertThat(Cells.bounds(design(body, CLOCK)).zeroSkew()).isEqualTo(Rational.of(9));
    assertThat(Cells.bounds(design(body, CLOCK + "set_multicycle_path 3 -to g/B")).zeroSkew())
        .isEqualTo(Rational.of(3));
  }

  @ParameterizedTest
  @CsvSource({"UNIT,TIED,3", "GATE_TYPE,TIED,5", "LIBRARY,TIED,10", "LIBRARY,FREE,0"})
  void cellsTakeEveryDelayModelAndPortTiming(DelayModel model, IoTiming io, double period) {
    CellNetlist netlist =
        Cells.netlist(
            Cells.text(
                "test.v",
                module(
                    "D8 a (.A(in), .Y(x)); AND b (.A(x), .B(x), .Y(y)); INV c (.A(y), .Y(out));")),
            Cells.WHOLE);
    assertThat(Cells.period(Design.of(netlist, model, io))).isEqualTo(period);
  }

  @Test
  void logicMayBeAHundredThousandCellsDeep() {
    StringBuilder body = new StringBuilder("DFF r (.CK(clk), .D(n100000), .Q(n0));");
    for (int i = 100_000; i > 0; i--) {
      body.append("D1 g")
          .append(i)
          .append(" (.A(n")
          .append(i - 1)
          .append("), .Y(n")
          .append(i)
          .append("));\n");
    }
    assertThat(Cells.period(design(body.toString(), CLOCK))).isEqualTo(100_000);
  }

  @Test
  void theCheckerRefusesSchedulesThatMissSetupOrHold() {
    Design design = design(LOOP, CLOCK);
    assertThat(
            Checker.fault(
                design.withSchedule(Schedule.of(Rational.of(5), 1, new long[] {0, 2, 0}))))
        .contains("setup from a to b fails by 1");
    assertThat(
            Checker.fault(
                design.withSchedule(Schedule.of(Rational.of(50), 1, new long[] {3, 0, 0}))))
        .contains("hold from b to a fails by 1");
    Cycle limit = Cells.scheduled(design).schedule().orElseThrow().limit().orElseThrow();
    assertThat(
            Checker.fault(
                    design.withSchedule(
                        Schedule.of(Rational.of(6), 1, new long[] {0, 3, 0}).withLimit(limit)))
                .orElseThrow())
        .contains("has slack 2");
  }

  @ParameterizedTest
  @ValueSource(strings = {"skew", "slack"})
  void gatesAndBothEdgesSurviveEveryOption(String objective) throws IOException {
    Design design =
        Cells.design(Files.readString(Cells.DATA.resolve("designs/gated.v")), "", Cells.SVT);
    Tolerance tolerance = new Tolerance(Rational.of(1, 20), Rational.of(1, 100));
    Result result =
        Schedules.at(design, "1.2*minimum", objective, tolerance, Optional.of(Rational.of(1, 30)));
    assertThat(result.metrics().get("skew_span")).isLessThanOrEqualTo(1.0 / 30);
    assertThat(result.metrics().get("min_period")).isGreaterThan(Cells.period(design));
  }
}
