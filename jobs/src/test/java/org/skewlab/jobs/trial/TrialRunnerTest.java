package org.skewlab.jobs.trial;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.skewlab.format.CircuitFormat;
import org.skewlab.jobs.testing.Workspace;

class TrialRunnerTest {
  private static final Methods METHODS = Methods.with(List.of());
  private static final byte[] LOOP = Workspace.LOOP.getBytes(UTF_8);

  private static Trial trial(String file, byte[] content, String flowNames, String... settings) {
    Flow flow = new Flow(METHODS, List.of(flowNames.split(",")));
    Map<String, String> given = new HashMap<>();
    for (String setting : settings) {
      String[] parts = setting.split("=");
      given.put(parts[0], flow.parameter(parts[0]).canonical(parts[1]));
    }
    CircuitInput circuit =
        new CircuitInput(
            CircuitFormat.circuitName(file),
            FileRef.of(file, "/" + file, content),
            null,
            null,
            null);
    return Trial.of(
        circuit, flow.names(), Flow.complete(flow.defaults(), given), Map.of(), flow.build());
  }

  private static Trial trial(String flow, String... settings) {
    return trial("loop.bench", LOOP, flow, settings);
  }

  private static TrialRow run(Trial trial, Duration timeout) {
    return new TrialRunner(METHODS, file -> LOOP, Memo.NONE).run(trial, timeout).row();
  }

  private static TrialRow run(Trial trial) {
    return run(trial, Duration.ofMinutes(1));
  }

  @Test
  void theIdIgnoresSpellingAndNames() {
    assertThat(
            trial("schedule", "schedule.deviation=0.050", "io=TIED", "schedule.period=1*minimum")
                .id())
        .isEqualTo(trial("other.bench.gz", LOOP, "schedule", "schedule.deviation=1/20").id());
  }

  @Test
  void theIdChangesWithAnythingThatCanChangeTheRow() {
    Trial plain = trial("schedule");
    List<Trial> trials =
        List.of(
            plain,
            trial("schedule", "seed=2"),
            trial("schedule", "io=free"),
            trial("schedule", "schedule.objective=slack"),
            trial("schedule,follow"),
            trial("loop.blif", LOOP, "schedule"),
            trial("loop.bench", new byte[1], "schedule"),
            new Trial(
                plain.circuit(),
                plain.flow(),
                plain.params(),
                plain.seed(),
                Map.of(),
                "other code"));
    assertThat(trials).extracting(Trial::id).doesNotHaveDuplicates();
  }

  @Test
  void aDesignThatTheCheckerRefusesIsInvalidAndHasNoPeriod() {
    TrialRow row = run(trial("probe", "probe.behaviour=cheat"));
    assertThat(row.status()).isEqualTo(Status.INVALID);
    assertThat(row.message()).contains("setup from b to a fails by 1");
    assertThat(row.clockPeriod()).isNull();
    assertThat(row.optimal()).isNull();
  }

  @Test
  void aFlowWithoutAScheduleIsTimedAtZeroSkew() {
    assertThat(run(trial("probe")).clockPeriod()).isEqualTo(3);
  }

  @Test
  void aFlowIsOptimalOnlyIfEveryStepIs() {
    assertThat(run(trial("schedule")).optimal()).isTrue();
    assertThat(run(trial("schedule,follow")).optimal()).isFalse();
  }

  @Test
  void anExceptionAndADeadlineBecomeRows() {
    assertThat(run(trial("probe", "probe.behaviour=throw")))
        .extracting(TrialRow::status, TrialRow::message)
        .containsExactly(Status.ERROR, "java.lang.IllegalStateException: as asked");
    assertThat(run(trial("probe", "probe.behaviour=dawdle"), Duration.ofMillis(50)).status())
        .isEqualTo(Status.TIMEOUT);
  }

  @Test
  void aFlowThatCannotWorkIsRefusedBeforeItRuns() {
    assertThatThrownBy(() -> trial("follow,schedule"))
        .hasMessage("follow needs a schedule; put schedule before it in the flow");
  }

  @Test
  void aCircuitIsReadOnceAndASharedPrefixComputedOnce(@TempDir Path folder) {
    AtomicInteger reads = new AtomicInteger();
    FileRef.Source files =
        file -> {
          reads.incrementAndGet();
          return LOOP;
        };
    TrialRunner runner = new TrialRunner(METHODS, files, new BoundedMemo(1 << 20));
    for (String setting :
        List.of(
            "schedule.period=2", "schedule.period=3", "schedule.period=4", "seed=2", "io=free")) {
      assertThat(
              runner
                  .run(
                      trial("probe,schedule", "probe.folder=" + folder, setting),
                      Duration.ofMinutes(1))
                  .row()
                  .metrics())
          .containsKeys("probe.twice", "schedule.min_period");
    }
    assertThat(reads).hasValue(1);
    assertThat(new Workspace(folder).log("done")).containsExactly("1", "2", "1");
  }

  @Test
  void theMemoForgetsWhatDoesNotFit() {
    Memo memo = new BoundedMemo(10 << 20);
    AtomicInteger computed = new AtomicInteger();
    for (int i = 0; i < 200; i++) {
      memo.get(
          List.of("key" + i % 100), Integer.class, computed::incrementAndGet, value -> 1 << 20);
    }
    assertThat(computed).hasValueGreaterThanOrEqualTo(190);
  }
}
