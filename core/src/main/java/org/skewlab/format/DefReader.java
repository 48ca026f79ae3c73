package org.skewlab.format;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.skewlab.input.InputException;
import org.skewlab.input.SourceText;
import org.skewlab.input.Words;
import org.skewlab.netlist.Placement;

/** Reads a DEF file's components, pins and nets. Routing is passed over. */
final class DefReader {
  /** The sections that are kept as they are, and that must follow the components. */
  static final Set<String> LATE_SECTIONS =
      Set.of("PINPROPERTIES", "BLOCKAGES", "SLOTS", "FILLS", "SPECIALNETS", "SCANCHAINS", "GROUPS");

  private static final Set<String> EARLY_SECTIONS =
      Set.of("PROPERTYDEFINITIONS", "VIAS", "STYLES", "NONDEFAULTRULES", "REGIONS");
  private static final Set<String> STATUSES = Set.of("PLACED", "FIXED", "COVER");
  private static final Pattern ORIENTATION = Pattern.compile("F?[NSEW]");
  private static final Pattern BUS_BIT = Pattern.compile("(.+)\\[(0|[1-9]\\d{0,7})\\]");

  private final SourceText source;
  private final Words words;
  private final Map<String, FlatNetlist.Leaf> components = new LinkedHashMap<>();
  private final Map<String, Placement.Spot> cellSpots = new HashMap<>();
  private final Map<String, Placement.Spot> portSpots = new HashMap<>();
  private final Map<String, FlatNetlist.Port> pins = new LinkedHashMap<>();
  private final Map<String, Integer> nets = new HashMap<>();
  private final List<String> floorplan = new ArrayList<>();
  private @Nullable FlatNetlist design;
  private double unitsPerMicron;
  private boolean hasNets;

  DefReader(SourceText source) {
    this.source = source;
    words = new Words(source);
    if (words.atEnd()) {
      throw source.error(0, "there is no DESIGN; is the file empty?");
    }
    for (String word = words.next(); !word.equals("END"); word = words.next()) {
      statement(word);
    }
    words.expect("DESIGN");
  }

  /** The netlist that the file holds. */
  FlatNetlist netlist() {
    FlatNetlist flat = design();
    if (!hasNets) {
      throw source.error(
          0, "there are no NETS; give the Verilog as the circuit, and this file with --def");
    }
    flat.leaves.addAll(components.values());
    Map<String, TreeMap<Integer, FlatNetlist.Port>> buses = new LinkedHashMap<>();
    pins.forEach(
        (name, pin) -> {
          Matcher bit = BUS_BIT.matcher(name);
          boolean indexed = bit.matches();
          buses
              .computeIfAbsent(indexed ? bit.group(1) : name, bus -> new TreeMap<>())
              .put(indexed ? Integer.parseInt(bit.group(2)) : -2, pin);
        });
    // Only bits without gaps make a bus.
    buses.forEach(
        (bus, bits) ->
            bits.descendingMap()
                .forEach(
                    (bit, pin) ->
                        flat.ports.add(
                            bits.firstKey() < 0 || bits.lastKey() - bits.firstKey() >= bits.size()
                                ? pin
                                : new FlatNetlist.Port(
                                    bus,
                                    OptionalInt.of(bit),
                                    pin.direction(),
                                    pin.net(),
                                    pin.line()))));
    return flat;
  }

  DefPlaces places() {
    return new DefPlaces(source, components, cellSpots, portSpots, unitsPerMicron, floorplan);
  }

  private FlatNetlist design() {
    if (design == null) {
      throw words.error("DESIGN must come first; is this a DEF file?");
    }
    return design;
  }

  private void statement(String keyword) {
    switch (keyword) {
      case "DESIGN" -> {
        if (design != null) {
          throw words.error("there is a second DESIGN; keep one to a file");
        }
        design = new FlatNetlist(source, name());
        words.expect(";");
      }
      case "UNITS" -> {
        words.expect("DISTANCE");
        words.expect("MICRONS");
        unitsPerMicron = words.number();
        words.expect(";");
      }
      case "COMPONENTS" -> section(keyword, this::component);
      case "PINS" -> section(keyword, this::pin);
      case "NETS" -> {
        hasNets = true;
        section(keyword, this::net);
      }
      case "VERSION", "DIVIDERCHAR", "BUSBITCHARS", "NAMESCASESENSITIVE" -> rest(keyword);
      case "BEGINEXT" -> {
        while (!words.take("ENDEXT")) {
          words.next();
        }
      }
      default ->
          floorplan.add(
              EARLY_SECTIONS.contains(keyword) || LATE_SECTIONS.contains(keyword)
                  ? wholeSection(keyword)
                  : rest(keyword));
    }
  }

  private String rest(String first) {
    StringJoiner text = new StringJoiner(" ").add(first);
    for (String word = first; !word.equals(";"); text.add(word)) {
      word = words.next();
    }
    return text.toString();
  }

  private String wholeSection(String keyword) {
    StringBuilder text = new StringBuilder(keyword);
    for (String word = words.next();
        !word.equals("END") || !words.take(keyword);
        word = words.next()) {
      text.append(word.equals("-") || word.equals("NEW") ? "\n  " : " ").append(word);
    }
    return text + "\nEND " + keyword;
  }

  private void section(String keyword, Runnable entry) {
    int line = words.line();
    double stated = words.number();
    words.expect(";");
    int count = 0;
    for (; !words.take("END"); count++) {
      words.expect("-");
      entry.run();
    }
    words.expect(keyword);
    if (count != stated) {
      source.warn(line, keyword + " announces " + (long) stated + " entries, but has " + count);
    }
  }

  private void component() {
    String name = name();
    FlatNetlist.Leaf leaf =
        new FlatNetlist.Leaf(
            name,
            FlatNetlist.Kind.CELL,
            name(),
            words.line(),
            new ArrayList<>(),
            new IntArrayList(),
            "");
    if (components.put(name, leaf) != null) {
      throw words.error("two components are named " + InputException.quote(name) + "; rename one");
    }
    for (String word = attribute(); !word.equals(";"); word = attribute()) {
      if (word.equals("+") && STATUSES.contains(words.peek())) {
        cellSpots.put(name, spot(words.next()));
      }
    }
  }

  private void pin() {
    String name = name();
    int line = words.line();
    int net = design().addNet(name);
    FlatNetlist.Direction direction = FlatNetlist.Direction.INOUT;
    boolean supply = false;
    Placement.Spot spot = null;
    StringJoiner shape = new StringJoiner(" ");
    for (String word = attribute(); !word.equals(";"); word = attribute()) {
      String key = word.equals("+") ? words.next() : "";
      if (key.equals("NET")) {
        design().join(net, netNamed(name()), line);
      } else if (key.equals("DIRECTION")) {
        String way = words.next();
        direction =
            way.equals("INPUT") || way.equals("OUTPUT")
                ? FlatNetlist.Direction.valueOf(way)
                : direction;
      } else if (key.equals("USE")) {
        supply = isSupply(words.next());
      } else if (STATUSES.contains(key)) {
        spot = spot(key);
      } else if (key.equals("LAYER") && shape.length() == 0) {
        shape.add("+ LAYER");
        while (!words.peek().equals("+") && !words.peek().equals(";")) {
          shape.add(words.next());
        }
      }
    }
    if (!supply
        && pins.put(name, new FlatNetlist.Port(name, OptionalInt.empty(), direction, net, line))
            != null) {
      throw source.error(line, "two pins are named " + InputException.quote(name) + "; rename one");
    }
    if (spot != null) {
      portSpots.put(
          name,
          new Placement.Spot(
              spot.x(), spot.y(), spot.orientation(), spot.fixed(), shape.toString()));
    }
  }

  private void net() {
    int net = netNamed(name());
    while (words.take("(")) {
      String owner = name();
      String pin = name();
      FlatNetlist.Leaf component = components.get(owner);
      FlatNetlist.Port port = owner.equals("PIN") ? pins.get(pin) : null;
      if (port != null) {
        design().join(port.net(), net, words.line());
      } else if (component != null) {
        component.pins().add(pin);
        component.nets().add(net);
      } else if (!owner.equals("*") && !(owner.equals("PIN") && nets.containsKey(pin))) {
        throw words.error(
            InputException.quote(owner.equals("PIN") ? pin : owner)
                + " is not among the COMPONENTS or PINS above; add it there");
      }
      if (words.take("+")) {
        words.expect("SYNTHESIZED");
      }
      words.expect(")");
    }
    if (!words.peek().equals(";")) {
      words.expect("+");
    }
    for (String word = attribute(); !word.equals(";"); word = attribute()) {
      String use = word.equals("USE") ? words.next() : "";
      if (isSupply(use)) {
        design().join(net, use.equals("POWER") ? FlatNetlist.ONE : FlatNetlist.ZERO, words.line());
      }
    }
  }

  /** The next word of an entry, which must not run into the entry after it. */
  private String attribute() {
    String word = words.next();
    if (word.equals("-") || word.equals("END")) {
      throw words.error("the entry before this one has no closing semicolon; add it");
    }
    return word;
  }

  private static boolean isSupply(String use) {
    return use.equals("POWER") || use.equals("GROUND");
  }

  private int netNamed(String name) {
    return nets.computeIfAbsent(name, design()::addNet);
  }

  private Placement.Spot spot(String status) {
    if (unitsPerMicron < 1) {
      throw words.error("positions need UNITS DISTANCE MICRONS above them; add it");
    }
    words.expect("(");
    double x = words.number() / unitsPerMicron;
    double y = words.number() / unitsPerMicron;
    words.expect(")");
    String orientation = words.next();
    if (!ORIENTATION.matcher(orientation).matches()) {
      throw words.error(
          InputException.quote(orientation)
              + " is no orientation; expected N, S, E, W, FN, FS, FE or FW");
    }
    return new Placement.Spot(x, y, orientation, !status.equals("PLACED"), "");
  }

  private String name() {
    String word = words.next();
    if (word.equals(";") || word.equals("\\")) {
      throw words.error("a name is missing");
    }
    return word.indexOf('\\') < 0 ? word : word.replaceAll("\\\\(.)", "$1");
  }
}
