package org.skewlab.padding;

import it.unimi.dsi.fastutil.ints.IntList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.skewlab.design.Design;
import org.skewlab.netlist.CellNetlist;
import org.skewlab.sta.TimedCells;

/** Chains of {@link Buffers} at the sites of a design of cells: their delays, and their wiring. */
final class BufferSites implements Steps {
  /** One chain, and the sites on one net that it drives. */
  record Pad(Buffers.Chain chain, IntList sites) {}

  final Buffers buffers;
  final Sites sites;

  private final Design design;
  private final TimedCells cells;
  private final CellNetlist netlist;
  private final double[] pinLoads;
  private final Map<Integer, Double> extraDelays = new HashMap<>();

  BufferSites(Design design, Sites sites, Buffers buffers) {
    this.design = design;
    this.sites = sites;
    this.buffers = buffers;
    cells = design.cells().orElseThrow();
    netlist = cells.netlist();
    pinLoads = new double[netlist.netCount()];
    for (int instance = 0; instance < netlist.instanceCount(); instance++) {
      for (int pin = 0; pin < netlist.cell(instance).pins().size(); pin++) {
        if (netlist.net(instance, pin) != CellNetlist.OPEN) {
          pinLoads[netlist.net(instance, pin)] +=
              netlist.cell(instance).pins().get(pin).rise().max();
        }
      }
    }
  }

  @Override
  public double floor(int site, double delay) {
    return delayOf(site, chain(site, delay));
  }

  @Override
  public double ceiling(int site, double delay) {
    return delay <= 0
        ? 0
        : delayOf(site, buffers.from(Math.max(buffers.least(), delay - extraDelay(site))));
  }

  /** The longest chain that gives a site at most this delay. */
  Buffers.Chain chain(int site, double delay) {
    return buffers.upTo(delay - extraDelay(site));
  }

  /** The delay of one chain that drives all these sites. */
  double sharedDelay(Buffers.Chain chain, IntList group) {
    return chain.delay()
        + buffers.extraDelay(group.size(), group.intStream().mapToDouble(this::load).sum());
  }

  /** A chain of its own for each site that has a pad. */
  List<Pad> separately(double[] pads) {
    return IntStream.range(0, pads.length)
        .filter(site -> pads[site] > 0)
        .mapToObj(site -> new Pad(chain(site, pads[site]), IntList.of(site)))
        .filter(pad -> !pad.chain().cells().isEmpty())
        .toList();
  }

  /** The design with these pads wired in, timed afresh. */
  Design insert(List<Pad> pads) {
    BufferEdit edit = new BufferEdit(design);
    for (Pad pad : pads) {
      int source = sites.net(pad.sites().getInt(0));
      int end = edit.extend(source, source, pad.chain().cells());
      pad.sites().forEach((int site) -> edit.tap(sites.reader(site), source, end));
    }
    return edit.build();
  }

  private double load(int site) {
    int reader = sites.reader(site);
    return reader == Sites.OUTPUT
        ? Math.max(0, cells.load(sites.net(site), false) - pinLoads[sites.net(site)])
        : IntStream.of(BufferEdit.pins(netlist, reader, sites.net(site)))
            .mapToDouble(pin -> netlist.cell(reader).pins().get(pin).rise().min())
            .sum();
  }

  private double extraDelay(int site) {
    return extraDelays.computeIfAbsent(site, key -> buffers.extraDelay(1, load(site)));
  }

  private double delayOf(int site, Buffers.Chain chain) {
    return chain.cells().isEmpty() ? 0 : chain.delay() + extraDelay(site);
  }
}
