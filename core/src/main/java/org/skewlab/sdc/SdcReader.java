package org.skewlab.sdc;

import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.skewlab.input.InputException;
import org.skewlab.input.SourceText;
import org.skewlab.netlist.CellNetlist;

/**
 * Defines clocks, hands SDC's other commands on, and warns of each that it leaves without effect.
 */
final class SdcReader {
  private static final int COMMAND_COST = 200;
  private static final Set<String> OUTSIDE =
      Set.of(
          "exec",
          "open",
          "source",
          "file",
          "glob",
          "cd",
          "socket",
          "load",
          "read_sdc",
          "redirect",
          "sh");

  private final SourceText source;
  private final CellNetlist netlist;
  private final Tcl tcl;
  private final Queries queries;
  private final Units units;
  private final SettingCommands settings;
  private final ExceptionCommands exceptions;
  private final Map<String, Clock> clocks = new LinkedHashMap<>();
  private final Set<Target> clockSources = new HashSet<>();
  private final Set<String> ignored = new HashSet<>();
  private final Set<String> unmatched = new HashSet<>();

  SdcReader(SourceText source, CellNetlist netlist) {
    this.source = source;
    this.netlist = netlist;
    tcl = new Tcl(source, this::run);
    queries =
        new Queries(
            tcl,
            netlist,
            clocks.keySet(),
            (command, pattern) ->
                warnOnce(
                    unmatched,
                    command,
                    command.word(0) + ": nothing matches " + InputException.quote(pattern)));
    units = new Units(netlist.libraries());
    settings = new SettingCommands(tcl, netlist, queries, units);
    exceptions =
        new ExceptionCommands(queries, new PathEnds(tcl, netlist, clockSources), clocks.keySet());
  }

  Constraints read() {
    tcl.evaluate();
    return new Constraints(
        List.copyOf(clocks.values()),
        settings.all(),
        exceptions.all(),
        ignored.size(),
        unmatched.size());
  }

  private String run(Command command) {
    tcl.spend(COMMAND_COST);
    try {
      Optional<String> found = queries.run(command, clockSources);
      if (found.isPresent()) {
        return found.get();
      }
      constrain(command);
    } catch (Options.Ignored e) {
      warnOnce(
          ignored,
          command,
          InputException.quote(command.word(0)) + " is ignored: " + e.getMessage());
      return Queries.isQuery(command) ? Queries.UNKNOWN : "";
    }
    return "";
  }

  /** A command in a loop counts once. */
  private void warnOnce(Set<String> given, Command command, String message) {
    if (given.add(command.line + message)) {
      source.warn(command.line, message);
    }
  }

  private void constrain(Command command) {
    switch (command.word(0)) {
      case "create_clock" -> createClock(new Options(command, "-name= -period= -waveform= -add"));
      case "set_units" -> units.set(command);
      case "set_input_delay" -> settings.portDelay(command, Setting.Kind.INPUT_DELAY);
      case "set_output_delay" -> settings.portDelay(command, Setting.Kind.OUTPUT_DELAY);
      case "set_input_transition" -> settings.transition(command, Target.Kind.PORT);
      case "set_clock_transition" -> settings.transition(command, Target.Kind.CLOCK);
      case "set_clock_uncertainty" -> settings.uncertainty(command);
      case "set_load" -> settings.load(command);
      case "set_driving_cell" -> settings.drivingCell(command);
      case "set_case_analysis" -> settings.caseAnalysis(command);
      case "set_false_path" -> exceptions.path(command, false);
      case "set_multicycle_path" -> exceptions.path(command, true);
      case "set_clock_groups" -> exceptions.clockGroups(command);
      case "set_clock_latency", "set_propagated_clock" ->
          throw new Options.Ignored("the schedule sets the clock's latencies");
      default ->
          throw new Options.Ignored(
              OUTSIDE.contains(command.word(0))
                  ? "constraints may not run programs or touch files"
                  : "it is not a supported command");
    }
  }

  private void createClock(Options options) {
    Command command = options.command;
    options.taking(0, 1, "one list of ports");
    if (!options.has("-period") || (options.arguments.isEmpty() && !options.has("-name"))) {
      throw command.error("a clock needs -period, and a port or -name");
    }
    double period = options.number(options.value("-period", ""));
    List<String> edges = tcl.split(options.value("-waveform", "0 " + period / 2));
    if (period * units.nanoseconds <= 0 || edges.size() != 2) {
      throw command.error("a clock needs a period above 0, and one pulse in its waveform");
    }
    int rise = phase(options.number(edges.get(0)) / period);
    int fall = phase(options.number(edges.get(1)) / period);
    if (rise == fall) {
      throw command.error("the clock rises and falls at the same time; check -waveform");
    }
    List<Target> sources =
        options.arguments.isEmpty()
            ? List.of()
            : queries.targets(
                command,
                options.arguments.get(0),
                Target.Kind.PORT,
                Target.Kind.PIN,
                Target.Kind.NET);
    if (sources.isEmpty() && !options.arguments.isEmpty()) {
      throw command.error(
          "the clock's port is not in the design, whose inputs include "
              + netlist.ports().stream()
                  .filter(CellNetlist.Port::input)
                  .map(CellNetlist.Port::bus)
                  .distinct()
                  .limit(8)
                  .collect(Collectors.joining(", ")));
    }
    String name = options.has("-name") ? options.value("-name", "") : sources.get(0).name();
    tcl.spend(100L * clocks.size());
    for (Clock other : clocks.values()) {
      if (!other.name().equals(name) && !Collections.disjoint(other.sources(), sources)) {
        throw command.error(
            "the clock "
                + InputException.quote(other.name())
                + " has the same source; keep one of the two");
      }
    }
    clocks.put(name, new Clock(name, period * units.nanoseconds, rise, fall, sources));
    clockSources.addAll(sources);
  }

  private static int phase(double fraction) {
    return Math.floorMod(Math.round(fraction * Clock.PHASES), Clock.PHASES);
  }
}
