package org.skewlab.jobs.regression;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.skewlab.input.SourceText;
import org.skewlab.jobs.trial.Status;
import org.skewlab.jobs.trial.TrialRow;

class GateTest {
  private static final TrialRow STEADY = Rows.heuristic("steady", 1, 100);

  private static Rules rules(String text) {
    return Rules.withOverrides(
        SourceText.decode("rules.yaml", text.getBytes(UTF_8), 1 << 20, warning -> {}));
  }

  private static Comparison compare(TrialRow base, TrialRow candidate, Rules rules) {
    return Rows.compare(List.of(STEADY, base), List.of(STEADY, candidate), rules);
  }

  private static List<Finding.Kind> kinds(TrialRow base, TrialRow candidate) {
    return compare(base, candidate, Rules.defaults()).findings().stream()
        .map(Finding::kind)
        .toList();
  }

  private static TrialRow proven(double wirelength) {
    return Rows.row("c", 1, Status.OK, true, wirelength, Map.of(), Map.of(), 10);
  }

  private static TrialRow ended(Status status) {
    return Rows.row("c", 1, status, false, null, Map.of(), Map.of(), 10);
  }

  private static TrialRow scored(Map<String, Double> metrics, double runtimeMs) {
    return Rows.row("c", 1, Status.OK, false, 100.0, Map.of(), metrics, runtimeMs);
  }

  @Test
  void aProvenOptimumMustNotMoveEitherWayOrLoseItsProof() {
    assertThat(kinds(proven(100), proven(100))).isEmpty();
    assertThat(kinds(proven(100), proven(100.001))).containsExactly(Finding.Kind.OPTIMUM);
    assertThat(kinds(proven(100), proven(99.999))).containsExactly(Finding.Kind.OPTIMUM);
    assertThat(kinds(proven(100), Rows.heuristic("c", 1, 100)))
        .containsExactly(Finding.Kind.STATUS);
  }

  @Test
  void aHeuristicMayMoveWithinItsBand() {
    assertThat(kinds(Rows.heuristic("c", 1, 100), Rows.heuristic("c", 1, 104))).isEmpty();
    assertThat(kinds(Rows.heuristic("c", 1, 100), Rows.heuristic("c", 1, 50))).isEmpty();
    assertThat(kinds(Rows.heuristic("c", 1, 100), Rows.heuristic("c", 1, 106)))
        .containsExactly(Finding.Kind.QUALITY);
    assertThat(kinds(Rows.heuristic("c", 1, 0), Rows.heuristic("c", 1, 1)))
        .containsExactly(Finding.Kind.QUALITY);
  }

  @ParameterizedTest
  @EnumSource(value = Status.class, names = "OK", mode = EnumSource.Mode.EXCLUDE)
  void aStatusThatGotWorseFails(Status status) {
    assertThat(kinds(ended(Status.OK), ended(status))).containsExactly(Finding.Kind.STATUS);
    assertThat(kinds(ended(status), ended(Status.OK))).isEmpty();
  }

  @Test
  void aNewTrialThatFailedFails() {
    assertThat(
            Rows.compare(List.of(STEADY), List.of(STEADY, ended(Status.OK)), Rules.defaults())
                .passed())
        .isTrue();
    assertThat(
            Rows.compare(List.of(STEADY), List.of(STEADY, ended(Status.ERROR)), Rules.defaults())
                .findings())
        .extracting(Finding::kind)
        .containsExactly(Finding.Kind.STATUS);
  }

  @Test
  void everyAnswerOfAnExactFlowIsProven() {
    Rules exact = rules("exact_flows: [place]");
    assertThat(compare(Rows.heuristic("c", 1, 100), Rows.heuristic("c", 1, 99), exact).findings())
        .extracting(Finding::kind)
        .containsExactly(Finding.Kind.OPTIMUM);
    assertThat(compare(ended(Status.INFEASIBLE), ended(Status.OK), exact).findings())
        .extracting(Finding::kind)
        .containsExactly(Finding.Kind.OPTIMUM);
    assertThat(compare(ended(Status.TIMEOUT), ended(Status.OK), exact).passed()).isTrue();
  }

  @Test
  void whatIsMissingFails() {
    assertThat(kinds(Rows.heuristic("c", 1, 100), Rows.heuristic("other", 1, 100)))
        .containsExactly(Finding.Kind.MISSING);
    assertThat(kinds(Rows.heuristic("c", 1, 100), ended(Status.OK)))
        .containsExactly(Finding.Kind.MISSING);
    assertThat(kinds(scored(Map.of("place.moves", 1.0), 10), scored(Map.of(), 10)))
        .containsExactly(Finding.Kind.MISSING);
    assertThat(
            kinds(
                scored(Map.of("place.moves", 1.0), 10),
                scored(Map.of("place.moves", Double.NaN), 10)))
        .containsExactly(Finding.Kind.MISSING);
    assertThat(
            Rows.compare(
                    List.of(STEADY, Rows.heuristic("steady", 2, 100)),
                    List.of(STEADY),
                    Rules.defaults())
                .passed())
        .isFalse();
  }

  @Test
  void nothingToCompareFails() {
    assertThat(
            Rows.compare(
                    List.of(ended(Status.ERROR)), List.of(ended(Status.ERROR)), Rules.defaults())
                .findings())
        .extracting(Finding::kind)
        .containsExactly(Finding.Kind.INCOMPLETE);
  }

  @Test
  void aNewParameterDoesNotUnpairTrialsButANewValueDoes() {
    Function<Map<String, String>, List<TrialRow>> run =
        params -> List.of(Rows.row("c", 1, Status.OK, false, 1.0, params, Map.of(), 10));
    assertThat(
            Rows.compare(run.apply(Map.of()), run.apply(Map.of("place.new", "1")), Rules.defaults())
                .passed())
        .isTrue();
    assertThat(
            Rows.compare(
                    run.apply(Map.of("place.new", "2")),
                    run.apply(Map.of("place.new", "1")),
                    Rules.defaults())
                .passed())
        .isFalse();
  }

  @Test
  void runTimeIsJudgedApartAndAllowsForJitter() {
    assertThat(kinds(scored(Map.of(), 2), scored(Map.of(), 40))).isEmpty();
    assertThat(kinds(scored(Map.of(), 1000), scored(Map.of(), 1800))).isEmpty();
    assertThat(kinds(scored(Map.of(), 1000), scored(Map.of(), 5000)))
        .containsExactly(Finding.Kind.RUN_TIME);
    assertThat(
            compare(scored(Map.of(), 1000), scored(Map.of(), 5000), rules("runtime: {gate: false}"))
                .passed())
        .isTrue();
  }

  @Test
  void rulesCanBeChangedInAFile() {
    TrialRow base = scored(Map.of("place.yield", 10.0), 10);
    TrialRow lower = scored(Map.of("place.yield", 9.0), 10);
    assertThat(compare(base, lower, Rules.defaults()).passed()).isTrue();
    assertThat(compare(base, lower, rules("figures: {place.yield: {better: higher}}")).passed())
        .isFalse();
    assertThat(
            compare(
                    base,
                    lower,
                    rules(
                        "suite_band: 20%\n"
                            + "figures: {place.yield: {better: higher, circuit_band: 20%}}"))
                .passed())
        .isTrue();
    assertThat(
            compare(base, scored(Map.of(), 10), rules("figures: {place.yield: {ignore: true}}"))
                .passed())
        .isTrue();
  }

  @Test
  void aMisspeltRuleNeverPassesSilently() {
    assertThatThrownBy(() -> rules("\nsuite_bnad: 1%"))
        .hasMessageContainingAll("rules.yaml:2", "suite_band");
    assertThatThrownBy(() -> rules("figures: {powre: {}}"))
        .hasMessageContaining("did you mean \"power\"?");
    assertThatThrownBy(() -> rules("circuit_band: 5")).hasMessageContaining("5% or 0.05");
    TrialRow row = scored(Map.of("place.yield", 1.0), 10);
    assertThat(compare(row, row, rules("figures: {place.yeild: {}}")).findings())
        .singleElement()
        .extracting(Finding::description)
        .asString()
        .contains("did you mean \"place.yield\"?");
  }

  @Test
  void theIntervalIsStudents() {
    // Log ratios of 0.01, 0.02 and 0.03 have standard error 0.01 / sqrt(3); t(0.975, 2) is 4.3027.
    List<TrialRow> base =
        IntStream.rangeClosed(1, 3).mapToObj(seed -> Rows.heuristic("c", seed, 1)).toList();
    List<TrialRow> candidate =
        IntStream.rangeClosed(1, 3)
            .mapToObj(seed -> Rows.heuristic("c", seed, Math.exp(0.01 * seed)))
            .toList();
    assertThat(Rows.compare(base, candidate, Rules.defaults()).trends().get(0).change())
        .isEqualTo("+2.02% (95% CI -0.48% to +4.59%)");
  }

  @Test
  void theWorstComesFirstAndTheXmlIsWellFormed() throws Exception {
    List<TrialRow> base =
        List.of(Rows.heuristic("a", 1, 100), Rows.heuristic("b", 1, 100), ended(Status.OK), STEADY);
    List<TrialRow> candidate =
        List.of(
            Rows.heuristic("a", 1, 110), Rows.heuristic("b", 1, 150), ended(Status.ERROR), STEADY);
    Comparison comparison = Rows.compare(base, candidate, Rules.defaults());
    assertThat(comparison.findings()).extracting(Finding::subject).containsExactly("c", "b", "a");

    String xml = JunitReport.of(comparison, id -> "replay " + id);
    org.w3c.dom.Document parsed =
        javax.xml.parsers.DocumentBuilderFactory.newDefaultInstance()
            .newDocumentBuilder()
            .parse(new ByteArrayInputStream(xml.getBytes(UTF_8)));
    assertThat(parsed.getDocumentElement().getAttribute("failures")).isEqualTo("3");
    assertThat(parsed.getElementsByTagName("testcase").getLength()).isEqualTo(5);
    assertThat(parsed.getElementsByTagName("failure").item(0).getTextContent())
        .contains("<why> &", "replay c-1");
  }
}
