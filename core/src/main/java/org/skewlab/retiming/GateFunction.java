package org.skewlab.retiming;

import com.google.ortools.sat.CpModel;
import com.google.ortools.sat.Literal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.skewlab.library.Logic;
import org.skewlab.netlist.Cover;
import org.skewlab.netlist.Driver;
import org.skewlab.netlist.Netlist;

/**
 * What a gate computes from its {@link Nets#inputs}.
 *
 * @param parity whether the cover's value is the output for an odd number of ones, and its cubes
 *     are unused
 */
record GateFunction(Cover cover, boolean parity) {
  static GateFunction of(Netlist netlist, int net) {
    Driver driver = netlist.driver(net);
    int pins = netlist.faninCount(net);
    return switch (driver) {
      case COVER -> new GateFunction(netlist.cover(net), false);
      case XOR, XNOR -> new GateFunction(new Cover(List.of(), driver == Driver.XOR), true);
      case OR, NOR ->
          new GateFunction(new Cover(List.of("0".repeat(pins)), driver == Driver.NOR), false);
      default ->
          new GateFunction(
              new Cover(List.of("1".repeat(pins)), driver != Driver.NAND && driver != Driver.NOT),
              false);
    };
  }

  /** A cell's function of these pins. */
  static GateFunction of(Logic logic, int[] pins) {
    List<String> cubes = new ArrayList<>();
    for (int row = 0; row < 1 << logic.inputCount(); row++) {
      char[] cube = "-".repeat(pins.length).toCharArray();
      for (int input = 0; input < logic.inputCount(); input++) {
        cube[Arrays.binarySearch(pins, logic.signal(input))] = (row >> input) % 2 == 1 ? '1' : '0';
      }
      if (logic.at(row)) {
        cubes.add(new String(cube));
      }
    }
    return new GateFunction(new Cover(cubes, true), false);
  }

  boolean evaluate(int pins, IntPredicate input) {
    return parity
        ? (IntStream.range(0, pins).filter(input).count() % 2 == 1) == cover.value()
        : cover.evaluate(input);
  }

  /** A literal that the model makes equal to the output. */
  Literal encode(CpModel model, Literal[] inputs) {
    Literal result = model.newBoolVar("");
    List<Literal> terms = new ArrayList<>(List.of(result.not()));
    if (parity) {
      terms.addAll(List.of(inputs));
      model.addBoolXor(terms);
    } else {
      for (String cube : cover.cubes()) {
        Literal matches = model.newBoolVar("");
        List<Literal> misses = new ArrayList<>(List.of(matches));
        for (int pin = 0; pin < inputs.length; pin++) {
          if (cube.charAt(pin) != '-') {
            Literal literal = cube.charAt(pin) == '1' ? inputs[pin] : inputs[pin].not();
            model.addImplication(matches, literal);
            misses.add(literal.not());
          }
        }
        model.addBoolOr(misses);
        model.addImplication(matches, result);
        terms.add(matches);
      }
      model.addBoolOr(terms);
    }
    return cover.value() ? result : result.not();
  }
}
