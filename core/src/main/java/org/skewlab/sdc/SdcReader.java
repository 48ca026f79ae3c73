package org.skewlab.sdc;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.skewlab.input.InputException;
import org.skewlab.input.SourceText;
import org.skewlab.library.Cell;
import org.skewlab.netlist.CellNetlist;

/** Carries out SDC's commands, and warns of each that it leaves without effect. */
final class SdcReader {
  private static final int MOST_CYCLES = 100_000;
  private static final int MOST_TARGETS = 10_000_000;
  private static final int COMMAND_COST = 200;
  private static final String EDGES = "-min -max -rise -fall";
  private static final Pattern UNIT =
      Pattern.compile("(\\d{1,9}(?:\\.\\d*)?)?\\s*([fpnum]?)([sf]?)");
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
  private final Map<String, Clock> clocks = new LinkedHashMap<>();
  private final Set<Target> clockSources = new HashSet<>();
  private final Map<List<Object>, List<Setting>> settings = new LinkedHashMap<>();
  private final Map<List<Object>, PathException> exceptions = new LinkedHashMap<>();
  private final Set<String> ignored = new HashSet<>();
  private final Set<String> unmatched = new HashSet<>();
  private long exceptionTargets;
  private double nanoseconds;
  private double picofarads;

  SdcReader(SourceText source, CellNetlist netlist) {
    this.source = source;
    this.netlist = netlist;
    nanoseconds = netlist.libraries().timeUnit();
    picofarads = netlist.libraries().capacitanceUnit();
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
  }

  Constraints read() {
    tcl.evaluate();
    return new Constraints(
        List.copyOf(clocks.values()),
        settings.values().stream().flatMap(List::stream).toList(),
        List.copyOf(exceptions.values()),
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
      case "set_units" ->
          units(
              new Options(
                  command, "-time= -capacitance= -resistance= -voltage= -current= -power="));
      case "set_input_delay" -> portDelay(command, Setting.Kind.INPUT_DELAY);
      case "set_output_delay" -> portDelay(command, Setting.Kind.OUTPUT_DELAY);
      case "set_input_transition" ->
          plain(command, EDGES, Setting.Kind.TRANSITION, Target.Kind.PORT);
      case "set_clock_transition" ->
          plain(command, EDGES, Setting.Kind.TRANSITION, Target.Kind.CLOCK);
      case "set_clock_uncertainty" ->
          plain(command, "-setup -hold", Setting.Kind.UNCERTAINTY, Target.Kind.CLOCK);
      case "set_load" ->
          plain(
              command, EDGES + " -pin_load", Setting.Kind.LOAD, Target.Kind.PORT, Target.Kind.NET);
      case "set_driving_cell" -> drivingCell(command);
      case "set_case_analysis" ->
          caseAnalysis(
              new Options(command, "").taking(2, 2, "0 or 1, and a list of ports or pins"));
      case "set_false_path" -> exception(command, false);
      case "set_multicycle_path" -> exception(command, true);
      case "set_clock_groups" ->
          clockGroups(
              new Options(
                  command,
                  "-name= -group= -asynchronous -logically_exclusive -physically_exclusive"));
      case "set_clock_latency", "set_propagated_clock" ->
          throw new Options.Ignored("the schedule sets the clock's latencies");
      default ->
          throw new Options.Ignored(
              OUTSIDE.contains(command.word(0))
                  ? "constraints may not run programs or touch files"
                  : "it is not a supported command");
    }
  }

  private void units(Options options) {
    nanoseconds = options.has("-time") ? unit(options, "-time", -9) : nanoseconds;
    picofarads = options.has("-capacitance") ? unit(options, "-capacitance", -12) : picofarads;
  }

  private static double unit(Options options, String option, int exponent) {
    String text = options.value(option, "");
    Matcher unit = UNIT.matcher(text.toLowerCase(Locale.ROOT));
    if (!unit.matches() || unit.group(2).isEmpty()) {
      throw options.command.error(
          InputException.quote(text) + " is no unit; write it like ns or pF");
    }
    return (unit.group(1) == null ? 1 : Double.parseDouble(unit.group(1)))
        * Math.pow(10, -3 * (1 + "munpf".indexOf(unit.group(2))) - exponent);
  }

  private void createClock(Options options) {
    Command command = options.command;
    options.taking(0, 1, "one list of ports");
    if (!options.has("-period") || (options.arguments.isEmpty() && !options.has("-name"))) {
      throw command.error("a clock needs -period, and a port or -name");
    }
    double period = options.number(options.value("-period", ""));
    List<String> edges = tcl.split(options.value("-waveform", "0 " + period / 2));
    if (period * nanoseconds <= 0 || edges.size() != 2) {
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
    clocks.put(name, new Clock(name, period * nanoseconds, rise, fall, sources));
    clockSources.addAll(sources);
  }

  private static int phase(double fraction) {
    return Math.floorMod(Math.round(fraction * Clock.PHASES), Clock.PHASES);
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
        targets(command, options.arguments.get(1), kinds),
        "",
        value * (kind == Setting.Kind.LOAD ? picofarads : nanoseconds));
  }

  private void portDelay(Command command, Setting.Kind kind) {
    Options options =
        new Options(
                command,
                EDGES
                    + " -clock= -clock_fall -add_delay -source_latency_included"
                    + " -network_latency_included")
            .taking(2, 2, "a delay and a list of ports");
    double delay = options.number(options.arguments.get(0)) * nanoseconds;
    List<Target> clock = targets(command, options.value("-clock", "*"), Target.Kind.CLOCK);
    if (clock.size() > 1) {
      throw command.error("name one clock with -clock");
    }
    List<Target> ports =
        new ArrayList<>(targets(command, options.arguments.get(1), Target.Kind.PORT));
    boolean input = kind == Setting.Kind.INPUT_DELAY;
    ports.removeIf(port -> netlist.findPort(port.name()).orElseThrow().input() != input);
    if (ports.isEmpty()) {
      throw new Options.Ignored("none of its ports is an " + (input ? "input" : "output"));
    }
    set(options, kind, ports, clock.get(0).name(), delay);
  }

  private void drivingCell(Command command) {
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
    double rise = options.number(options.value("-input_transition_rise", "0")) * nanoseconds;
    double fall = options.number(options.value("-input_transition_fall", "0")) * nanoseconds;
    for (Target port : targets(command, options.arguments.get(0), Target.Kind.PORT)) {
      store(
          new Setting(
              Setting.Kind.DRIVING_CELL, port, name + "/" + pin, false, rise, fall, rise, fall),
          false);
    }
  }

  private void caseAnalysis(Options options) {
    int value = List.of("0", "1", "zero", "one").indexOf(options.arguments.get(0));
    if (value < 0) {
      throw new Options.Ignored("only the values 0 and 1 are supported");
    }
    List<Target> targets =
        targets(options.command, options.arguments.get(1), Target.Kind.PORT, Target.Kind.PIN);
    set(options, Setting.Kind.CASE, targets, "", value % 2);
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

  private void exception(Command command, boolean multicycle) {
    Options options =
        new Options(
            command, "-setup -hold -from= -through= -to=" + (multicycle ? " -start -end" : ""));
    options.taking(
        multicycle ? 1 : 0, multicycle ? 1 : 0, multicycle ? "a number of cycles" : "only options");
    List<Target> from = ends(options, "-from");
    List<Target> to = ends(options, "-to");
    List<List<Target>> through = new ArrayList<>();
    for (String list : options.all("-through")) {
      through.add(
          targets(
              command, list, Target.Kind.PORT, Target.Kind.PIN, Target.Kind.CELL, Target.Kind.NET));
    }
    if (from.isEmpty() && through.isEmpty() && to.isEmpty()) {
      throw command.error("give -from, -through or -to");
    }
    OptionalInt cycles =
        multicycle ? OptionalInt.of(command.whole(options.arguments.get(0))) : OptionalInt.empty();
    if (options.covers("-setup", "-hold")) {
      add(command, new PathException(true, cycles, from, through, to));
    }
    if (multicycle ? options.has("-hold") : options.covers("-hold", "-setup")) {
      add(command, new PathException(false, cycles, from, through, to));
    }
  }

  private List<Target> ends(Options options, String option) {
    if (!options.has(option)) {
      return List.of();
    }
    List<Target> ends =
        targets(
            options.command,
            String.join(" ", options.all(option)),
            Target.Kind.CLOCK,
            Target.Kind.PORT,
            Target.Kind.CELL,
            Target.Kind.PIN);
    if (ends.stream().noneMatch(this::canEndPath)) {
      throw new Options.Ignored(
          "no path starts or ends at "
              + InputException.quote(ends.get(0).name())
              + "; use -through");
    }
    return ends;
  }

  /** Logic with several inputs may be a clock gate. */
  private boolean canEndPath(Target target) {
    OptionalInt instance =
        switch (target.kind()) {
          case CELL -> netlist.findInstance(target.name());
          case PIN ->
              netlist.findInstance(target.name().substring(0, target.name().lastIndexOf('/')));
          default -> OptionalInt.empty();
        };
    return instance.isEmpty() || netlist.cell(instance.getAsInt()).pins().size() > 2;
  }

  private void clockGroups(Options options) {
    List<List<Target>> groups = new ArrayList<>();
    options
        .all("-group")
        .forEach(list -> groups.add(queries.targets(options.command, list, Target.Kind.CLOCK)));
    if (groups.size() == 1) {
      groups.add(
          clocks.keySet().stream()
              .map(name -> new Target(Target.Kind.CLOCK, name))
              .filter(clock -> !groups.get(0).contains(clock))
              .toList());
    }
    groups.removeIf(List::isEmpty);
    for (int from = 0; from < groups.size(); from++) {
      for (int to = 0; to < groups.size(); to++) {
        if (from != to) {
          add(
              options.command,
              new PathException(
                  true, OptionalInt.empty(), groups.get(from), List.of(), groups.get(to)));
          add(
              options.command,
              new PathException(
                  false, OptionalInt.empty(), groups.get(from), List.of(), groups.get(to)));
        }
      }
    }
  }

  private void add(Command command, PathException exception) {
    int least = exception.setup() ? 1 : 0;
    int cycles = exception.cycles().orElse(least);
    if (cycles < least || cycles > MOST_CYCLES) {
      throw command.error("the multiplier must be from " + least + " to " + MOST_CYCLES);
    }
    exceptionTargets +=
        exception.from().size()
            + exception.to().size()
            + exception.through().stream().mapToLong(List::size).sum();
    if (exceptionTargets > MOST_TARGETS) {
      throw command.error(
          "the exceptions name more than " + MOST_TARGETS + " objects; name clocks instead");
    }
    exceptions.put(
        List.of(
            exception.setup(),
            exception.cycles().isPresent(),
            exception.from(),
            exception.through(),
            exception.to()),
        exception);
  }

  /** An empty list must end the command: as a path's end it would mean "anywhere". */
  private List<Target> targets(Command command, String list, Target.Kind... kinds) {
    List<Target> targets = queries.targets(command, list, kinds);
    if (targets.isEmpty()) {
      throw new Options.Ignored("one of its lists of objects is empty");
    }
    return targets;
  }
}
