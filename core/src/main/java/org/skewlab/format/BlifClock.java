package org.skewlab.format;

import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.skewlab.input.InputException;
import org.skewlab.input.SourceText;
import org.skewlab.netlist.Annotations;

/** Makes sure that all of a BLIF file's latches take one edge of one clock. */
final class BlifClock {
  private final SourceText source;
  private final Set<String> primaryInputs = new HashSet<>();
  private final Map<String, String> buffered = new HashMap<>();
  private final Map<String, Integer> firstUse = new LinkedHashMap<>();
  private int firstLatch;
  private boolean falling;

  BlifClock(SourceText source) {
    this.source = source;
  }

  void allow(String primaryInput) {
    primaryInputs.add(primaryInput);
  }

  void alias(String net, String original) {
    buffered.put(net, original);
  }

  void use(int line, Optional<String> clock, boolean fallingEdge) {
    if (firstLatch == 0) {
      firstLatch = line;
      falling = fallingEdge;
    } else if (falling != fallingEdge) {
      throw source.error(
          line,
          "this latch and the one on line "
              + firstLatch
              + " take opposite clock edges, which cannot be timed; use one edge");
    }
    clock.ifPresent(net -> firstUse.putIfAbsent(net, line));
  }

  Annotations annotations(List<String> directives) {
    String clock = null;
    for (Map.Entry<String, Integer> use : firstUse.entrySet()) {
      String root = use.getKey();
      // Counting the steps ends a loop of buffers.
      for (int steps = buffered.size(); steps > 0 && buffered.containsKey(root); steps--) {
        root = buffered.get(root);
      }
      if (!primaryInputs.contains(root)) {
        throw source.error(
            use.getValue(),
            "the clock "
                + InputException.quote(root)
                + " is not a primary input, and a gated or derived clock cannot be timed; declare"
                + " it in .inputs or .clock, or turn the gating into logic");
      }
      if (clock != null && !clock.equals(root)) {
        throw source.error(
            use.getValue(),
            "there are two clocks, "
                + InputException.quote(clock)
                + " and "
                + InputException.quote(root)
                + "; schedule each clock domain as a circuit of its own");
      }
      clock = root;
    }
    return new Annotations(Optional.ofNullable(clock), falling, directives);
  }
}
