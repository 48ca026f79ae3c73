package org.skewlab.sdc;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.skewlab.input.InputException;
import org.skewlab.library.Cell;
import org.skewlab.netlist.CellNetlist;

/** The commands that give values to ports, pins, nets and clocks. */
final class SettingCommands {
  private static final String EDGES = "-min -max -rise -fall";

  private final Tcl tcl;
  private final CellNetlist netlist;
  private final Queries queries;
  private final Units units;
  private final Map<List<Object>, List<Setting>> settings = new LinkedHashMap<>();

  SettingCommands(Tcl tcl, CellNetlist netlist, Queries queries, Units units) {
    this.tcl = tcl;
    this.netlist = netlist;
    this.queries = queries;
    this.units = units;
  }

  List<Setting> all() {
    return settings.values().stream().flatMap(List::stream).toList();
  }

  void transition(Command command, Target.Kind kind) {
    plain(command, EDGES, Setting.Kind.TRANSITION, kind);
  }

  void uncertainty(Command command) {
    plain(command, "-setup -hold", Setting.Kind.UNCERTAINTY, Target.Kind.CLOCK);
  }

  void load(Command command) {
    plain(command, EDGES + " -pin_load", Setting.Kind.LOAD, Target.Kind.PORT, Target.Kind.NET);
  }

  void portDelay(Command command, Setting.Kind kind) {
    Options options =
        new Options(
                command,
                EDGES
                    + " -clock= -clock_fall -add_delay -source_latency_included"
                    + " -network_latency_included")
            .taking(2, 2, "a delay and a list of ports");
    double delay = options.number(options.arguments.get(0)) * units.nanoseconds;
    List<Target> clock = queries.required(command, options.value("-clock", "*"), Target.Kind.CLOCK);
    if (clock.size() > 1) {
      throw command.error("name one clock with -clock");
    }
    List<Target> ports =
        new ArrayList<>(queries.required(command, options.arguments.get(1), Target.Kind.PORT));
    boolean input = kind == Setting.Kind.INPUT_DELAY;
    ports.removeIf(port -> netlist.findPort(port.name()).orElseThrow().input() != input);
    if (ports.isEmpty()) {
      throw new Options.Ignored("none of its ports is an " + (input ? "input" : "output"));
    }
    set(options, kind, ports, clock.get(0).name(), delay);
  }

  void drivingCell(Command command) {
    Options options =
        new Options(
                command,
                "-lib_cell= -library= -pin= -from_pin= -input_transition_rise="
                    + " -input_transition_fall= -no_design_rule -dont_scale")
            .taking(1, 1, "a list of ports");
    String name = options.value("-lib_cell", "");
    Cell cell =
        netlist
            .libraries()
            .corners()
            .get(0)
            .cell(name)
            .orElseThrow(
                () ->
                    new Options.Ignored(
                        "the libraries have no cell " + InputException.quote(name)));
    String pin =
        cell.pins().stream()
            .filter(Cell.Pin::output)
            .map(Cell.Pin::name)
            .filter(each -> each.equals(options.value("-pin", each)))
            .findFirst()
            .orElseThrow(() -> new Options.Ignored("the cell has no such output"));
    double rise = options.number(options.value("-input_transition_rise", "0")) * units.nanoseconds;
    double fall = options.number(options.value("-input_transition_fall", "0")) * units.nanoseconds;
    for (Target port : queries.required(command, options.arguments.get(0), Target.Kind.PORT)) {
      store(
          new Setting(
              Setting.Kind.DRIVING_CELL, port, name + "/" + pin, false, rise, fall, rise, fall),
          false);
    }
  }

  void caseAnalysis(Command command) {
    Options options = new Options(command, "").taking(2, 2, "0 or 1, and a list of ports or pins");
    int value = List.of("0", "1", "zero", "one").indexOf(options.arguments.get(0));
    if (value < 0) {
      throw new Options.Ignored("only the values 0 and 1 are supported");
    }
    List<Target> targets =
        queries.required(
            options.command, options.arguments.get(1), Target.Kind.PORT, Target.Kind.PIN);
    set(options, Setting.Kind.CASE, targets, "", value % 2);
  }

  private void plain(Command command, String known, Setting.Kind kind, Target.Kind... kinds) {
    Options options = new Options(command, known).taking(2, 2, "a value and a list of objects");
    double value = options.number(options.arguments.get(0));
    if (value < 0 && kind != Setting.Kind.UNCERTAINTY) {
      throw command.error("the value must not be negative");
    }
    set(
        options,
        kind,
        queries.required(command, options.arguments.get(1), kinds),
        "",
        value * (kind == Setting.Kind.LOAD ? units.picofarads : units.nanoseconds));
  }

  private void set(
      Options options, Setting.Kind kind, List<Target> targets, String reference, double value) {
    double early =
        options.covers("-min", "-max") && options.covers("-hold", "-setup") ? value : Double.NaN;
    double late =
        options.covers("-max", "-min") && options.covers("-setup", "-hold") ? value : Double.NaN;
    double rise = options.covers("-rise", "-fall") ? 0 : Double.NaN;
    double fall = options.covers("-fall", "-rise") ? 0 : Double.NaN;
    for (Target target : targets) {
      store(
          new Setting(
              kind,
              target,
              reference,
              options.has("-clock_fall"),
              early + rise,
              early + fall,
              late + rise,
              late + fall),
          options.has("-add_delay"));
    }
  }

  private void store(Setting setting, boolean keepOthers) {
    tcl.spend(50);
    // A port has a transition or a driving cell, whichever was set last.
    Setting.Kind slot =
        setting.kind() == Setting.Kind.DRIVING_CELL ? Setting.Kind.TRANSITION : setting.kind();
    List<Object> key = List.of(slot, setting.target());
    List<Setting> kept = new ArrayList<>();
    Setting merged = setting;
    for (Setting older : settings.getOrDefault(key, List.of())) {
      if (older.reference().equals(setting.reference())
          && older.clockFalls() == setting.clockFalls()) {
        merged = keepOthers ? setting.widening(older) : setting.over(older);
      } else if (keepOthers) {
        kept.add(older);
      }
    }
    kept.add(merged);
    settings.put(key, kept);
  }
}
