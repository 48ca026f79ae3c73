package org.skewlab.sdc;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.Collectors;
import org.skewlab.input.InputException;

/** The commands that make paths false or give them several cycles. */
final class ExceptionCommands {
  private static final int MOST_CYCLES = 100_000;
  private static final int MOST_TARGETS = 10_000_000;

  private final Queries queries;
  private final PathEnds pathEnds;
  private final Set<String> clocks;
  private final Map<List<Object>, PathException> exceptions = new LinkedHashMap<>();
  private long exceptionTargets;

  ExceptionCommands(Queries queries, PathEnds pathEnds, Set<String> clocks) {
    this.queries = queries;
    this.pathEnds = pathEnds;
    this.clocks = clocks;
  }

  List<PathException> all() {
    return List.copyOf(exceptions.values());
  }

  void path(Command command, boolean multicycle) {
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
          queries.required(
              command, list, Target.Kind.PORT, Target.Kind.PIN, Target.Kind.CELL, Target.Kind.NET));
    }
    if (from.isEmpty() && through.isEmpty() && to.isEmpty()) {
      throw command.error("give -from, -through or -to");
    }
    OptionalInt cycles =
        multicycle ? OptionalInt.of(command.whole(options.arguments.get(0))) : OptionalInt.empty();
    // Timing tools drop a path from a register's output, so it becomes one through that pin.
    Map<Boolean, List<Target>> starts =
        from.stream().collect(Collectors.partitioningBy(pathEnds::isOutputPin));
    List<Target> outputs = starts.getOrDefault(true, List.of());
    List<Target> others = starts.getOrDefault(false, List.of());
    if (outputs.isEmpty() || !others.isEmpty()) {
      addChecks(options, cycles, others, through, to);
    }
    if (!outputs.isEmpty()) {
      through.add(0, outputs);
      addChecks(
          options, cycles, outputs.stream().map(PathEnds::cellOf).distinct().toList(), through, to);
    }
  }

  private void addChecks(
      Options options,
      OptionalInt cycles,
      List<Target> from,
      List<List<Target>> through,
      List<Target> to) {
    if (options.covers("-setup", "-hold")) {
      add(options.command, new PathException(true, cycles, from, through, to));
    }
    if (cycles.isPresent() ? options.has("-hold") : options.covers("-hold", "-setup")) {
      add(options.command, new PathException(false, cycles, from, through, to));
    }
  }

  private List<Target> ends(Options options, String option) {
    if (!options.has(option)) {
      return List.of();
    }
    List<Target> ends =
        queries.required(
            options.command,
            String.join(" ", options.all(option)),
            Target.Kind.CLOCK,
            Target.Kind.PORT,
            Target.Kind.CELL,
            Target.Kind.PIN);
    boolean start = option.equals("-from");
    List<Target> valid =
        ends.stream().filter(end -> start ? pathEnds.canStart(end) : pathEnds.canEnd(end)).toList();
    if (valid.isEmpty()) {
      throw new Options.Ignored(
          "no path "
              + (start ? "starts" : "ends")
              + " at "
              + InputException.quote(ends.get(0).name())
              + "; use -through");
    }
    return valid;
  }

  void clockGroups(Command command) {
    Options options =
        new Options(
            command, "-name= -group= -asynchronous -logically_exclusive -physically_exclusive");
    List<List<Target>> groups = new ArrayList<>();
    options
        .all("-group")
        .forEach(list -> groups.add(queries.targets(options.command, list, Target.Kind.CLOCK)));
    if (groups.size() == 1) {
      groups.add(
          clocks.stream()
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
}
