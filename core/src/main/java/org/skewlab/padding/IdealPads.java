package org.skewlab.padding;

import java.util.ArrayList;
import java.util.List;
import org.skewlab.design.Design;
import org.skewlab.exact.Rational;
import org.skewlab.netlist.GateEdit;
import org.skewlab.netlist.Netlist;
import org.skewlab.netlist.PairTable;

/** Puts pads of any delay into gates with abstract delays, or into a pair table. */
final class IdealPads {
  private IdealPads() {}

  static Design insert(Design design, Sites sites, Rational[] pads) {
    if (design.circuit() instanceof PairTable table) {
      return design.withCircuit(lengthened(table, sites, pads));
    }
    GateEdit edit = new GateEdit((Netlist) design.circuit());
    boolean changed = false;
    for (int site = 0; site < pads.length; site++) {
      if (pads[site].signum() > 0) {
        edit.pad(sites.net(site), sites.reader(site), pads[site]);
        changed = true;
      }
    }
    return changed ? design.withCircuit(edit.build()) : design;
  }

  /** A pad lies on all the paths of its pair. */
  private static PairTable lengthened(PairTable table, Sites sites, Rational[] pads) {
    long ticks =
        Rational.commonDenominator(
            Rational.of(1, table.ticksPerNanosecond()),
            Rational.of(1, Rational.commonDenominator(pads)));
    long stretch = ticks / table.ticksPerNanosecond();
    List<PairTable.Pair> pairs = new ArrayList<>(table.pairs());
    for (int site = 0; site < pads.length; site++) {
      PairTable.Pair pair = pairs.get(sites.net(site));
      long pad = pads[site].scaledBy(ticks);
      pairs.set(
          sites.net(site),
          new PairTable.Pair(
              pair.from(),
              pair.to(),
              Math.addExact(Math.multiplyExact(pair.min(), stretch), pad),
              Math.addExact(Math.multiplyExact(pair.max(), stretch), pad),
              pair.setupCycles(),
              pair.holdCycles()));
    }
    List<String> names = new ArrayList<>();
    for (int register = 0; register < table.registerCount(); register++) {
      names.add(table.registerName(register));
    }
    return new PairTable(names, pairs, ticks);
  }
}
