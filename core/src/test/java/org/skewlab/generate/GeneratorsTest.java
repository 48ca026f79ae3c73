package org.skewlab.generate;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.skewlab.exact.Rational;
import org.skewlab.method.Budget;
import org.skewlab.netlist.Netlist;
import org.skewlab.testing.Circuits;
import org.skewlab.testing.Simulation;
import org.skewlab.timing.PeriodBounds;

class GeneratorsTest {
  private static final int CYCLES = 40;

  /** The value on the output bus in each cycle, given each input bus's value in each cycle. */
  private static long[] simulate(Netlist netlist, Map<Character, long[]> buses) {
    Simulation simulation = new Simulation(netlist);
    return IntStream.range(0, CYCLES)
        .mapToLong(
            cycle ->
                simulation
                    .step(
                        input ->
                            ((buses.get(input.charAt(0))[cycle]
                                        >> Integer.parseInt(input.substring(1)))
                                    & 1)
                                == 1)
                    .stream()
                    .mapToLong(output -> 1L << Integer.parseInt(output.substring(1)))
                    .sum())
        .toArray();
  }

  @ParameterizedTest
  @CsvSource({"1,1", "2,7", "5,1", "8,3", "16,4"})
  void addersAddAndMultipliersMultiply(int width, int stages) {
    Random random = new Random(width);
    long[] a = random.longs(CYCLES, 0, 1L << width).toArray();
    long[] b = random.longs(CYCLES, 0, 1L << width).toArray();
    long[] sums = simulate(Generators.adder("adder", width, stages), Map.of('a', a, 'b', b));
    long[] products =
        simulate(Generators.multiplier("multiplier", width, stages), Map.of('a', a, 'b', b));
    for (int cycle = 0; cycle + stages + 1 < CYCLES; cycle++) {
      assertThat(sums[cycle + stages + 1]).isEqualTo(a[cycle] + b[cycle]);
      assertThat(products[cycle + stages + 1]).isEqualTo(a[cycle] * b[cycle]);
    }
  }

  @ParameterizedTest
  @CsvSource({"1,3", "6,5", "8,1"})
  void aFilterConvolvesWithItsImpulseResponse(int width, int taps) {
    Netlist filter = Generators.fir("fir", width, taps, 3);
    long[] impulse = new long[CYCLES];
    impulse[0] = 1;
    long[] response = simulate(filter, Map.of('x', impulse));
    assertThat(Arrays.stream(response).filter(value -> value != 0).toArray()).hasSize(taps);

    long[] samples = new Random(1).longs(CYCLES, 0, 1L << width).toArray();
    Arrays.fill(samples, 10, 20, (1L << width) - 1);
    long[] expected = new long[CYCLES];
    Arrays.setAll(
        expected,
        now ->
            IntStream.rangeClosed(0, now)
                .mapToLong(age -> response[age] * samples[now - age])
                .sum());
    assertThat(simulate(filter, Map.of('x', samples))).isEqualTo(expected);
  }

  @Test
  void theCrcGivesTheCataloguedCheckValue() {
    long[] message = Arrays.copyOf("123456789".chars().asLongStream().toArray(), CYCLES);
    // CRC-32/CKSUM starts from 0 and inverts its result; its check value is 0x765e7680.
    assertThat(simulate(Generators.crc("crc", 8), Map.of('d', message))[10] ^ 0xffffffffL)
        .isEqualTo(0x765e7680L);
  }

  @ParameterizedTest
  @CsvSource({"1,1", "2,30", "13,2", "500,12", "20000,30"})
  void randomLogicHasTheSizeAndDepthAskedFor(int gates, int depth) {
    Netlist netlist = Generators.random("random", gates, depth, 5);
    assertThat(netlist.gateCount()).isEqualTo(gates);
    assertThat(PeriodBounds.of(Circuits.design(netlist), Budget.unlimited(0)).zeroSkew())
        .isEqualTo(Rational.of(Math.min(gates, depth)));
  }

  @Test
  void theSeedAloneDecidesARandomCircuit() {
    Set<String> first = Circuits.contents(Generators.random("random", 300, 10, 1));
    assertThat(Circuits.contents(Generators.random("random", 300, 10, 1))).isEqualTo(first);
    assertThat(Circuits.contents(Generators.random("random", 300, 10, 2))).isNotEqualTo(first);
  }
}
