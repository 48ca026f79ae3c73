package org.skewlab.generate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import org.assertj.core.data.Offset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.skewlab.dataflow.DataFlowGraph;
import org.skewlab.dataflow.Operation;

class SignalGraphsTest {
  private static final Offset<Double> CLOSE = within(1e-9);

  /** Runs a graph in real arithmetic from rest, and returns each iteration's values by name. */
  private static List<Map<String, Double>> run(
      DataFlowGraph graph, int iterations, ToDoubleBiFunction<String, Integer> input) {
    List<Map<String, Double>> all = new ArrayList<>();
    for (int iteration = 0; iteration < iterations; iteration++) {
      int now = iteration;
      all.add(new HashMap<>());
      for (int number : graph.order()) {
        Operation operation = graph.operation(number);
        double[] in =
            operation.operands().stream()
                .mapToDouble(
                    each ->
                        each.distance() > now
                            ? 0
                            : all.get(now - each.distance())
                                .get(graph.operation(each.source()).name()))
                .toArray();
        double value =
            switch (operation.kind()) {
              case "input" -> input.applyAsDouble(operation.name(), now);
              case "add" -> in[0] + in[1];
              case "sub" -> in[0] - in[1];
              case "mul" -> in[0] * operation.constant().orElseThrow();
              default -> in[0];
            };
        all.get(now).put(operation.name(), value);
      }
    }
    return all;
  }

  private static double[] impulseResponse(DataFlowGraph graph, int samples) {
    return run(graph, samples, (name, time) -> time == 0 ? 1 : 0).stream()
        .mapToDouble(values -> values.get("y"))
        .toArray();
  }

  private static double gain(double[] response, double frequency) {
    return Math.hypot(
        IntStream.range(0, response.length)
            .mapToDouble(n -> response[n] * Math.cos(2 * Math.PI * frequency * n))
            .sum(),
        IntStream.range(0, response.length)
            .mapToDouble(n -> response[n] * Math.sin(2 * Math.PI * frequency * n))
            .sum());
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 4, 8, 32})
  void theTransformsEqualTheirDefinitions(int points) {
    Random random = new Random(points);
    Map<String, Double> fft =
        run(SignalGraphs.fft("f", points), 1, (name, time) -> random.nextDouble()).get(0);
    Map<String, Double> dct =
        run(SignalGraphs.dct("d", points), 1, (name, time) -> random.nextDouble()).get(0);
    for (int k = 0; k < points; k++) {
      double re = 0;
      double im = 0;
      double cosine = 0;
      for (int n = 0; n < points; n++) {
        double angle = -2 * Math.PI * k * n / points;
        re += fft.get("xr" + n) * Math.cos(angle) - fft.get("xi" + n) * Math.sin(angle);
        im += fft.get("xr" + n) * Math.sin(angle) + fft.get("xi" + n) * Math.cos(angle);
        cosine += dct.get("x" + n) * Math.cos(Math.PI * (n + 0.5) * k / points);
      }
      assertThat(fft.get("yr" + k)).isCloseTo(re, CLOSE);
      assertThat(fft.get("yi" + k)).isCloseTo(im, CLOSE);
      assertThat(dct.get("y" + k)).isCloseTo(cosine, CLOSE);
    }
  }

  @Test
  void theFirFilterIsALowPassOfLinearPhase() {
    double[] response = impulseResponse(SignalGraphs.fir("f", 41), 60);

    IntStream.range(0, 41).forEach(n -> assertThat(response[n]).isCloseTo(response[40 - n], CLOSE));
    IntStream.range(41, 60).forEach(n -> assertThat(response[n]).isZero());
    assertThat(gain(response, 0.02)).isCloseTo(1, within(0.01));
    assertThat(gain(response, 0.125)).isCloseTo(0.5, within(0.01));
    assertThat(gain(response, 0.25)).isLessThan(0.01);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 5})
  void theLatticeInvertsThePolynomialOfLevinsonsRecursion(int order) {
    double[] polynomial = {1};
    for (int m = 1; m <= order; m++) {
      double[] lower = polynomial;
      int degree = m;
      double reflection = Math.pow(-1, m) / (m + 1);
      polynomial =
          IntStream.rangeClosed(0, m)
              .mapToDouble(
                  i -> (i < degree ? lower[i] : 0) + (i > 0 ? reflection * lower[degree - i] : 0))
              .toArray();
    }
    double[] response = impulseResponse(SignalGraphs.lattice("l", order), 20);
    for (int n = 0; n < response.length; n++) {
      double input = 0;
      for (int i = 0; i <= Math.min(n, order); i++) {
        input += polynomial[i] * response[n - i];
      }
      assertThat(input).isCloseTo(n == 0 ? 1 : 0, CLOSE);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3, 5, 9})
  void theWaveFilterHasButterworthsResponse(int order) {
    double[] response = impulseResponse(SignalGraphs.wave("w", order), 500);
    for (double frequency : new double[] {0, 0.05, 0.125, 0.2, 0.4}) {
      double ratio = Math.tan(Math.PI * frequency) / Math.tan(Math.PI / 8);
      assertThat(gain(response, frequency))
          .isCloseTo(1 / Math.sqrt(1 + Math.pow(ratio, 2 * order)), CLOSE);
    }
  }

  @Test
  void sizesWithoutAMeaningAreRefused() {
    assertThatThrownBy(() -> SignalGraphs.fft("f", 12)).hasMessageContaining("power of two");
    assertThatThrownBy(() -> SignalGraphs.wave("w", 4)).hasMessageContaining("must be odd");
    assertThatThrownBy(() -> SignalGraphs.fir("f", 0)).hasMessageContaining("from 1 to 1000");
  }
}
