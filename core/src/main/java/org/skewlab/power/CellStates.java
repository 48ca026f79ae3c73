package org.skewlab.power;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.skewlab.library.Cell;
import org.skewlab.library.Logic;

/** A cell's states, one for each value of its inputs and of what it stores, and what each costs. */
final class CellStates {
  /** The signals that make up a state: state {@code s} has variable {@code i} at its bit i. */
  final int[] variables;

  /** In mW. */
  final double[] leakage;

  /** For each of the cell's energies, the states in which it applies. */
  final int[][] statesOfEnergy;

  /** Numbers the energies that share out one pin's changes on one supply. */
  final int[] groupOfEnergy;

  private final Cell cell;

  /** Each state's values of all signals, outputs included. */
  private final long[] words;

  CellStates(Cell cell) {
    this.cell = cell;
    int pins = cell.pins().size();
    variables =
        IntStream.rangeClosed(0, pins)
            .filter(
                signal ->
                    signal < pins
                        ? cell.pins().get(signal).function().isEmpty()
                            || !cell.pins().get(signal).output()
                        : cell.kind() != Cell.Kind.LOGIC)
            .toArray();
    words = new long[1 << variables.length];
    Arrays.setAll(words, this::word);
    leakage = new double[words.length];
    Arrays.setAll(leakage, state -> cell.leakage(words[state]));
    List<Cell.Energy> energies = cell.energies();
    statesOfEnergy = new int[energies.size()][];
    groupOfEnergy = new int[energies.size()];
    List<String> groups =
        energies.stream().map(energy -> energy.pin() + " " + energy.supply()).toList();
    for (int i = 0; i < groupOfEnergy.length; i++) {
      groupOfEnergy[i] = groups.indexOf(groups.get(i));
      statesOfEnergy[i] = statesOf(energies.get(i));
    }
  }

  private long word(int state) {
    long word = 0;
    for (int i = 0; i < variables.length; i++) {
      word |= (long) ((state >> i) & 1) << variables[i];
    }
    for (int pin = 0; pin < cell.pins().size(); pin++) {
      Cell.Pin each = cell.pins().get(pin);
      word |=
          each.output() && each.function().isPresent() && each.function().get().given(word)
              ? 1L << pin
              : 0;
    }
    return word;
  }

  /** An energy without a condition covers the states that its conditional twins leave. */
  private int[] statesOf(Cell.Energy energy) {
    List<Logic> twins = new ArrayList<>();
    for (Cell.Energy other :
        energy.when().inputCount() > 0 ? List.<Cell.Energy>of() : cell.energies()) {
      if (other.when().inputCount() > 0
          && other.pin() == energy.pin()
          && other.cause() == energy.cause()
          && other.supply().equals(energy.supply())) {
        twins.add(other.when());
      }
    }
    IntArrayList states = new IntArrayList();
    for (int state = 0; state < words.length; state++) {
      boolean applies = energy.when().given(words[state]) && canCause(energy, words[state]);
      for (int i = 0; applies && i < twins.size(); i++) {
        applies = !twins.get(i).given(words[state]);
      }
      if (applies) {
        states.add(state);
      }
    }
    return states.toIntArray();
  }

  private boolean canCause(Cell.Energy energy, long word) {
    Logic function = cell.pins().get(energy.pin()).function().orElse(null);
    return function == null
        || !function.reads(energy.cause())
        || function.given(word) != function.given(word ^ (1L << energy.cause()));
  }
}
