package org.skewlab.generate;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import org.skewlab.netlist.Driver;
import org.skewlab.netlist.Netlist;

/**
 * Random sequential logic, shaped like synthesised circuits.
 *
 * <p>Blocks of a few hundred gates lie along a line, with a register for about twelve gates. Each
 * has its own depth, and its levels narrow towards the end. A block reads its own registers, and
 * those of other blocks with a chance that falls with distance. Gates prefer signals that nothing
 * reads yet, and what is still unread becomes an output, so no logic is dead.
 */
final class RandomLogic {
  private static final int GATES_A_REGISTER = 12;
  private static final int GATES_A_LEVEL = 12;
  private static final double FOREIGN_SHARE = 0.3;

  // Weights for the kinds of gate: mostly inverting, as after synthesis.
  private static final List<Driver> KINDS =
      List.of(
          Driver.NOT,
          Driver.NOT,
          Driver.NOT,
          Driver.NAND,
          Driver.NAND,
          Driver.NAND,
          Driver.NAND,
          Driver.NOR,
          Driver.NOR,
          Driver.AND,
          Driver.OR,
          Driver.XOR);

  private final Logic logic = new Logic();
  private final Random random;
  private final int gates;
  private final int depth;
  private final List<List<Integer>> registersOfBlock = new ArrayList<>();
  private final List<Integer> outputs = new ArrayList<>();
  private final BitSet read = new BitSet();
  private final List<Integer> inputs;

  RandomLogic(int gates, int depth, long seed) {
    this.gates = gates;
    this.depth = depth;
    random = new Random(seed);
    inputs = logic.inputs("in", 2 + (int) Math.sqrt(gates / 4.0));
  }

  Netlist generate(String name) {
    int blocks = (int) Math.max(1, gates / ((long) GATES_A_LEVEL * depth));
    for (int block = 0; block < blocks; block++) {
      int count = Math.max(1, share(block, blocks) / GATES_A_REGISTER);
      registersOfBlock.add(Stream.generate(logic::openRegister).limit(count).toList());
    }
    for (int block = 0; block < blocks; block++) {
      fill(block, share(block, blocks));
    }
    for (List<Integer> registers : registersOfBlock) {
      registers.stream().filter(register -> !read.get(register)).forEach(outputs::add);
    }
    if (outputs.isEmpty()) {
      outputs.add(registersOfBlock.get(0).get(0));
    }
    return logic.toNetlist(name, "out", outputs);
  }

  private int share(int block, int blocks) {
    return gates / blocks + (block < gates % blocks ? 1 : 0);
  }

  private void fill(int block, int size) {
    // Few blocks come near the greatest depth, as few paths of a real circuit are critical.
    double tall = random.nextDouble();
    int levels = Math.min(size, block == 0 ? depth : 1 + (int) (depth * (0.3 + 0.7 * tall * tall)));
    List<Integer> signals = sources(block);
    int firstGate = signals.size();
    List<Integer> unread = new ArrayList<>(signals);
    int levelStart = 0;
    int made = 0;
    for (int level = 1; level <= levels; level++) {
      double left = 1 - (double) level / levels;
      int end = level + (int) Math.round((size - levels) * (1 - left * left));
      int levelEnd = signals.size();
      for (; made < end; made++) {
        signals.add(gate(signals.subList(0, levelEnd), levelStart, unread));
      }
      unread.addAll(signals.subList(levelEnd, signals.size()));
      levelStart = levelEnd;
    }
    capture(block, signals.subList(firstGate, signals.size()));
  }

  private List<Integer> sources(int block) {
    List<Integer> own = registersOfBlock.get(block);
    Set<Integer> sources = new LinkedHashSet<>(own);
    for (int i = 0; i < own.size() * FOREIGN_SHARE; i++) {
      int distance = (int) Math.min(registersOfBlock.size(), 1 / (1 - random.nextDouble()));
      int other =
          Math.floorMod(
              block + (random.nextBoolean() ? distance : -distance), registersOfBlock.size());
      sources.add(any(registersOfBlock.get(other)));
    }
    int ports = (inputs.size() + registersOfBlock.size() - 1) / registersOfBlock.size();
    if (block < inputs.size()) {
      for (int i = 0; i < ports; i++) {
        sources.add(inputs.get((block * ports + i) % inputs.size()));
      }
    }
    return new ArrayList<>(sources);
  }

  /** A gate with one input from the level before, which fixes its own level. */
  private int gate(List<Integer> earlier, int lastLevel, List<Integer> unread) {
    Driver kind = any(KINDS);
    int width = kind == Driver.NOT ? 1 : kind == Driver.XOR || random.nextInt(4) > 0 ? 2 : 3;
    Set<Integer> fanin = new LinkedHashSet<>();
    fanin.add(any(earlier.subList(lastLevel, earlier.size())));
    while (fanin.size() < Math.min(width, earlier.size())) {
      int signal = takeUnread(unread);
      // Half of the draws stay within the last few levels.
      int reach =
          Math.min(earlier.size(), width + (int) (2 * GATES_A_LEVEL / (1 - random.nextDouble())));
      fanin.add(signal >= 0 ? signal : earlier.get(earlier.size() - 1 - random.nextInt(reach)));
    }
    fanin.forEach(read::set);
    return logic.gate(kind, fanin.stream().mapToInt(Integer::intValue).toArray());
  }

  private int takeUnread(List<Integer> unread) {
    while (!unread.isEmpty()) {
      Collections.swap(unread, random.nextInt(unread.size()), unread.size() - 1);
      int signal = unread.remove(unread.size() - 1);
      if (!read.get(signal)) {
        return signal;
      }
    }
    return -1;
  }

  /**
   * The deepest gates feed half of the next block's registers, as in a pipeline, and shallower ones
   * half of the block's own, as in a state machine.
   */
  private void capture(int block, List<Integer> blockGates) {
    Deque<Integer> unread = new ArrayDeque<>();
    blockGates.stream().filter(gate -> !read.get(gate)).forEach(unread::push);
    List<Integer> next = registersOfBlock.get((block + 1) % registersOfBlock.size());
    for (int register : next.subList(next.size() / 2, next.size())) {
      logic.closeRegister(register, unread.isEmpty() ? any(blockGates) : unread.pop());
    }
    List<Integer> own = registersOfBlock.get(block);
    for (int register : own.subList(0, own.size() / 2)) {
      logic.closeRegister(register, unread.isEmpty() ? any(blockGates) : unread.removeLast());
    }
    outputs.addAll(unread);
  }

  private <T> T any(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}
