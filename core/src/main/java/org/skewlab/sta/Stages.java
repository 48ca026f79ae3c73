package org.skewlab.sta;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.skewlab.delay.DelayGraph;
import org.skewlab.delay.Paths;
import org.skewlab.library.Substitute;
import org.skewlab.netlist.CellNetlist;

/**
 * How the delays of a design's {@link DelayGraph} depend on its cells, so that a method can try
 * other cells without timing the whole design again.
 *
 * <p>A net has a <em>lane</em> for each corner, for late and for early paths, and for each
 * direction of change. The lanes 0 and 1 are the late rise and fall in the first corner. Each lane
 * is a <em>signal</em>, numbered {@code net * lanes + lane}, with a slew and a load of its own.
 *
 * <p>The lengths of placed wires, and the delays of clock gates, stay those of the given design.
 */
public final class Stages {

  private record CheckKey(Menu menu, int view, Menu.Slot slot, double clockSlew) {}

  private static final Stage.Lookup[][] NO_TABLES = {{}};

  private final TimedCells timed;
  private final CellNetlist netlist;
  private final Menu[] menus;
  private final List<Stage> stages = new ArrayList<>();
  private final Map<CheckKey, Stage.Lookup[][]> checks = new HashMap<>();

  /** Each corner's late and early analysis, in turn. */
  private final List<Slews> views = new ArrayList<>();

  // The same graphs as the design's, with each edge's stage in place of its net.
  private final Paths setup;
  private final Paths hold;

  /**
   * Prepares a design for other cells.
   *
   * @param offers for each instance its own cell, and then those that it may take. One whose arcs
   *     or checks differ is dropped. Equal lists should be the same object
   */
  public Stages(TimedCells timed, IntFunction<List<Substitute>> offers) {
    this.timed = timed;
    netlist = timed.netlist();
    menus = new Menu[netlist.instanceCount()];
    IdentityHashMap<List<Substitute>, Map<IntList, Menu>> known = new IdentityHashMap<>();
    for (int instance = 0; instance < menus.length; instance++) {
      int first = instance;
      List<Substitute> offered = offers.apply(instance);
      menus[instance] =
          known
              .computeIfAbsent(offered, key -> new HashMap<>())
              .computeIfAbsent(
                  IntArrayList.wrap(timed.constants.ofSignals(instance)),
                  key -> new Menu(offered, timed.constants, first));
    }
    List<Slews> late = timed.slews(true);
    List<Slews> early = timed.slews(false);
    for (int corner = 0; corner < late.size(); corner++) {
      views.addAll(List.of(late.get(corner), early.get(corner)));
    }
    setup = timed.paths(late, slews -> new View(views.indexOf(slews)));
    hold = timed.paths(early, slews -> new View(views.indexOf(slews)));
  }

  /** The stages that drive one signal are neighbours, and come before those that read it. */
  public List<Stage> all() {
    return Collections.unmodifiableList(stages);
  }

  /** The place in {@link #all} of a setup or hold edge's stage; none if its delay is constant. */
  public int ofEdge(boolean late, int edge) {
    return (late ? setup : hold).net(edge);
  }

  /** The cells that an instance may take. The choice 0 is the one that it has. */
  public List<Substitute> choices(int instance) {
    return Collections.unmodifiableList(menus[instance].choices);
  }

  public int lanes() {
    return 2 * views.size();
  }

  /** In pF. The pin has its number in the instance's own cell. */
  public double pinLoad(int instance, int choice, int pin, int lane) {
    return menus[instance].pinLoads[choice][pin * lanes() + lane];
  }

  /** Whether a pin's load depends on the choice. */
  public boolean loadVaries(int instance, int pin, int lane) {
    double[][] loads = menus[instance].pinLoads;
    for (double[] other : loads) {
      if (other[pin * lanes() + lane] != loads[0][pin * lanes() + lane]) {
        return true;
      }
    }
    return false;
  }

  /** A signal's load, where the pins of cells add up to this much. */
  public double load(int signal, double pinLoads) {
    return views.get(signal % lanes() / 2).loadWith(signal / lanes(), signal % 2 == 1, pinLoads);
  }

  /** A signal's slew in the given design. */
  public double slew(int signal) {
    return views.get(signal % lanes() / 2).slew(signal / lanes(), signal % 2 == 1);
  }

  /** Makes one analysis's stages, and tells a {@link PathFinder} which is behind each edge. */
  private final class View implements PathFinder.Labels {
    private final int view;
    private final Slews slews;

    /** The first of the stages that drive each net's rise and fall. */
    private final int[] drivers = new int[2 * netlist.netCount()];

    /** The slot of each stage of this view that is an arc. */
    private final List<Menu.@Nullable Slot> slots = new ArrayList<>();

    private final int start = stages.size();

    View(int view) {
      this.view = view;
      slews = views.get(view);
      Arrays.fill(drivers, Stage.NONE);
      slews.portDrivers.forEach(
          (slot, lookups) -> {
            if (!timed.clocks.contains(slot / 2)) {
              Stage.Lookup[][] only = {lookups.toArray(Stage.Lookup[]::new)};
              drive(
                  slot,
                  null,
                  new Stage(
                      Stage.Kind.INPUT,
                      Stage.NONE,
                      Stage.NONE,
                      signal(slot / 2, slot % 2 == 1),
                      slews.late,
                      only,
                      null));
            }
          });
      for (int instance = 0; instance < menus.length; instance++) {
        for (Map.Entry<Menu.Slot, Stage.Lookup[][]> arc :
            menus[instance].arcs.get(view).entrySet()) {
          addArc(instance, arc.getKey(), arc.getValue());
        }
      }
    }

    private void addArc(int instance, Menu.Slot slot, Stage.Lookup[][] lookups) {
      int net = netlist.net(instance, slot.to());
      if (net != CellNetlist.OPEN && !timed.clocks.contains(net)) {
        drive(
            Slews.slot(net, slot.toFalls()),
            slot,
            new Stage(
                Stage.Kind.ARC,
                instance,
                signal(netlist.net(instance, slot.from()), slot.fromFalls()),
                signal(net, slot.toFalls()),
                slews.late,
                lookups,
                wire(instance, slot.from(), slot.fromFalls())));
      }
    }

    private void drive(int netSlot, Menu.@Nullable Slot slot, Stage stage) {
      drivers[netSlot] = drivers[netSlot] == Stage.NONE ? stages.size() : drivers[netSlot];
      stages.add(stage);
      slots.add(slot);
    }

    @Override
    public int input(int net, boolean falls, double delay) {
      int stage = drivers[Slews.slot(net, falls)];
      if (stage != Stage.NONE && !Double.isNaN(delay)) {
        stages.get(stage).stated = delay;
      }
      return stage;
    }

    @Override
    public int arc(int net, int pin, boolean pinFalls, boolean falls) {
      for (int stage = drivers[Slews.slot(net, falls)]; ; stage++) {
        Menu.Slot slot = Objects.requireNonNull(slots.get(stage - start));
        if (slot.from() == pin && slot.fromFalls() == pinFalls) {
          return stage;
        }
      }
    }

    @Override
    public int check(int net, int instance, Menu.Slot slot, double uncertainty) {
      double clockSlew =
          slews.slew(netlist.net(instance, timed.clocks.clockPin(instance)), slot.toFalls());
      Stage.Lookup[][] lookups =
          checks.computeIfAbsent(
              new CheckKey(menus[instance], view, slot, clockSlew),
              key -> key.menu.checks(key.view, key.slot, key.clockSlew));
      Stage stage =
          new Stage(
              Stage.Kind.CHECK,
              instance,
              signal(net, slot.fromFalls()),
              Stage.NONE,
              slews.late,
              lookups,
              wire(instance, slot.from(), slot.fromFalls()));
      stage.stated = uncertainty;
      stages.add(stage);
      return stages.size() - 1;
    }

    @Override
    public int output(int net, boolean falls) {
      if (slews.wireDelayToPort(net, falls) == 0) {
        return Stage.NONE;
      }
      double portLoad = slews.portLoad(net, falls);
      stages.add(
          new Stage(
              Stage.Kind.OUTPUT,
              Stage.NONE,
              signal(net, falls),
              Stage.NONE,
              slews.late,
              NO_TABLES,
              slews.wire(net, choice -> portLoad)));
      return stages.size() - 1;
    }

    private Stage.@Nullable Wire wire(int instance, int pin, boolean falls) {
      double[][] loads = menus[instance].pinLoads;
      int place = pin * lanes() + Slews.slot(view, falls);
      return slews.wireDelay(instance, pin, falls) == 0
          ? null
          : slews.wire(netlist.net(instance, pin), choice -> loads[choice][place]);
    }

    private int signal(int net, boolean falls) {
      return net == CellNetlist.OPEN ? Stage.NONE : net * lanes() + Slews.slot(view, falls);
    }
  }
}
