package org.skewlab.jobs.regression;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.skewlab.jobs.trial.Status;
import org.skewlab.jobs.trial.TrialRow;

/**
 * Simulates nights. A heuristic's figure is its circuit's own size times log-normal noise, whose
 * spread differs between circuits; every night has new seeds.
 */
class GateSimulationTest {
  private static final int NIGHTS = 1000;
  private static final Rules RULES = Rules.defaults();

  private static List<TrialRow> night(
      Random random, double[] spreads, int firstSeed, int seeds, IntToDoubleFunction worse) {
    List<TrialRow> rows = new ArrayList<>();
    for (int circuit = 0; circuit < spreads.length; circuit++) {
      for (int seed = firstSeed; seed < firstSeed + seeds; seed++) {
        double figure =
            1000.0
                * (circuit + 1)
                * worse.applyAsDouble(circuit)
                * Math.exp(spreads[circuit] * random.nextGaussian());
        rows.add(
            Rows.row(
                "c" + circuit,
                seed,
                Status.OK,
                false,
                figure,
                Map.of(),
                Map.of(),
                1000 * Math.exp(0.2 * random.nextGaussian())));
      }
    }
    return rows;
  }

  private static double alarms(int circuits, int seeds, double noise, IntToDoubleFunction worse) {
    Random random = new Random(circuits + seeds);
    int alarms = 0;
    for (int night = 0; night < NIGHTS; night++) {
      double[] spreads = random.doubles(circuits, 0.25 * noise, 1.75 * noise).toArray();
      alarms +=
          Rows.compare(
                      night(random, spreads, 0, seeds, circuit -> 1),
                      night(random, spreads, 100, seeds, worse),
                      RULES)
                  .passed()
              ? 0
              : 1;
    }
    System.out.printf(
        Locale.ROOT,
        "%d circuits, %d seeds, noise %.0f%%, first circuit x%.2f: alarms on %.1f%% of nights%n",
        circuits,
        seeds,
        100 * noise,
        worse.applyAsDouble(0),
        100.0 * alarms / NIGHTS);
    return (double) alarms / NIGHTS;
  }

  @ParameterizedTest
  @CsvSource({
    "10,5,0.01",
    "20,5,0.02",
    "48,3,0.02",
    "48,1,0.01",
    "20,5,0.10",
    "48,1,0.05",
    "7,1,0.02",
    "3,2,0.05"
  })
  void anUnchangedHeuristicRaisesFewAlarms(int circuits, int seeds, double noise) {
    assertThat(alarms(circuits, seeds, noise, circuit -> 1)).isLessThan(0.05);
  }

  @ParameterizedTest
  @CsvSource({"10,5,0.01", "20,5,0.02", "48,3,0.02", "48,1,0.01"})
  void twoPercentWorseAcrossTheSuiteIsCaught(int circuits, int seeds, double noise) {
    assertThat(alarms(circuits, seeds, noise, circuit -> 1.02)).isGreaterThan(0.9);
  }

  @Test
  void anUnevenLossDoesNotPassForNoiseWhenThereIsOneSeed() {
    assertThat(alarms(7, 1, 0.01, circuit -> 1 + 0.05 * circuit * circuit)).isGreaterThan(0.9);
  }

  @Test
  void oneCircuitThatGetsMuchWorseIsCaught() {
    assertThat(alarms(20, 5, 0.02, circuit -> circuit == 0 ? 1.2 : 1)).isGreaterThan(0.9);
  }
}
