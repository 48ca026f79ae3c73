package org.skewlab.synthesis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.skewlab.dataflow.DataPath;
import org.skewlab.dataflow.Operation;

/**
 * The checks that have no step to spare, so that delay variation can break them: the hold of a
 * value's last readers if its register is overwritten at once, and the setup of tight operations.
 */
final class Hazards {
  final Lifetimes lifetimes;

  /** For each value, {@link Lifetimes#lastReaders}. */
  final int[][] lastReaders;

  /** For each value, the operands whose registers must not tick after its own. */
  final int[][] tightOperands;

  /** For each value, those that are written as it dies; in a loop that may be itself. */
  final int[][] heirs;

  private final BindRobustMethod.Parameters rule;

  Hazards(DataPath path, Lifetimes lifetimes, BindRobustMethod.Parameters rule) {
    this.lifetimes = lifetimes;
    this.rule = rule;
    lastReaders = new int[lifetimes.count][];
    Arrays.setAll(lastReaders, lifetimes::lastReaders);
    Map<Integer, List<Integer>> born = new HashMap<>();
    for (int value = 0; value < lifetimes.count; value++) {
      born.computeIfAbsent(lifetimes.birth(value) % lifetimes.cycle, edge -> new ArrayList<>())
          .add(value);
    }
    Map<Integer, int[]> shared = new HashMap<>();
    born.forEach(
        (edge, values) -> shared.put(edge, values.stream().mapToInt(Integer::intValue).toArray()));
    heirs = new int[lifetimes.count][];
    Arrays.setAll(
        heirs, value -> shared.getOrDefault(lifetimes.death(value) % lifetimes.cycle, new int[0]));
    BitSet[] endings = new BitSet[path.units().resources().size()];
    Arrays.setAll(endings, unit -> new BitSet());
    for (int operation = 0; operation < path.graph().size(); operation++) {
      endings[path.units().chosen().get(operation)].set(path.lastStep(operation) % lifetimes.cycle);
    }
    tightOperands = new int[lifetimes.count][];
    Arrays.setAll(tightOperands, value -> isOrdered() ? tight(path, value, endings) : new int[0]);
  }

  private int[] tight(DataPath path, int value, BitSet[] endings) {
    int operation = lifetimes.operations[value];
    int start = path.firstStep(operation) - 1;
    List<Operation.Operand> operands = path.graph().operation(operation).operands();
    List<Operation.Operand> justWritten =
        operands.stream()
            .filter(
                each -> path.lastStep(each.source()) == start + each.distance() * lifetimes.cycle)
            .toList();
    boolean unitJustFree =
        endings[path.units().chosen().get(operation)].get(start % lifetimes.cycle);
    boolean all =
        rule.tight() == BindRobustMethod.Tight.OPERATIONS
            && (unitJustFree || !justWritten.isEmpty());
    return (all ? operands : justWritten)
        .stream()
            .mapToInt(operand -> lifetimes.valueOf(operand.source()))
            .filter(operand -> operand != value)
            .distinct()
            .toArray();
  }

  boolean isOrdered() {
    return rule.mode() == BindRobustMethod.Mode.ORDERED;
  }

  /** Whether an heir can never take a value's register, in whatever order the clocks tick. */
  boolean barsHandOver(int value, int heir) {
    for (int reader : lastReaders[value]) {
      boolean safe =
          reader == heir
              ? isOrdered() || rule.type() == 2
              : isOrdered() && reader != DataPath.PORTS && !isTight(value, reader);
      if (!safe) {
        return true;
      }
    }
    return false;
  }

  private boolean isTight(int operand, int value) {
    return Arrays.stream(tightOperands[value]).anyMatch(each -> each == operand);
  }

  /** Whether two different values can never share a register. */
  boolean conflict(int value, int other) {
    return lifetimes.overlap(value, other)
        || (lifetimes.handsOver(value, other) && barsHandOver(value, other))
        || (lifetimes.handsOver(other, value) && barsHandOver(other, value));
  }

  /** The tight setup checks between registers, less those that {@code ticksBefore} guards. */
  int setupViolations(int[] registers, ValuePairs ticksBefore) {
    int count = 0;
    for (int value = 0; value < registers.length; value++) {
      for (int operand : tightOperands[value]) {
        boolean safe =
            registers[operand] == registers[value]
                || ticksBefore.holds(registers[operand], registers[value]);
        count += safe ? 0 : 1;
      }
    }
    return count;
  }

  /** The hold checks against an immediate overwrite, less those that {@code ticksBefore} guards. */
  int holdViolations(int[] registers, ValuePairs ticksBefore) {
    int count = 0;
    for (int value = 0; value < registers.length; value++) {
      int register = registers[value];
      for (int heir :
          Arrays.stream(heirs[value]).filter(each -> registers[each] == register).toArray()) {
        for (int reader : lastReaders[value]) {
          boolean safe =
              reader == heir
                  ? isOrdered() || rule.type() == 2
                  : reader != DataPath.PORTS && ticksBefore.holds(registers[reader], register);
          count += safe ? 0 : 1;
        }
      }
    }
    return count;
  }
}
