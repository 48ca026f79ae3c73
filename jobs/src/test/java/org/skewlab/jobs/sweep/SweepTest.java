package org.skewlab.jobs.sweep;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.assertj.core.api.Assertions.tuple;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.skewlab.input.InputException;
import org.skewlab.jobs.suite.SuiteFolder;
import org.skewlab.jobs.testing.Workspace;
import org.skewlab.jobs.trial.CircuitInput;
import org.skewlab.jobs.trial.Methods;
import org.skewlab.jobs.trial.Trial;

class SweepTest {
  private static final Methods METHODS = Methods.with(List.of());
  private static final InputFiles FILES = new InputFiles(new Configuration());
  private static final String CLEAN =
      """
      name: größe
      circuits: [a.bench]
      timeout: 1.5s
      experiments:
        - name: one
          flow: [schedule]
          params:
            schedule.deviation: 0.05
          grid:
            delay_model: [unit, gate-type]
      """;

  private final List<String> warnings = new ArrayList<>();
  private Workspace files;

  @BeforeEach
  void writeCircuits(@TempDir Path folder) {
    files = new Workspace(folder.resolve("odd [name]"));
    files.write("a.bench", Workspace.LOOP);
    files.write("more/b.bench", Workspace.LOOP + "c = DFF(a)\n");
  }

  private Sweep read(byte[] content) {
    try {
      return Sweep.read(
          Files.write(files.folder().resolve("sweep.yaml"), content).toString(),
          METHODS,
          FILES,
          new SuiteFolder(files.folder()),
          warnings::add);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private Sweep read(String text) {
    return read(text.getBytes(UTF_8));
  }

  private Plan experiment(String body) {
    return read("circuits: [a.bench]\nexperiments:\n  - flow: [schedule]\n    "
            + body.replace("~", "\n    ")
            + "\n")
        .plan();
  }

  private static List<Trial> trials(Plan plan) {
    return IntStream.range(0, plan.size()).mapToObj(slot -> plan.at(slot).trial()).toList();
  }

  private static List<String> values(Plan plan, String... keys) {
    return trials(plan).stream()
        .map(
            trial ->
                Arrays.stream(keys)
                    .map(key -> key.equals("seed") ? "" + trial.seed() : trial.params().get(key))
                    .collect(Collectors.joining(" ")))
        .toList();
  }

  @Test
  void filesThatShareANameOrHaveNoKnownFormatAreWarnedOf() {
    files.write("more/a.bench", Workspace.LOOP + "d = DFF(a)\n");
    files.write("notes.txt", "");
    read("circuits: [a.bench, more/a.bench, notes.txt]\nexperiments: [{flow: schedule}]");
    assertThat(warnings)
        .satisfiesExactly(
            warning -> assertThat(warning).contains("share the circuit name \"a\""),
            warning -> assertThat(warning).contains("notes.txt is in no known circuit format"));
  }

  @Test
  void aGlobThatYamlTakesForAnAliasGetsAdvice() {
    assertThatThrownBy(() -> read("circuits:\n  - *.bench\nexperiments: [{flow: schedule}]"))
        .hasMessageContainingAll("sweep.yaml:2", "in quotes");
  }

  @Test
  void howTheFileWasSavedMakesNoDifference() {
    List<byte[]> variants =
        List.of(
            ("\ufeff" + CLEAN).getBytes(UTF_8),
            CLEAN.getBytes(StandardCharsets.UTF_16),
            CLEAN.getBytes(StandardCharsets.ISO_8859_1),
            CLEAN.replace("\n", "\r\n\r\n").getBytes(UTF_8),
            ("My sweep\n" + CLEAN).getBytes(UTF_8),
            CLEAN
                .replace("grid", "GRID")
                .replace("schedule", "Schedule")
                .replace("gate-type", "GATE_TYPE")
                .getBytes(UTF_8),
            CLEAN.replace("0.05", "0,05").replace("1.5s", "1,5 s").getBytes(UTF_8));
    List<Trial> clean = trials(read(CLEAN).plan());
    assertThat(variants)
        .map(this::read)
        .allSatisfy(
            sweep -> {
              assertThat(trials(sweep.plan())).isEqualTo(clean);
              assertThat(sweep.name()).isEqualTo("größe");
              assertThat(sweep.timeout()).hasMillis(1500);
            });
  }

  @Test
  void everyTrialOfEveryExperimentHasExactlyOneSlot() {
    Plan plan =
        read("circuits: ['**/*.bench', a.bench, 'suite:more']\n"
                + "experiments:\n"
                + "- {name: x, flow: schedule, grid: {seed: {from: 1, to: 7}, io: [tied, free]}}\n"
                + "- {name: y, flow: [probe], grid: {seed: [1, 2, 3, 4, 5, 6]}}")
            .plan();
    assertThat(trials(plan)).extracting(Trial::id).hasSize(2 * (14 + 6)).doesNotHaveDuplicates();
    assertThat(plan.circuits()).extracting(CircuitInput::name).containsExactly("b", "a");
  }

  @Test
  void rangesAreExactAndMayBeMultiplesOfAPeriod() {
    assertThat(
            values(
                experiment("grid: {schedule.deviation: {from: 0.1, to: 0.3, step: 0.1}}"),
                "schedule.deviation"))
        .containsExactlyInAnyOrder("0.1", "0.2", "0.3");
    assertThat(
            values(
                experiment("grid: {schedule.period: {from: 1.2*minimum, to: minimum, step: -0.1}}"),
                "schedule.period"))
        .containsExactlyInAnyOrder("1.2*minimum", "1.1*minimum", "minimum");
  }

  @Test
  void aBillionTrialsArePlannedWithoutBeingListed() {
    Plan plan = experiment("grid: {seed: {from: 1, to: 500000000}, io: [tied, free]}");
    assertThat(plan.size()).isEqualTo(1_000_000_000);
    assertThat(plan.at(999_999_999).trial().seed()).isBetween(1L, 500_000_000L);
  }

  @Test
  void zippedAxesAdvanceTogether() {
    assertThat(
            values(
                experiment(
                    "zip: {seed: {from: 5, to: 6}, io: [tied, free]}~grid: {delay_model: [unit,"
                        + " gate-type]}"),
                "seed",
                "io",
                "delay_model"))
        .containsExactlyInAnyOrder(
            "5 tied unit", "6 free unit", "5 tied gate-type", "6 free gate-type");
  }

  @Test
  void exclusionsRemovePointsAndWarnWhenIdle() {
    Plan plan =
        experiment(
            "grid: {seed: [1, 2, 3], io: [tied, free]}~exclude: [{seed: [1, 2], io: free}, {seed:"
                + " 9}]");
    assertThat(values(plan, "seed", "io"))
        .containsExactlyInAnyOrder("1 tied", "2 tied", "3 tied", "3 free");
    assertThat(warnings).singleElement().asString().contains("matches no point");
  }

  @ParameterizedTest
  @ValueSource(strings = {"random", "sobol"})
  void aSampleIsSeededDistinctAndGrowsWithItsBudget(String method) {
    String body =
        "grid: {seed: {from: 1, to: 1000000000}, schedule.deviation: {from: 0, to: 0.1}}~sample:"
            + " {method: "
            + method
            + ", trials: %d, seed: %d}";
    List<Trial> sample = trials(experiment(body.formatted(50, 1)));
    assertThat(sample)
        .hasSize(50)
        .doesNotHaveDuplicates()
        .doesNotContainAnyElementsOf(trials(experiment(body.formatted(50, 2))));
    assertThat(trials(experiment(body.formatted(80, 1)))).containsAll(sample);
  }

  @Test
  void sobolPointsFillEveryCellOfTheGridOnce() {
    Plan plan =
        experiment(
            "grid: {seed: {from: 0, to: 799}, schedule.period: {from: 0, to: 799, step: 1}}~sample:"
                + " {trials: 64}");
    assertThat(trials(plan))
        .extracting(
            trial ->
                trial.seed() / 100
                    + " "
                    + Integer.parseInt(trial.params().get("schedule.period")) / 100)
        .hasSize(64)
        .doesNotHaveDuplicates();
  }

  @Test
  void anchorsAndMergesWork() {
    Plan plan =
        read("circuits: a.bench\n"
                + "experiments:\n"
                + "- &base {name: x, flow: [schedule], grid: {seed: [1, 2]}}\n"
                + "- {<<: *base, name: y}")
            .plan();
    assertThat(plan.experiments())
        .extracting(Experiment::name, Experiment::points)
        .containsExactly(tuple("x", 2), tuple("y", 2));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "gird: {}                                            | 4 | did you mean \"grid\"?",
        "grid:~  schedule.devaition: [0]                     | 5 | did you mean"
            + " \"schedule.deviation\"?",
        "params: {deviation: 0}                              | 4 | did you mean"
            + " \"schedule.deviation\"?",
        "params: {delay_model: gatetype}                     | 4 | did you mean \"gate-type\"?",
        "params: {schedule.period: 2*minimun}                | 4 | did you mean \"minimum\"?",
        "params: {schedule.deviation: 5}                     | 4 | a number from 0 to 1",
        "params: {seed: [1, 2]}                              | 4 | belongs directly under grid",
        "params: {seed: 1}~grid: {seed: [2]}                 | 4 | set twice",
        "grid: {seed: [1]}~grid: {seed: [2]}                 | 5 | already given on line 4",
        "grid: {seed: [1, 1.0]}                              | 4 | listed twice",
        "grid: {seed: []}                                    | 4 | has no values",
        "grid: {schedule.deviation: [0,05]}                  | 4 | looks like a decimal comma",
        "grid: {schedule.period: [1,5, 2,5]}                 | 4 | looks like a decimal comma",
        "params: {schedule.deviation: 0,05}                  | 4 | end of a decimal comma",
        "params:~  schedule.period: 1,250                    | 5 | write 1.250 or 1250",
        "grid: {seed: [1; 2]}                                | 4 | is not a number",
        "grid: {seed: {from: 1, to: 9, step: 0}}             | 4 | never gets from 1 to 9",
        "grid: {schedule.deviation: {from: 0, to: 1}}        | 4 | \"step\" is missing",
        "grid: {seed: {from: 1, to: 1e12}}                   | 4 | past the limit of 1,000,000,000",
        "grid: {seed: {from: 1, to: 1e9}, io: [tied, free]}  | 3 | past the limit of 1,000,000,000",
        "zip: {seed: [1], io: [tied, free]}                  | 4 | equally long",
        "grid: {seed: [1]}~exclude: {seed: 1}                | 5 | every point",
        "name: trials                                        | 4 | neither trials nor runs",
        "grid: {seed: [1, 2                                  | 5 | truncated"
      })
  void errorsGiveTheLineAndWhatToDo(String body, int line, String advice) {
    assertThatThrownBy(() -> experiment(body))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("sweep.yaml:" + line + ": ")
        .hasMessageContaining(advice);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "a.bnech | did you mean \"a.bench\"?",
        "*.blif | matches no circuit",
        "more | is a folder",
        "suite:iscas89 | skewlab data fetch iscas89",
        "suite:icsas89 | did you mean \"iscas89\"?"
      })
  void circuitsThatAreNotThereAreExplained(String circuit, String advice) {
    assertThatThrownBy(() -> read(CLEAN.replace("a.bench", "'" + circuit + "'")))
        .hasMessageContaining("sweep.yaml:2: ")
        .hasMessageContaining(advice);
  }

  @Test
  void deepNestingAndAliasBombsAreRefused() {
    assertThatThrownBy(() -> read("name: " + "[".repeat(100_000)))
        .hasMessageContaining("limit of 32 levels");
    String bomb =
        IntStream.range(1, 200)
            .mapToObj(i -> "k" + i + ": &a" + i + " [" + ("*a" + (i - 1) + ", ").repeat(9) + "]\n")
            .collect(Collectors.joining());
    assertThatThrownBy(() -> read("k0: &a0 [x]\n" + bomb))
        .hasMessageContaining("limit of 1000 aliases");
  }

  @Test
  void aMutatedFileGivesAPlanOrANamedError() {
    Random random = new Random(10);
    String symbols = "\n :-,[]{}&*!'\"#<%|>?0.\t";
    for (int i = 0; i < 3000; i++) {
      StringBuilder text = new StringBuilder(CLEAN);
      for (int edits = 1 + random.nextInt(3); edits > 0; edits--) {
        int at = random.nextInt(text.length());
        text.replace(
            at, at + random.nextInt(4), "" + symbols.charAt(random.nextInt(symbols.length())));
      }
      Throwable thrown = catchThrowable(() -> trials(read(text.toString()).plan()));
      if (thrown != null) {
        assertThat(thrown)
            .as(text.toString())
            .isInstanceOf(InputException.class)
            .hasMessageContaining("sweep.yaml:");
      }
    }
  }
}
