package org.skewlab.generate;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.List;
import org.skewlab.netlist.Driver;
import org.skewlab.netlist.Netlist;

/** Cuts combinational logic into stages of equal depth, with registers before and after each. */
final class Pipeline {
  private final Logic staged = new Logic();

  /** For each original signal: the stage that makes it, and its copies from that stage on. */
  private final int[] stageOf;

  private final List<IntArrayList> copies = new ArrayList<>();

  private Pipeline(Logic logic, int stages) {
    int[] level = new int[logic.nodes.size()];
    int depth = 1;
    for (int signal = 0; signal < level.length; signal++) {
      level[signal] =
          logic
              .nodes
              .get(signal)
              .fanin()
              .intStream()
              .map(source -> level[source] + 1)
              .max()
              .orElse(0);
      depth = Math.max(depth, level[signal]);
    }
    stageOf = new int[level.length];
    for (int signal = 0; signal < level.length; signal++) {
      Logic.Node node = logic.nodes.get(signal);
      // Inputs are stage 0, so that they too pass a register.
      int stage = level[signal] == 0 ? 0 : 1 + (int) ((level[signal] - 1L) * stages / depth);
      stageOf[signal] = stage;
      int copy =
          node.driver() == Driver.INPUT
              ? staged.input(node.name())
              : staged.gate(
                  node.driver(),
                  node.fanin().intStream().map(source -> at(source, stage)).toArray());
      copies.add(IntArrayList.of(copy));
    }
  }

  static Netlist of(String name, Logic logic, String bus, List<Integer> outputs, int stages) {
    Pipeline pipeline = new Pipeline(logic, stages);
    List<Integer> registered =
        outputs.stream().map(signal -> pipeline.at(signal, stages + 1)).toList();
    return pipeline.staged.toNetlist(name, bus, registered);
  }

  /** The signal as a later stage sees it, through one register for each stage between. */
  private int at(int signal, int stage) {
    IntArrayList delayed = copies.get(signal);
    while (delayed.size() <= stage - stageOf[signal]) {
      delayed.add(staged.gate(Driver.REGISTER, delayed.topInt()));
    }
    return delayed.getInt(stage - stageOf[signal]);
  }
}
