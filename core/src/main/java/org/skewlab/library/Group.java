package org.skewlab.library;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.ArrayList;
import java.util.List;
import java.util.StringTokenizer;
import org.jspecify.annotations.Nullable;
import org.skewlab.input.InputException;

/** A Liberty group, such as a cell, a pin or a table, before any meaning is given to it. */
final class Group {
  /** A simple attribute has one value, and a complex one any number. */
  record Attribute(String name, List<String> values, int line) {}

  final String file;
  final int line;
  final String type;
  final List<String> names;
  final List<Attribute> attributes = new ArrayList<>();
  final List<Group> groups = new ArrayList<>();

  /** Where the body starts in the text. */
  final int start;

  Group(String file, int line, String type, List<String> names, int start) {
    this.file = file;
    this.line = line;
    this.type = type;
    this.names = names;
    this.start = start;
  }

  String name() {
    return names.isEmpty() ? "" : names.get(0);
  }

  List<Group> all(String kind) {
    List<Group> found = new ArrayList<>();
    for (Group group : groups) {
      if (group.type.equals(kind)) {
        found.add(group);
      }
    }
    return found;
  }

  @Nullable Group first(String kind) {
    List<Group> found = all(kind);
    return found.isEmpty() ? null : found.get(0);
  }

  @Nullable Attribute attribute(String name) {
    for (int i = attributes.size() - 1; i >= 0; i--) {
      if (attributes.get(i).name().equals(name) && !attributes.get(i).values().isEmpty()) {
        return attributes.get(i);
      }
    }
    return null;
  }

  /** An attribute's first value, or the empty string. */
  String text(String name) {
    Attribute attribute = attribute(name);
    return attribute == null ? "" : attribute.values().get(0).strip();
  }

  boolean flag(String name) {
    return text(name).equalsIgnoreCase("true");
  }

  double number(String name, double byDefault) {
    Attribute attribute = attribute(name);
    return attribute == null ? byDefault : number(attribute, text(name));
  }

  /** All numbers in an attribute, however they are spread over strings. */
  double[] numbers(Attribute attribute) {
    DoubleArrayList numbers = new DoubleArrayList();
    for (String value : attribute.values()) {
      StringTokenizer words = new StringTokenizer(value, ", \t\n\\");
      while (words.hasMoreTokens()) {
        numbers.add(number(attribute, words.nextToken()));
      }
    }
    return numbers.toDoubleArray();
  }

  InputException error(String message) {
    return new InputException(file, line, message);
  }

  InputException error(Attribute attribute, String message) {
    return new InputException(file, attribute.line(), attribute.name() + ": " + message);
  }

  private double number(Attribute attribute, String word) {
    double value;
    try {
      value = Double.parseDouble(word);
    } catch (NumberFormatException e) {
      value = Double.NaN;
    }
    if (!Double.isFinite(value)) {
      throw error(attribute, InputException.quote(word) + " is not a number; write it like 0.25");
    }
    return value;
  }
}
