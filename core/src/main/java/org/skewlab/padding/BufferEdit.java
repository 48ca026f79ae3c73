package org.skewlab.padding;

import java.util.ArrayList;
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

/** Wires chains of buffers into a design of cells. Readers may tap a chain at any of its nets. */
public final class BufferEdit {
  /** The reader that stands for all output ports on a net. */
  public static final int OUTPUT = Sites.OUTPUT;

  /**
   * A buffer, or a pair of inverters, when it drives its like.
   *
   * @param least its shortest delay in any corner, in ns
   * @param most about its longest
   */
  public record Link(List<Cell> cells, double least, double most) {}

  private final Design design;
  private final CellNetlist netlist;
  private final CellEdit edit;

  public BufferEdit(Design design) {
    this.design = design;
    netlist = design.cells().orElseThrow().netlist();
    edit = new CellEdit(netlist);
  }

  /** What long chains repeat: the link with the most delay for its area. */
  public static Link slowest(Design design) {
    Buffers buffers = new Buffers(design.cells().orElseThrow());
    Buffers.Chain link = buffers.slowest();
    return new Link(link.cells(), link.delay(), link.delay() * buffers.spread());
  }

  /** Adds cells in series after a net of the chain that starts at {@code source}; gives its end. */
  public int extend(int source, int net, List<Cell> cells) {
    String name = netlist.netName(source).replaceAll("\\W+", "_") + "_pad";
    int end = net;
    for (Cell buffer : cells) {
      int next = edit.addNet(name);
      edit.add(
          name + "_buf",
          buffer,
          buffer.soleInput() == 0 ? new int[] {end, next} : new int[] {next, end});
      end = next;
    }
    return end;
  }

  /** Moves all that an instance, or the {@link #OUTPUT}, has on a net to a net of its chain. */
  public void tap(int reader, int source, int net) {
    for (int pin : pins(netlist, reader, source)) {
      if (reader == OUTPUT) {
        edit.connectPort(pin, net);
      } else {
        edit.connect(reader, pin, net);
      }
    }
  }

  /** The design with the chains, timed afresh. */
  public Design build() {
    CellNetlist padded = edit.build().rebound(design.cells().orElseThrow().netlist(), Map.of());
    return design.withCircuit(padded, following(padded));
  }

  /** The reader's pins, or the output ports, that are on a net. */
  static int[] pins(CellNetlist netlist, int reader, int net) {
    List<CellNetlist.Port> ports = netlist.ports();
    return reader == OUTPUT
        ? IntStream.range(0, ports.size())
            .filter(port -> !ports.get(port).input() && ports.get(port).net() == net)
            .toArray()
        : IntStream.range(0, netlist.cell(reader).pins().size())
            .filter(pin -> !netlist.cell(reader).pins().get(pin).output())
            .filter(pin -> netlist.net(reader, pin) == net)
            .toArray();
  }

  /** A padded port takes its net's name along, so exceptions through that net need its new one. */
  private Constraints following(CellNetlist padded) {
    Constraints given = design.cells().orElseThrow().inputs().constraints();
    List<PathException> exceptions = new ArrayList<>();
    for (PathException each : given.exceptions()) {
      List<List<Target>> through =
          each.through().stream()
              .map(list -> list.stream().map(target -> renamed(target, padded)).toList())
              .toList();
      exceptions.add(
          new PathException(each.setup(), each.cycles(), each.from(), through, each.to()));
    }
    return given.withExceptions(exceptions);
  }

  private Target renamed(Target target, CellNetlist padded) {
    int net = target.kind() == Target.Kind.NET ? netlist.findNet(target.name()).orElse(-1) : -1;
    return net < 0 ? target : new Target(Target.Kind.NET, padded.netName(net));
  }
}
