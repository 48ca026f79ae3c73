package org.skewlab.jobs.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class AxisTest {
  private static Axis of(List<String> values, int bins) {
    ValueSample sample = new ValueSample();
    values.forEach(sample::add);
    return new Axis("a", sample.sorted(), sample.isComplete(), bins);
  }

  @Test
  void valuesAreInTheOrderOfTheirAmounts() {
    String values = "1.1*minimum 0.5 s298 1/3 minimum 10 -1 0.25 s27 0.9*minimum 2";

    assertThat(String.join(" ", of(List.of(values.split(" ")), 24).labels))
        .isEqualTo("-1 0.25 1/3 0.5 2 10 0.9*minimum minimum 1.1*minimum s27 s298");
  }

  @Test
  void tooManyValuesShareBins() {
    Axis axis = of(List.of("1", "2", "3", "10", "20", "30"), 2);

    assertThat(axis.labels).containsExactly("1 … 3", "10 … 30");
    assertThat(List.of("3", "10", "30")).map(axis::bin).containsExactly(0, 1, 1);
  }

  @Test
  void rangesOfLongDecimalsStartAtRoundNumbers() {
    Axis axis = of(List.of("0.012345", "0.123456", "0.234567", "0.345678"), 2);

    assertThat(axis.labels).containsExactly("< 0.234", "≥ 0.234");
    assertThat(List.of("0.123456", "0.234567")).map(axis::bin).containsExactly(0, 1);
  }

  @Test
  void thousandsOfValuesFallEvenlyIntoTheBinsThatNameThem() {
    List<String> values = IntStream.range(0, 9000).mapToObj(Integer::toString).toList();
    Axis axis = of(values, 6);

    int[] counts = new int[axis.size()];
    for (String value : values) {
      int bin = axis.bin(value);
      counts[bin]++;
      String label = axis.labels.get(bin);
      assertThat(Integer.parseInt(value) < Integer.parseInt(label.substring(2)))
          .isEqualTo(label.startsWith("<"));
    }
    assertThat(Arrays.stream(counts)).allSatisfy(count -> assertThat(count).isBetween(1000, 2000));
  }
}
