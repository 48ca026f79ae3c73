package org.skewlab.format;

import java.io.IOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.skewlab.delay.DelayGraph;
import org.skewlab.design.Schedule;
import org.skewlab.library.Logic;
import org.skewlab.sdc.Clock;
import org.skewlab.sdc.Constraints;
import org.skewlab.sdc.PathException;
import org.skewlab.sdc.Setting;
import org.skewlab.sdc.Target;
import org.skewlab.sta.TimedCells;

/**
 * Writes all that a design of cells was timed under as one SDC file: its clocks at the schedule's
 * period, the latencies, and every constraint that took effect. It is in the libraries' units.
 */
final class CellSdc {
  /** Names that can stand in a list neither bare nor in braces. */
  private static final Pattern AWKWARD = Pattern.compile("(?s).*\\s.*|\\{.*|[-\"].*[{}\\\\].*");

  private static final Pattern UNFIT_FOR_REGEXP = Pattern.compile("[\\[\\]\\\\^\\s]");

  private final TimedCells cells;
  private final Constraints constraints;
  private final Schedule schedule;
  private final Writer out;
  private final double timeUnit;
  private final double loadUnit;

  CellSdc(TimedCells cells, Schedule schedule, Writer out) {
    this.cells = cells;
    this.schedule = schedule;
    this.out = out;
    constraints = cells.constraints();
    timeUnit = cells.inputs().gateDelays().isPresent() ? 1 : cells.netlist().libraries().timeUnit();
    loadUnit = cells.netlist().libraries().capacitanceUnit();
  }

  void write() throws IOException {
    out.write(
        "# Clock schedule for period "
            + schedule.period().toDecimalString()
            + (cells.inputs().gateDelays().isPresent() ? " (gate)" : " ns")
            + ", with the constraints that it was made under.\n");
    out.write(
        "set_units -time "
            + unit(timeUnit, "ns", "ps")
            + " -capacitance "
            + unit(loadUnit, "pF", "fF")
            + "\n");
    for (Clock clock : constraints.clocks()) {
      double period =
          (cells.clocks().contains(clock) ? schedule.period().toDouble() : clock.period())
              / timeUnit;
      int fall = clock.fall() > clock.rise() ? clock.fall() : clock.fall() + Clock.PHASES;
      out.write(
          "create_clock -name "
              + ScheduleSdc.word(clock.name())
              + " -period "
              + number(period)
              + " -waveform {"
              + number(period * clock.rise() / Clock.PHASES)
              + " "
              + number(period * fall / Clock.PHASES)
              + "}"
              + (clock.sources().isEmpty() ? "" : " " + objects(clock.sources()))
              + "\n");
    }
    for (int point = 0; point < schedule.pointCount(); point++) {
      Optional<String> pin = cells.clockPin(point);
      if (pin.isPresent()) {
        double time = latency(point) - (double) cells.lead(point) / DelayGraph.TICKS_PER_UNIT;
        out.write(
            "set_clock_latency "
                + number(time / timeUnit)
                + " "
                + object(new Target(Target.Kind.PIN, pin.get()))
                + "\n");
      }
    }
    double[] wires = cells.inputs().placedLoads();
    for (int net = 0; net < wires.length; net++) {
      if (wires[net] > 0 && cells.constant(net) == Logic.VARIES) {
        out.write(
            "set_load "
                + number(wires[net] / loadUnit)
                + " "
                + object(new Target(Target.Kind.NET, cells.netlist().netName(net)))
                + "\n");
      }
    }
    Set<Target> delayed = new HashSet<>();
    for (Setting setting : constraints.settings()) {
      // Some files give every input a delay, which timing tools refuse on the clock's own port.
      if (setting.kind() != Setting.Kind.INPUT_DELAY
          || constraints.clocks().stream()
              .noneMatch(clock -> clock.sources().contains(setting.target()))) {
        setting(setting, delayed);
      }
    }
    for (PathException exception : constraints.exceptions()) {
      exception(exception, out);
    }
  }

  private void setting(Setting setting, Set<Target> delayed) throws IOException {
    String target = " " + object(setting.target()) + "\n";
    switch (setting.kind()) {
      case INPUT_DELAY, OUTPUT_DELAY -> {
        boolean input = setting.kind() == Setting.Kind.INPUT_DELAY;
        double shift = latency(cells.pointOfPort(setting.target().name()));
        String command =
            (input ? "set_input_delay" : "set_output_delay")
                + " -clock "
                + ScheduleSdc.word(setting.reference())
                + (setting.clockFalls() ? " -clock_fall" : "")
                + (delayed.add(setting.target()) ? "" : " -add_delay");
        values(command, setting, input ? shift : -shift, timeUnit, target);
      }
      case TRANSITION ->
          values(
              setting.target().kind() == Target.Kind.CLOCK
                  ? "set_clock_transition"
                  : "set_input_transition",
              setting,
              0,
              timeUnit,
              target);
      case LOAD -> values("set_load", setting, 0, loadUnit, target);
      case UNCERTAINTY -> {
        value("set_clock_uncertainty -setup", setting.lateRise() / timeUnit, target);
        value("set_clock_uncertainty -hold", setting.earlyRise() / timeUnit, target);
      }
      case CASE -> value("set_case_analysis", setting.lateRise(), target);
      case DRIVING_CELL -> {
        int slash = setting.reference().lastIndexOf('/');
        out.write(
            "set_driving_cell -lib_cell "
                + ScheduleSdc.word(setting.reference().substring(0, slash))
                + " -pin "
                + ScheduleSdc.word(setting.reference().substring(slash + 1))
                + " -input_transition_rise "
                + number(setting.lateRise() / timeUnit)
                + " -input_transition_fall "
                + number(setting.lateFall() / timeUnit)
                + target);
      }
    }
  }

  /** One command if the four values agree, and else as few as they allow. */
  private void values(String command, Setting setting, double shift, double unit, String target)
      throws IOException {
    boolean alike =
        same(setting.earlyRise(), setting.lateRise())
            && same(setting.earlyFall(), setting.lateFall());
    for (String bound : alike ? List.of("") : List.of(" -min", " -max")) {
      double rise = (setting.value(bound.equals(" -max"), false) + shift) / unit;
      double fall = (setting.value(bound.equals(" -max"), true) + shift) / unit;
      value(command + bound + (same(rise, fall) ? "" : " -rise"), rise, target);
      value(command + bound + " -fall", same(rise, fall) ? Double.NaN : fall, target);
    }
  }

  private static boolean same(double one, double other) {
    return Double.compare(one, other) == 0;
  }

  private void value(String command, double value, String target) throws IOException {
    if (!Double.isNaN(value)) {
      out.write(command + " " + number(value) + target);
    }
  }

  static void exception(PathException exception, Writer out) throws IOException {
    out.write(
        exception.cycles().isPresent()
            ? "set_multicycle_path " + exception.cycles().getAsInt()
            : "set_false_path");
    out.write(exception.setup() ? " -setup" : " -hold");
    out.write(exception.from().isEmpty() ? "" : " -from " + objects(exception.from()));
    for (List<Target> passage : exception.through()) {
      out.write(" -through " + objects(passage));
    }
    out.write(exception.to().isEmpty() ? "\n" : " -to " + objects(exception.to()) + "\n");
  }

  private static String objects(List<Target> targets) {
    return targets.size() == 1
        ? object(targets.get(0))
        : targets.stream()
            .map(CellSdc::object)
            .collect(Collectors.joining(" \\\n    ", "[concat ", "]"));
  }

  /** A query that finds only this object. OpenSTA can escape a wildcard only in a regexp. */
  static String object(Target target) {
    String name = target.name();
    boolean regexp =
        (name.contains("*") || name.contains("?")) && !UNFIT_FOR_REGEXP.matcher(name).find();
    String patterns = regexp ? name.replaceAll("[^\\w/]", "[$0]") : patternList(name);
    return "[get_"
        + target.kind().name().toLowerCase(Locale.ROOT)
        + (regexp ? "s -regexp " : "s ")
        + ScheduleSdc.word(patterns)
        + "]";
  }

  /**
   * A list of one pattern that fits only this name. OpenSTA keeps the backslashes of a list, so
   * there are as few as Tcl allows. Braces keep a leading {@code -} from reading as an option.
   */
  private static String patternList(String name) {
    boolean awkward = AWKWARD.matcher(name).matches();
    if (awkward && name.matches("[^\\\\\"*?\\s]*")) {
      return '"' + name + '"';
    } else if (awkward || name.contains("*") || name.contains("?")) {
      return name.replaceAll("[\\\\*?]", "\\\\$0").replaceAll("[\\\\{}\"\\s]|^-", "\\\\$0");
    }
    return name.startsWith("-") || name.startsWith("\"")
        ? "{" + name + "}"
        : name.replace("\\", "\\\\");
  }

  private double latency(int point) {
    return (double) schedule.latency(point) / schedule.scale();
  }

  private static String unit(double size, String name, String thousandth) {
    boolean small = size < 0.9999;
    String count = number(small ? 1000 * size : size);
    return (count.equals("1") ? "" : count) + (small ? thousandth : name);
  }

  private static String number(double value) {
    return BigDecimal.valueOf(value)
        .setScale(9, RoundingMode.HALF_EVEN)
        .stripTrailingZeros()
        .toPlainString();
  }
}
