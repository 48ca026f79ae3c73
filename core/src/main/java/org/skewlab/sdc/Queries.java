package org.skewlab.sdc;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.skewlab.input.InputException;
import org.skewlab.library.Cell;
import org.skewlab.netlist.CellNetlist;

/**
 * Finds objects by name or pattern. A collection is a Tcl list of handles, so that the list
 * commands work on it.
 */
final class Queries {
  /** What an ignored query finds. An empty list would let a command go on with the wrong set. */
  static final String UNKNOWN = "(ignored)";

  private static final String HANDLE = "_object@";
  private static final Pattern QUERY =
      Pattern.compile("(get|all)_\\w+|\\w+_collection|delete_from_list");
  private static final Pattern REGEXP_PIECE =
      Pattern.compile("\\[([^\\\\^])]|\\.\\*?|[^\\\\\\[(){}|+*?^$]");

  private final Tcl tcl;
  private final CellNetlist netlist;
  private final Set<String> clocks;
  private final BiConsumer<Command, String> unmatched;
  private final List<Target> handled = new ArrayList<>();
  private final Map<Target, String> handles = new HashMap<>();

  Queries(Tcl tcl, CellNetlist netlist, Set<String> clocks, BiConsumer<Command, String> unmatched) {
    this.tcl = tcl;
    this.netlist = netlist;
    this.clocks = clocks;
    this.unmatched = unmatched;
  }

  /** The result of a command that finds objects; empty if it is not one. */
  Optional<String> run(Command command, Set<Target> clockSources) {
    return Optional.ofNullable(
        switch (command.word(0)) {
          case "get_ports", "get_port" -> get(command, Target.Kind.PORT);
          case "get_cells", "get_cell" -> get(command, Target.Kind.CELL);
          case "get_pins", "get_pin" -> get(command, Target.Kind.PIN);
          case "get_nets", "get_net" -> get(command, Target.Kind.NET);
          case "get_clocks", "get_clock" -> get(command, Target.Kind.CLOCK);
          case "all_clocks" -> collection(find(Target.Kind.CLOCK, "*", false));
          case "all_inputs", "all_outputs" ->
              ports(
                  command.word(0).equals("all_inputs"),
                  new Options(command, "-no_clocks").has("-no_clocks") ? clockSources : Set.of());
          case "all_registers" ->
              registers(
                  new Options(
                      command, "-cells -data_pins -clock_pins -output_pins -edge_triggered"));
          case "get_name", "get_full_name", "get_object_name" ->
              targets(command, command.word(1), Target.Kind.values()).stream()
                  .map(Target::name)
                  .collect(Collectors.joining(" "));
          case "remove_from_collection", "delete_from_list" ->
              remove(new Options(command, "").taking(2, 2, "two lists"));
          case "current_design" -> netlist.name();
          default -> null;
        });
  }

  /** Whether a command is named like one that finds objects, supported or not. */
  static boolean isQuery(Command command) {
    return QUERY.matcher(command.word(0)).matches();
  }

  /** An empty list must end the command: as a path's end it would mean "anywhere". */
  List<Target> required(Command command, String list, Target.Kind... kinds) {
    List<Target> targets = targets(command, list, kinds);
    if (targets.isEmpty()) {
      throw new Options.Ignored("one of its lists of objects is empty");
    }
    return targets;
  }

  /** The objects in a list of handles and patterns. A pattern takes the first kind that it fits. */
  List<Target> targets(Command command, String list, Target.Kind... kinds) {
    return targets(command, list, false, kinds);
  }

  private List<Target> targets(
      Command command, String list, boolean anyLevel, Target.Kind... kinds) {
    Set<Target> found = new LinkedHashSet<>();
    for (String word : flatten(list)) {
      if (word.startsWith(HANDLE)) {
        Target target = object(command, word);
        if (!Arrays.asList(kinds).contains(target.kind())) {
          throw new Options.Ignored(
              "it is not supported on a " + target.kind().name().toLowerCase(Locale.ROOT));
        }
        found.add(target);
        continue;
      }
      List<Target> matches = List.of();
      for (int i = 0; i < kinds.length && matches.isEmpty(); i++) {
        matches = find(kinds[i], word, anyLevel);
      }
      if (matches.isEmpty()) {
        unmatched.accept(command, word);
      }
      found.addAll(matches);
    }
    return List.copyOf(found);
  }

  private Target object(Command command, String handle) {
    int number = command.whole(handle.substring(HANDLE.length()));
    if (number < 0 || number >= handled.size()) {
      throw command.error(InputException.quote(handle) + " is no object");
    }
    return handled.get(number);
  }

  /** What is to go may be given by name or pattern, among the kinds that the collection holds. */
  private String remove(Options options) {
    List<String> kept = flatten(options.arguments.get(0));
    List<String> unwanted = flatten(options.arguments.get(1));
    Target.Kind[] kinds =
        kept.stream()
            .filter(word -> word.startsWith(HANDLE))
            .map(handle -> object(options.command, handle).kind())
            .distinct()
            .toArray(Target.Kind[]::new);
    Set<String> removed = new HashSet<>(unwanted);
    unwanted.removeIf(word -> word.startsWith(HANDLE));
    if (kinds.length > 0) {
      removed.addAll(
          tcl.split(collection(targets(options.command, TclLists.join(unwanted), kinds))));
    }
    kept.removeAll(removed);
    return TclLists.join(kept);
  }

  /** Collections nest, as in {@code [list [get_ports a*] b]}. No name holds a space. */
  private List<String> flatten(String list) {
    if (list.contains(UNKNOWN)) {
      throw new Options.Ignored("it uses the result of a query that is ignored");
    }
    List<String> words = new ArrayList<>();
    tcl.enter();
    for (String element : tcl.split(list)) {
      if (element.indexOf(' ') >= 0) {
        words.addAll(flatten(element));
      } else if (!element.isEmpty()) {
        words.add(element);
      }
    }
    tcl.leave();
    return words;
  }

  private String get(Command command, Target.Kind kind) {
    Options options = new Options(command, "-hierarchical -regexp");
    String patterns = options.arguments.isEmpty() ? "*" : String.join(" ", options.arguments);
    if (options.has("-regexp") && !options.arguments.isEmpty()) {
      patterns = TclLists.join(flatten(patterns).stream().map(Queries::wildcards).toList());
    }
    return collection(targets(command, patterns, options.has("-hierarchical"), kind));
  }

  /** The pattern that says what a regular expression says, if there is one. */
  private static String wildcards(String regexp) {
    StringBuilder pattern = new StringBuilder();
    Matcher piece = REGEXP_PIECE.matcher(regexp);
    for (int at = 0; at < regexp.length(); at = piece.end()) {
      if (!piece.region(at, regexp.length()).lookingAt()) {
        throw new Options.Ignored("a regular expression may hold only text, [c], . and .*");
      }
      String text = piece.group(1) != null ? piece.group(1) : piece.group();
      boolean wild = piece.group().startsWith(".");
      pattern.append(wild ? text.equals(".") ? "?" : "*" : text.replaceAll("[*?]", "\\\\$0"));
    }
    return pattern.toString();
  }

  private String ports(boolean input, Set<Target> without) {
    return collection(
        netlist.ports().stream()
            .filter(port -> port.input() == input)
            .map(port -> new Target(Target.Kind.PORT, port.name()))
            .filter(port -> !without.contains(port))
            .toList());
  }

  private String registers(Options options) {
    List<Target> found = new ArrayList<>();
    for (int register = 0; register < netlist.registerCount(); register++) {
      Cell cell = netlist.cell(register);
      int before = found.size();
      for (int pin = 0; pin < cell.pins().size(); pin++) {
        if ((options.has("-clock_pins") && pin == cell.storage().clock())
            || (options.has("-output_pins") && cell.pins().get(pin).output())
            || (options.has("-data_pins") && cell.storage().next().reads(pin))) {
          found.add(new Target(Target.Kind.PIN, netlist.pinName(register, pin)));
        }
      }
      if (found.size() == before) {
        found.add(new Target(Target.Kind.CELL, netlist.instanceName(register)));
      }
    }
    return collection(found);
  }

  private String collection(List<Target> targets) {
    StringJoiner list = new StringJoiner(" ");
    for (Target target : targets) {
      if (handles.putIfAbsent(target, HANDLE + handled.size()) == null) {
        handled.add(target);
      }
      list.add(handles.get(target));
    }
    return list.toString();
  }

  private List<Target> find(Target.Kind kind, String pattern, boolean anyLevel) {
    List<String> names = new ArrayList<>();
    switch (kind) {
      case CLOCK -> clocks.stream().filter(clock -> fits(pattern, clock)).forEach(names::add);
      case PORT -> findPorts(pattern, names);
      case CELL ->
          instances(pattern, anyLevel).forEach((int each) -> names.add(netlist.instanceName(each)));
      case PIN -> findPins(pattern, anyLevel, names);
      case NET ->
          search(pattern, anyLevel, netlist.netCount(), netlist::netName, netlist::findNet)
              .forEach((int net) -> names.add(netlist.netName(net)));
    }
    return names.stream().map(name -> new Target(kind, name)).toList();
  }

  private void findPorts(String pattern, List<String> names) {
    if (netlist.findPort(pattern).isPresent()) {
      names.add(pattern);
      return;
    }
    for (CellNetlist.Port port : netlist.ports()) {
      if (fits(pattern, port.name()) || fits(pattern, port.bus())) {
        names.add(port.name());
      }
    }
  }

  private void findPins(String pattern, boolean anyLevel, List<String> names) {
    int slash = pattern.lastIndexOf('/');
    if (slash < 0 && !anyLevel && !pattern.equals("*")) {
      return;
    }
    for (int instance :
        instances(slash < 0 ? "*" : pattern.substring(0, slash), anyLevel).toIntArray()) {
      List<Cell.Pin> pins = netlist.cell(instance).pins();
      for (int pin = 0; pin < pins.size(); pin++) {
        if (fits(pattern.substring(slash + 1), pins.get(pin).name())) {
          names.add(netlist.pinName(instance, pin));
        }
      }
    }
  }

  private IntList instances(String pattern, boolean anyLevel) {
    return search(
        pattern, anyLevel, netlist.instanceCount(), netlist::instanceName, netlist::findInstance);
  }

  private IntList search(
      String pattern,
      boolean anyLevel,
      int count,
      IntFunction<String> names,
      Function<String, OptionalInt> index) {
    if (!anyLevel && pattern.indexOf('*') < 0 && pattern.indexOf('?') < 0) {
      OptionalInt exact = index.apply(pattern);
      exact = exact.isPresent() ? exact : index.apply(pattern.replaceAll("\\\\(.)", "$1"));
      return exact.isPresent() ? IntList.of(exact.getAsInt()) : IntList.of();
    }
    IntList found = new IntArrayList();
    for (int each = 0; each < count; each++) {
      if (fitsLevels(pattern, names.apply(each), anyLevel)) {
        found.add(each);
      }
    }
    return found;
  }

  /** A wildcard stays within one level of hierarchy, so the pattern must spell each level. */
  private boolean fitsLevels(String pattern, String name, boolean anyLevel) {
    int patternAt = 0;
    int nameAt = 0;
    boolean spelt = true;
    for (int end = name.indexOf('/'); end >= 0; end = name.indexOf('/', end + 1)) {
      if (netlist.isModuleInstance(name.substring(0, end))) {
        int slash = pattern.indexOf('/', patternAt);
        spelt =
            spelt
                && slash >= 0
                && fits(pattern.substring(patternAt, slash), name.substring(nameAt, end));
        patternAt = slash + 1;
        nameAt = end + 1;
      }
    }
    String leaf = name.substring(nameAt);
    return (spelt && fits(pattern.substring(patternAt), leaf)) || (anyLevel && fits(pattern, leaf));
  }

  private boolean fits(String pattern, String name) {
    tcl.spend(1 + (long) pattern.length() * name.length() / 256);
    return TclLists.matches(pattern, name);
  }
}
