package org.skewlab.jobs.run;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.roaringbitmap.RoaringBitmap;
import org.skewlab.jobs.suite.SuiteFolder;
import org.skewlab.jobs.sweep.InputFiles;
import org.skewlab.jobs.sweep.Plan;
import org.skewlab.jobs.sweep.Sweep;
import org.skewlab.jobs.testing.Workspace;
import org.skewlab.jobs.trial.Methods;

class BatchesTest {
  @Test
  void batchesCoverWhatIsPendingLongestFirstAndFinishTogether(@TempDir Path folder) {
    Workspace files = new Workspace(folder);
    Random random = new Random(1);
    for (int i = 0; i < 30; i++) {
      files.write("c" + i + ".bench", "#".repeat((int) Math.pow(10, 2 + 4 * random.nextDouble())));
    }
    String config =
        files.write(
            "sweep.yaml",
            "circuits: ['*.bench']\n"
                + "experiments: [{flow: schedule, grid: {seed: {from: 1, to: 500}}}]");
    Plan plan =
        Sweep.read(
                config,
                Methods.with(List.of()),
                new InputFiles(new Configuration()),
                new SuiteFolder(folder),
                warning -> {})
            .plan();
    RoaringBitmap pending =
        RoaringBitmap.bitmapOf(
            IntStream.range(0, plan.size()).filter(slot -> random.nextInt(5) > 0).toArray());

    List<RoaringBitmap> batches = Batches.of(plan, pending, 8);

    assertThat(batches.stream().flatMapToInt(RoaringBitmap::stream).toArray())
        .isEqualTo(pending.toArray());
    assertThat(plan.circuits())
        .extracting(circuit -> circuit.netlist().size())
        .isSortedAccordingTo(Comparator.reverseOrder());
    double[] busy = new double[8];
    for (RoaringBitmap batch : batches) {
      busy[0] +=
          batch.stream()
              .mapToDouble(slot -> plan.costBefore(slot + 1) - plan.costBefore(slot))
              .sum();
      Arrays.sort(busy);
    }
    assertThat(busy[7] / busy[0]).isLessThan(1.02);
  }
}
