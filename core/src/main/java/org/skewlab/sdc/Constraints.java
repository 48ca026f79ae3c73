package org.skewlab.sdc;

import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.skewlab.input.InputFile;
import org.skewlab.netlist.CellNetlist;

/**
 * What an SDC file says about a netlist.
 *
 * @param ignoredCommands how many of the file's commands had no effect
 * @param unmatchedPatterns how many of its patterns matched nothing
 */
public record Constraints(
    List<Clock> clocks,
    List<Setting> settings,
    List<PathException> exceptions,
    int ignoredCommands,
    int unmatchedPatterns) {
  /** The largest SDC file, in bytes after gzip. */
  private static final int SIZE_LIMIT = 256 << 20;

  /** No constraints: timing finds the clock itself, and gives every port a delay of 0. */
  public static final Constraints NONE = new Constraints(List.of(), List.of(), List.of(), 0, 0);

  public Constraints {
    clocks = List.copyOf(clocks);
    settings = List.copyOf(settings);
    exceptions = List.copyOf(exceptions);
  }

  /** Evaluates an SDC file. Nothing in it can run a program or touch a file. */
  public static Constraints read(InputFile file, CellNetlist netlist, Consumer<String> warnings) {
    return new SdcReader(file.decode(SIZE_LIMIT, warnings), netlist).read();
  }

  /** The same constraints with these exceptions in place of their own. */
  public Constraints withExceptions(List<PathException> others) {
    return new Constraints(clocks, settings, others, ignoredCommands, unmatchedPatterns);
  }

  /** The settings of one kind. */
  public List<Setting> all(Setting.Kind kind) {
    return settings.stream().filter(setting -> setting.kind() == kind).toList();
  }

  /** The clock that a port delay or a target names. */
  public Clock clock(String name) {
    return clocks.stream().filter(clock -> clock.name().equals(name)).findFirst().orElseThrow();
  }

  /** The settings of one kind that are on clocks, by the clock's name. */
  public Map<String, Setting> byClock(Setting.Kind kind) {
    return all(kind).stream()
        .filter(setting -> setting.target().kind() == Target.Kind.CLOCK)
        .collect(Collectors.toMap(setting -> setting.target().name(), setting -> setting));
  }
}
