package org.skewlab.generate;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.skewlab.dataflow.DataFlowGraph;
import org.skewlab.dataflow.Operation.Operand;
import org.skewlab.input.InputException;

/**
 * Data-flow graphs of filters and transforms, from their mathematics, with real coefficients. The
 * filters are loops from the input {@code x} to the output {@code y}.
 */
public final class SignalGraphs {
  private static final int LARGEST = 1000;
  private static final int MOST_POINTS = 1024;

  /** The filters' cut-off, as a fraction of the sample rate. */
  private static final double CUT_OFF = 0.125;

  private record Complex(Operand re, Operand im) {}

  private SignalGraphs() {}

  /** A direct-form low-pass FIR filter: a sinc under a Hann window. */
  public static DataFlowGraph fir(String name, int taps) {
    checkSize("taps", taps);
    Arithmetic graph = new Arithmetic();
    Operand x = graph.input("x");
    List<Operand> terms = new ArrayList<>();
    for (int tap = 0; tap < taps; tap++) {
      double angle = Math.PI * (tap - (taps - 1) / 2.0);
      double sinc = angle == 0 ? 2 * CUT_OFF : StrictMath.sin(2 * CUT_OFF * angle) / angle;
      double window = StrictMath.pow(StrictMath.sin(Math.PI * (tap + 1) / (taps + 1)), 2);
      terms.add(graph.times(Arithmetic.delayed(x, tap), sinc * window));
    }
    graph.output("y", graph.sum(terms));
    return graph.toGraph(name);
  }

  /** A radix-2 FFT by decimation in time, from {@code xr, xi} to {@code yr, yi}. */
  public static DataFlowGraph fft(String name, int points) {
    checkPoints(points);
    Arithmetic graph = new Arithmetic();
    List<Complex> samples =
        IntStream.range(0, points)
            .mapToObj(n -> new Complex(graph.input("xr" + n), graph.input("xi" + n)))
            .toList();
    List<Complex> spectrum = fft(graph, samples);
    for (int k = 0; k < points; k++) {
      graph.output("yr" + k, spectrum.get(k).re());
      graph.output("yi" + k, spectrum.get(k).im());
    }
    return graph.toGraph(name);
  }

  private static List<Complex> fft(Arithmetic graph, List<Complex> samples) {
    int half = samples.size() / 2;
    if (half == 0) {
      return samples;
    }
    List<Complex> even =
        fft(graph, IntStream.range(0, half).mapToObj(n -> samples.get(2 * n)).toList());
    List<Complex> odd =
        fft(graph, IntStream.range(0, half).mapToObj(n -> samples.get(2 * n + 1)).toList());
    List<Complex> lower = new ArrayList<>();
    List<Complex> upper = new ArrayList<>();
    for (int k = 0; k < half; k++) {
      Complex a = even.get(k);
      Complex b = odd.get(k);
      if (2 * k == half) {
        // The twiddle factor is -i, which needs no multiplier.
        lower.add(new Complex(graph.add(a.re(), b.im()), graph.sub(a.im(), b.re())));
        upper.add(new Complex(graph.sub(a.re(), b.im()), graph.add(a.im(), b.re())));
        continue;
      }
      Complex turned = k == 0 ? b : rotated(graph, b, -Math.PI * k / half);
      lower.add(new Complex(graph.add(a.re(), turned.re()), graph.add(a.im(), turned.im())));
      upper.add(new Complex(graph.sub(a.re(), turned.re()), graph.sub(a.im(), turned.im())));
    }
    lower.addAll(upper);
    return lower;
  }

  private static Complex rotated(Arithmetic graph, Complex value, double angle) {
    double cos = StrictMath.cos(angle);
    double sin = StrictMath.sin(angle);
    return new Complex(
        graph.sub(graph.times(value.re(), cos), graph.times(value.im(), sin)),
        graph.add(graph.times(value.re(), sin), graph.times(value.im(), cos)));
  }

  /** An unscaled DCT-II by Lee's recursion (1984), from {@code x} to {@code y}. */
  public static DataFlowGraph dct(String name, int points) {
    checkPoints(points);
    Arithmetic graph = new Arithmetic();
    List<Operand> spectrum =
        dct(graph, IntStream.range(0, points).mapToObj(n -> graph.input("x" + n)).toList());
    for (int k = 0; k < points; k++) {
      graph.output("y" + k, spectrum.get(k));
    }
    return graph.toGraph(name);
  }

  private static List<Operand> dct(Arithmetic graph, List<Operand> samples) {
    int size = samples.size();
    if (size == 1) {
      return samples;
    }
    List<Operand> sums = new ArrayList<>();
    List<Operand> differences = new ArrayList<>();
    for (int n = 0; n < size / 2; n++) {
      Operand mirrored = samples.get(size - 1 - n);
      sums.add(graph.add(samples.get(n), mirrored));
      differences.add(
          graph.times(
              graph.sub(samples.get(n), mirrored),
              0.5 / StrictMath.cos(Math.PI * (n + 0.5) / size)));
    }
    List<Operand> even = dct(graph, sums);
    List<Operand> odd = dct(graph, differences);
    List<Operand> spectrum = new ArrayList<>();
    for (int k = 0; k < size / 2; k++) {
      spectrum.add(even.get(k));
      spectrum.add(k + 1 < size / 2 ? graph.add(odd.get(k), odd.get(k + 1)) : odd.get(k));
    }
    return spectrum;
  }

  /** An all-pole lattice filter, whose stage {@code m} reflects by {@code (-1)^m / (m + 1)}. */
  public static DataFlowGraph lattice(String name, int order) {
    checkSize("order", order);
    Arithmetic graph = new Arithmetic();
    List<Operand> backward = IntStream.range(0, order).mapToObj(m -> graph.openState()).toList();
    Operand forward = graph.input("x");
    for (int m = order; m >= 1; m--) {
      double reflection = (m % 2 == 0 ? 1.0 : -1.0) / (m + 1);
      forward = graph.sub(forward, graph.times(backward.get(m - 1), reflection));
      if (m < order) {
        graph.close(
            backward.get(m), graph.add(graph.times(forward, reflection), backward.get(m - 1)));
      }
    }
    graph.close(backward.get(0), forward);
    graph.output("y", forward);
    return graph.toGraph(name);
  }

  /**
   * A Butterworth low-pass of odd order as a lattice wave digital filter (Gazsi, 1985): the mean of
   * two all-pass branches of two-port adaptors.
   */
  public static DataFlowGraph wave(String name, int order) {
    checkSize("order", order);
    if (order % 2 == 0) {
      throw new InputException("a low-pass wave filter's order must be odd, but is " + order);
    }
    Arithmetic graph = new Arithmetic();
    Operand x = graph.input("x");
    double warped = StrictMath.tan(Math.PI * CUT_OFF);
    Operand single = graph.openState();
    Operand[] branches = {adapt(graph, x, single, single, (1 - warped) / (1 + warped)), x};
    for (int pair = 1; pair <= order / 2; pair++) {
      double damping = 2 * warped * StrictMath.cos(Math.PI * pair / order);
      double square = warped * warped;
      Operand outer = graph.openState();
      Operand inner = graph.openState();
      Operand returned = adapt(graph, outer, inner, inner, (1 - square) / (1 + square));
      branches[pair % 2] =
          adapt(
              graph,
              branches[pair % 2],
              returned,
              outer,
              (damping - square - 1) / (damping + square + 1));
    }
    graph.output("y", graph.times(graph.add(branches[0], branches[1]), 0.5));
    return graph.toGraph(name);
  }

  /** A two-port adaptor: returns port 1's reflected wave, and stores port 2's in the state. */
  private static Operand adapt(
      Arithmetic graph, Operand first, Operand second, Operand state, double gamma) {
    Operand scattered = graph.times(graph.sub(second, first), gamma);
    graph.close(state, graph.add(first, scattered));
    return graph.add(second, scattered);
  }

  private static void checkSize(String what, int size) {
    if (size < 1 || size > LARGEST) {
      throw new InputException(
          "a filter's " + what + " must be from 1 to " + LARGEST + ", but is " + size);
    }
  }

  private static void checkPoints(int points) {
    if (points < 2 || points > MOST_POINTS || Integer.bitCount(points) != 1) {
      throw new InputException(
          "a transform's points must be a power of two from 2 to "
              + MOST_POINTS
              + ", but are "
              + points);
    }
  }
}
