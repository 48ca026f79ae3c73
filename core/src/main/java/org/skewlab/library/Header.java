package org.skewlab.library;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.skewlab.input.InputException;

/** What a Liberty library says outside its cells: units, operating conditions and templates. */
final class Header {
  private static final Pattern UNIT =
      Pattern.compile("(\\d{1,9}(?:\\.\\d*)?)?\\s*([fpnumk]?)(?:[sfwv]|ohm)");

  final Group library;
  final double nanoseconds;
  final double picofarads;
  final double milliwatts;
  final double kiloohms;
  final double picojoules;
  final double voltage;
  final String conditions;
  final String tree;
  private final Map<String, Group> templates = new HashMap<>();

  Header(Group library) {
    this.library = library;
    String model = library.text("delay_model");
    if (!model.isEmpty() && !model.equals("table_lookup")) {
      throw library.error(
          "the delay model " + InputException.quote(model) + " is not supported; use NLDM tables");
    }
    nanoseconds = unit("time_unit", -9);
    picofarads = unit("capacitive_load_unit", -12);
    milliwatts =
        library.attribute("leakage_power_unit") == null ? 1e-6 : unit("leakage_power_unit", -3);
    kiloohms = unit("pulling_resistance_unit", 3);
    double volts = unit("voltage_unit", 0);
    picojoules = picofarads * volts * volts;
    Group stated = library;
    for (Group group : library.groups) {
      if (group.type.endsWith("_template")) {
        templates.put((group.type.startsWith("power") ? "power " : "") + group.name(), group);
      } else if (group.type.equals("operating_conditions")
          && group.name().equals(library.text("default_operating_conditions"))) {
        stated = group;
      }
    }
    tree = stated.text("tree_type");
    voltage = volts * stated.number("voltage", library.number("nom_voltage", 1 / volts));
    conditions =
        (float) voltage
            + " V, "
            + (float) stated.number("temperature", library.number("nom_temperature", 25))
            + " C, process "
            + (float) stated.number("process", library.number("nom_process", 1));
  }

  /** A table with its axes in the order of {@link Table#at}, and its values times the scale. */
  Table table(Group table, double scale) {
    Group template = templates.get((table.type.endsWith("power") ? "power " : "") + table.name());
    template = template != null ? template : templates.get(table.name());
    Group.Attribute listed = table.attribute("values");
    if (listed == null || (template == null && !table.name().equals("scalar"))) {
      throw table.error("this table needs values, and a template that the library defines");
    }
    double[][] axes = {new double[1], new double[1]};
    int[] strides = new int[2];
    int size = 1;
    for (int n = 3; template != null && n >= 1; n--) {
      String variable = template.text("variable_" + n);
      if (!variable.isEmpty()) {
        double[] index = index(table.attribute("index_" + n) != null ? table : template, n);
        int axis = axisOf(variable, table);
        if (axis >= 0) {
          double unit = variable.contains("capacitance") ? picofarads : nanoseconds;
          Arrays.setAll(index, i -> index[i] * unit);
          axes[axis] = index;
          strides[axis] = size;
        }
        size = (int) Math.min(Integer.MAX_VALUE, (long) size * index.length);
      }
    }
    double[] given = table.numbers(listed);
    if (given.length != size) {
      throw table.error(listed, "there are " + given.length + ", but the indexes call for " + size);
    }
    int width = axes[1].length;
    double[] values = new double[axes[0].length * width];
    for (int i = 0; i < values.length; i++) {
      values[i] = scale * given[i / width * strides[0] + i % width * strides[1]];
    }
    return new Table(axes[0], axes[1], values);
  }

  /** The load of another output is no axis of ours: its first value stands for all. */
  private static int axisOf(String variable, Group table) {
    return switch (variable) {
      case "input_net_transition", "input_transition_time", "related_pin_transition" -> 0;
      case "total_output_net_capacitance", "constrained_pin_transition" -> 1;
      case "related_out_total_output_net_capacitance", "equal_or_opposite_output_net_capacitance" ->
          -1;
      default ->
          throw table.error(
              "tables over " + InputException.quote(variable) + " are not supported; use NLDM");
    };
  }

  private static double[] index(Group owner, int n) {
    Group.Attribute attribute = owner.attribute("index_" + n);
    double[] index = attribute == null ? new double[0] : owner.numbers(attribute);
    boolean rising = index.length > 0;
    for (int i = 1; i < index.length; i++) {
      rising &= index[i] > index[i - 1];
    }
    if (!rising) {
      throw owner.error("index_" + n + " must list numbers in rising order");
    }
    return index;
  }

  /** How many of our units, each {@code 10^exponent} of the SI one, make the library's unit. */
  private double unit(String name, int exponent) {
    Group.Attribute attribute = library.attribute(name);
    if (attribute == null) {
      return 1;
    }
    String text = String.join("", attribute.values()).strip();
    Matcher unit = UNIT.matcher(text.toLowerCase(Locale.ROOT));
    double count =
        !unit.matches() ? 0 : unit.group(1) == null ? 1 : Double.parseDouble(unit.group(1));
    if (count == 0) {
      throw library.error(
          attribute, InputException.quote(text) + " is no unit; write it like 1ns, 1nW or (1, pf)");
    }
    int prefix = unit.group(2).isEmpty() ? 0 : 3 - 3 * "k munpf".indexOf(unit.group(2));
    return count * Math.pow(10, prefix - exponent);
  }
}
