package org.skewlab.sta;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import org.skewlab.delay.Paths;
import org.skewlab.input.InputException;
import org.skewlab.library.Cell;
import org.skewlab.library.Logic;
import org.skewlab.netlist.CellNetlist;
import org.skewlab.sdc.Clock;
import org.skewlab.sdc.Setting;
import org.skewlab.sdc.Target;

/**
 * Adds one corner's setup paths, or its hold paths, to a graph. A net gets an arrival node for each
 * direction of change and each {@link PathTags tag} that reaches it.
 */
final class PathFinder {
  /** What each edge is labelled with: usually the net that it reaches or checks. */
  interface Labels {
    default int input(int net, boolean falls, double delay) {
      return net;
    }

    default int arc(int net, int pin, boolean pinFalls, boolean falls) {
      return net;
    }

    default int check(int net, int instance, Menu.Slot slot, double uncertainty) {
      return net;
    }

    default int output(int net, boolean falls) {
      return net;
    }
  }

  static final Labels NETS = new Labels() {};

  private static final int MOST_EDGES = 20_000_000;
  private static final int NONE = -1;

  private final TimedCells.Inputs inputs;
  private final CellNetlist netlist;
  private final Constants constants;
  private final ClockNetwork clocks;
  private final Points points;
  private final Slews slews;
  private final PathTags tags;
  private final Paths.Builder graph;
  private final Labels labels;
  private final Map<String, Setting> uncertainties;

  // Each net's arrivals are a range of these two lists.
  private final IntArrayList nodes = new IntArrayList();
  private final IntArrayList keys = new IntArrayList();
  private final int[] firstArrival;
  private final int[] endOfArrivals;

  /** The latest arrival made for each key, which is a tag and a direction. */
  private final IntArrayList arrivalOfKey = new IntArrayList();

  /** The worst delay into the present output, by input pin and the two directions. */
  private double[] delays = new double[0];

  /** The label of the edges that {@link #reach} is adding. */
  private int label;

  PathFinder(
      TimedCells.Inputs inputs,
      Constants constants,
      ClockNetwork clocks,
      Points points,
      Slews slews,
      Paths.Builder graph,
      Labels labels) {
    this.labels = labels;
    this.inputs = inputs;
    this.constants = constants;
    this.clocks = clocks;
    this.points = points;
    this.slews = slews;
    this.graph = graph;
    netlist = inputs.netlist();
    tags = new PathTags(inputs.constraints().exceptions(), slews.late);
    uncertainties = inputs.constraints().byClock(Setting.Kind.UNCERTAINTY);
    firstArrival = new int[netlist.netCount()];
    endOfArrivals = new int[netlist.netCount()];
  }

  void addPaths() {
    launchInputs();
    for (int instance = 0; instance < netlist.instanceCount(); instance++) {
      List<Cell.Pin> pins = slews.cell(instance).pins();
      for (int pin = 0; pin < pins.size(); pin++) {
        if (pins.get(pin).output() && carriesData(netlist.net(instance, pin))) {
          reachOutput(instance, pin);
        }
      }
    }
    for (int point = 0; point < points.instances.size(); point++) {
      checkInstance(point, points.instances.getInt(point));
    }
    inputs.constraints().all(Setting.Kind.OUTPUT_DELAY).stream()
        .filter(delay -> !constants.holdsOutput(delay.target()))
        .forEach(this::checkOutput);
  }

  private boolean carriesData(int net) {
    return net != CellNetlist.OPEN && !clocks.contains(net) && constants.ofNet(net) == Logic.VARIES;
  }

  private void launchInputs() {
    Map<Target, List<Setting>> byPort = new LinkedHashMap<>();
    for (Setting delay : inputs.constraints().all(Setting.Kind.INPUT_DELAY)) {
      byPort.computeIfAbsent(delay.target(), port -> new ArrayList<>()).add(delay);
    }
    byPort.forEach(
        (port, all) -> {
          int net = Targets.net(netlist, port).orElse(CellNetlist.OPEN);
          if (carriesData(net)) {
            firstArrival[net] = nodes.size();
            all.forEach(delay -> launchInput(net, delay));
          }
        });
  }

  private void launchInput(int net, Setting delay) {
    Clock clock = inputs.constraints().clock(delay.reference());
    int tag = tags.start(clock.edge(delay.clockFalls()), List.of(delay.target(), nameOf(clock)));
    tag = tags.pass(tags.pass(tag, List.of(delay.target())), netNames(net));
    for (boolean falls : new boolean[] {false, true}) {
      double time = delay.value(slews.late, falls) + slews.driveDelay(net, falls);
      if (!Double.isNaN(time)) {
        label = labels.input(net, falls, delay.value(slews.late, falls));
        reach(points.ofPort(delay.target().name()), net, tag, falls, inputs.ticks(time));
      }
    }
  }

  private void reachOutput(int instance, int output) {
    Cell cell = slews.cell(instance);
    int net = netlist.net(instance, output);
    firstArrival[net] = nodes.size();
    int slots = 4 * cell.pins().size();
    delays = delays.length < slots ? new double[slots] : delays;
    Arrays.fill(delays, 0, slots, Double.NaN);
    List<Cell.Arc> arcs = constants.liveArcs(instance, cell);
    // While a gating latch is open, late data passes it. Early data waits for it to open.
    boolean transparent =
        cell.kind() == Cell.Kind.LOGIC || (cell.kind() == Cell.Kind.LATCH && slews.late);
    for (int i = 0; i < arcs.size(); i++) {
      Cell.Arc arc = arcs.get(i);
      if (arc.to() == output && (transparent || arc.clocked())) {
        int slot = Slews.slot(Slews.slot(arc.from(), arc.fromFalls()), arc.toFalls());
        delays[slot] = slews.worse(delays[slot], slews.delay(instance, arc));
      }
    }
    for (int slot = 0; slot < slots; slot++) {
      if (Double.isNaN(delays[slot])) {
        continue;
      }
      long delay =
          cell.kind() == Cell.Kind.LOGIC
              ? inputs.ticks(cell, delays[slot])
              : inputs.ticks(delays[slot]);
      label = labels.arc(net, slot / 4, (slot & 2) != 0, (slot & 1) != 0);
      if (cell.kind() != Cell.Kind.LOGIC && slot / 4 == cell.storage().clock()) {
        launch(instance, output, (slot & 2) != 0, (slot & 1) != 0, delay);
      } else {
        cross(instance, slot / 4, output, slot, delay);
      }
    }
  }

  private void launch(int instance, int output, boolean clockFalls, boolean falls, long delay) {
    ClockNetwork.Wave wave = clocks.waveAt(instance);
    if (wave != null) {
      int tag =
          tags.start(wave.edge(clockFalls), endNames(instance, wave, clocks.clockPin(instance)));
      reach(
          points.of(instance),
          netlist.net(instance, output),
          leave(tag, instance, output),
          falls,
          delay - points.lead(points.of(instance)));
    }
  }

  private void cross(int instance, int input, int output, int slot, long delay) {
    int from = netlist.net(instance, input);
    for (int arrival = first(from); arrival < end(from); arrival++) {
      int key = keys.getInt(arrival);
      if ((key & 1) == ((slot >> 1) & 1)) {
        int tag = leave(enter(key / 2, instance, input), instance, output);
        reach(nodes.getInt(arrival), netlist.net(instance, output), tag, (slot & 1) != 0, delay);
      }
    }
  }

  /** Adds an edge to the net whose arrivals are being made. */
  private void reach(int tail, int net, int tag, boolean falls, long delay) {
    if (tag == PathTags.FALSE) {
      return;
    }
    int key = Slews.slot(tag, falls);
    while (arrivalOfKey.size() <= key) {
      arrivalOfKey.add(NONE);
    }
    if (arrivalOfKey.getInt(key) < firstArrival[net]) {
      arrivalOfKey.set(key, nodes.size());
      nodes.add(graph.addNode());
      keys.add(key);
      endOfArrivals[net] = nodes.size();
    }
    graph.addEdge(tail, nodes.getInt(arrivalOfKey.getInt(key)), delay, 0, label);
    if (graph.edgeCount() > MOST_EDGES) {
      throw new InputException(
          netlist.file(),
          0,
          "the timing graph needs more than "
              + MOST_EDGES
              + " edges; use fewer corners, or join exceptions that have the same -to into one");
    }
  }

  private void checkInstance(int point, int instance) {
    ClockNetwork.Wave wave = clocks.waveAt(instance);
    ClockNetwork.Gating gating = clocks.gating(instance);
    Cell cell = slews.cell(instance);
    if (wave == null) {
      return;
    } else if (gating != null) {
      checkGating(point, instance, wave, gating);
      return;
    }
    double[] times = new double[4 * cell.pins().size()];
    Arrays.fill(times, Double.NEGATIVE_INFINITY);
    for (Cell.Check check : constants.liveChecks(instance, cell)) {
      if (check.setup() == slews.late) {
        double clockSlew =
            slews.slew(netlist.net(instance, clocks.clockPin(instance)), check.clockFalls());
        int slot = Slews.slot(Slews.slot(check.pin(), check.clockFalls()), check.falls());
        times[slot] =
            Math.max(
                times[slot],
                check
                    .time()
                    .at(clockSlew, slews.slew(netlist.net(instance, check.pin()), check.falls())));
      }
    }
    for (int slot = 0; slot < times.length; slot++) {
      if (times[slot] > Double.NEGATIVE_INFINITY) {
        checkPin(point, slot / 4, (slot & 1) != 0, wave, (slot & 2) != 0, 0, times[slot]);
      }
    }
  }

  /** Without a latch, the enable must stand from the start of the pulse to its end. */
  private void checkGating(
      int point, int instance, ClockNetwork.Wave wave, ClockNetwork.Gating gating) {
    int pulse =
        Math.floorMod(wave.edge(!gating.falling()) - wave.edge(gating.falling()), Clock.PHASES);
    for (int pin :
        constants.liveArcs(instance, slews.cell(instance)).stream()
            .mapToInt(Cell.Arc::from)
            .distinct()
            .toArray()) {
      checkPin(point, pin, false, wave, gating.falling(), slews.late ? 0 : pulse, 0);
      checkPin(point, pin, true, wave, gating.falling(), slews.late ? 0 : pulse, 0);
    }
  }

  private void checkPin(
      int point,
      int pin,
      boolean falls,
      ClockNetwork.Wave wave,
      boolean clockFalls,
      int later,
      double time) {
    int instance = points.instances.getInt(point);
    int net = netlist.net(instance, pin);
    long delay =
        inputs.ticks(slews.wireDelay(instance, pin, falls))
            + margin(wave.clock(), time)
            + points.lead(point);
    List<Target> names = endNames(instance, wave, pin);
    int check =
        labels.check(
            net,
            instance,
            new Menu.Slot(pin, falls, Stage.NONE, clockFalls),
            uncertainty(wave.clock()));
    for (int arrival = first(net); arrival < end(net); arrival++) {
      int tag =
          (keys.getInt(arrival) & 1) == (falls ? 1 : 0)
              ? enter(keys.getInt(arrival) / 2, instance, pin)
              : PathTags.FALSE;
      OptionalInt phases =
          tag == PathTags.FALSE
              ? OptionalInt.empty()
              : tags.phases(tag, wave.edge(clockFalls), names);
      if (phases.isPresent()) {
        graph.addEdge(nodes.getInt(arrival), point, delay, phases.getAsInt() + later, check);
      }
    }
  }

  private void checkOutput(Setting delay) {
    int net = Targets.net(netlist, delay.target()).orElse(CellNetlist.OPEN);
    Clock clock = inputs.constraints().clock(delay.reference());
    for (int arrival = first(net); arrival < end(net); arrival++) {
      boolean falls = (keys.getInt(arrival) & 1) == 1;
      double outside = delay.value(slews.late, falls);
      int tag =
          Double.isNaN(outside)
              ? PathTags.FALSE
              : tags.pass(keys.getInt(arrival) / 2, List.of(delay.target()));
      OptionalInt phases =
          tag == PathTags.FALSE
              ? OptionalInt.empty()
              : tags.phases(
                  tag, clock.edge(delay.clockFalls()), List.of(delay.target(), nameOf(clock)));
      if (phases.isPresent()) {
        long ticks =
            inputs.ticks(slews.wireDelayToPort(net, falls))
                + margin(clock, slews.late ? outside : -outside);
        graph.addEdge(
            nodes.getInt(arrival),
            points.ofPort(delay.target().name()),
            ticks,
            phases.getAsInt(),
            labels.output(net, falls));
      }
    }
  }

  /** A setup or hold time with the clock's uncertainty, as a delay on the path. */
  private long margin(Clock clock, double time) {
    long ticks = inputs.ticks(time + uncertainty(clock));
    return slews.late ? ticks : -ticks;
  }

  private double uncertainty(Clock clock) {
    Setting stated = uncertainties.get(clock.name());
    double uncertainty = stated == null ? 0 : stated.value(slews.late, false);
    return Double.isNaN(uncertainty) ? 0 : uncertainty;
  }

  private int first(int net) {
    return net == CellNetlist.OPEN ? 0 : firstArrival[net];
  }

  private int end(int net) {
    return net == CellNetlist.OPEN ? 0 : endOfArrivals[net];
  }

  private int enter(int tag, int instance, int input) {
    return tags.hasPassages() ? tags.pass(tag, List.of(nameOf(instance, input))) : tag;
  }

  private int leave(int tag, int instance, int output) {
    if (!tags.hasPassages()) {
      return tag;
    }
    List<Target> names =
        List.of(
            nameOf(instance, output), new Target(Target.Kind.CELL, netlist.instanceName(instance)));
    return tags.pass(tags.pass(tag, names), netNames(netlist.net(instance, output)));
  }

  private List<Target> netNames(int net) {
    return List.of(new Target(Target.Kind.NET, netlist.netName(net)));
  }

  /** What exceptions may call a path's start or end, the most specific first. */
  private List<Target> endNames(int instance, ClockNetwork.Wave wave, int pin) {
    if (!tags.hasExceptions()) {
      return List.of();
    }
    return List.of(
        nameOf(instance, pin),
        new Target(Target.Kind.CELL, netlist.instanceName(instance)),
        nameOf(wave.clock()));
  }

  private Target nameOf(int instance, int pin) {
    return new Target(Target.Kind.PIN, netlist.pinName(instance, pin));
  }

  private static Target nameOf(Clock clock) {
    return new Target(Target.Kind.CLOCK, clock.name());
  }
}
