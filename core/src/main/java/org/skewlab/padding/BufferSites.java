package org.skewlab.padding;

import it.unimi.dsi.fastutil.ints.IntList;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.skewlab.design.Design;
import org.skewlab.library.Cell;
import org.skewlab.netlist.CellEdit;
import org.skewlab.netlist.CellNetlist;
import org.skewlab.sdc.Constraints;
import org.skewlab.sdc.PathException;
import org.skewlab.sdc.Target;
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
    CellEdit edit = new CellEdit(netlist);
    for (Pad pad : pads) {
      int source = sites.net(pad.sites().getInt(0));
      String name = netlist.netName(source).replaceAll("\\W+", "_") + "_pad";
      int net = source;
      for (Cell buffer : pad.chain().cells()) {
        int next = edit.addNet(name);
        edit.add(
            name + "_buf",
            buffer,
            Buffers.input(buffer) == 0 ? new int[] {net, next} : new int[] {next, net});
        net = next;
      }
      for (int site : pad.sites().toIntArray()) {
        int reader = sites.reader(site);
        for (int pin : pins(site)) {
          if (reader == Sites.OUTPUT) {
            edit.connectPort(pin, net);
          } else {
            edit.connect(reader, pin, net);
          }
        }
      }
    }
    CellNetlist padded = edit.build();
    return design.withCircuit(padded, following(padded));
  }

  /** A padded port takes its net's name along, so exceptions through that net need its new one. */
  private Constraints following(CellNetlist padded) {
    Constraints given = cells.inputs().constraints();
    List<PathException> exceptions = new ArrayList<>();
    for (PathException each : given.exceptions()) {
      List<List<Target>> through =
          each.through().stream()
              .map(list -> list.stream().map(target -> renamed(target, padded)).toList())
              .toList();
      exceptions.add(
          new PathException(each.setup(), each.cycles(), each.from(), through, each.to()));
    }
    return new Constraints(
        given.clocks(),
        given.settings(),
        exceptions,
        given.ignoredCommands(),
        given.unmatchedPatterns());
  }

  private Target renamed(Target target, CellNetlist padded) {
    int net = target.kind() == Target.Kind.NET ? netlist.findNet(target.name()).orElse(-1) : -1;
    return net < 0 ? target : new Target(Target.Kind.NET, padded.netName(net));
  }

  /** The reader's pins, or the output ports, that are on a site's net. */
  private int[] pins(int site) {
    int reader = sites.reader(site);
    int net = sites.net(site);
    List<CellNetlist.Port> ports = netlist.ports();
    return reader == Sites.OUTPUT
        ? IntStream.range(0, ports.size())
            .filter(port -> !ports.get(port).input() && ports.get(port).net() == net)
            .toArray()
        : IntStream.range(0, netlist.cell(reader).pins().size())
            .filter(pin -> !netlist.cell(reader).pins().get(pin).output())
            .filter(pin -> netlist.net(reader, pin) == net)
            .toArray();
  }

  private double load(int site) {
    int reader = sites.reader(site);
    return reader == Sites.OUTPUT
        ? Math.max(0, cells.load(sites.net(site), false) - pinLoads[sites.net(site)])
        : IntStream.of(pins(site))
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
