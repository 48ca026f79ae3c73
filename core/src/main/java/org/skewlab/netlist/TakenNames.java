package org.skewlab.netlist;

import java.util.HashSet;
import java.util.Set;

/** The names in a netlist that is being made, so that new ones differ from them all. */
final class TakenNames {
  private final Set<String> names = new HashSet<>();

  void add(String name) {
    names.add(name);
  }

  /** Takes the wished name, or a longer one if that is taken. */
  String fresh(String wish) {
    String name = wish;
    while (!names.add(name)) {
      name += "_" + names.size();
    }
    return name;
  }
}
