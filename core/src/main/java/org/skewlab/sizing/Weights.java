package org.skewlab.sizing;

import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import org.skewlab.input.Decimals;
import org.skewlab.input.InputException;
import org.skewlab.input.Spelling;
import org.skewlab.library.Library;

/** Reads what a cell of each library costs. */
final class Weights {
  private static final double HEAVIEST = 1e6;

  private Weights() {}

  /**
   * Each library's weight, from a list such as {@code generic-lvt=3,*_RVT_*=1}. The first name that
   * fits counts. A built-in library may be named though it is not in use, so that one list serves a
   * sweep over mixes. For the same reason, a pattern that fits nothing is only warned of.
   */
  static Map<String, Double> parse(
      String text, Collection<String> libraries, Consumer<String> warnings) {
    Map<String, Double> weights = new HashMap<>();
    for (String entry : text.split(",", -1)) {
      int sign = entry.lastIndexOf('=');
      if (sign < 0) {
        throw error(
            InputException.quote(entry.strip())
                + " is not a library and its weight; write it like generic-lvt=3,generic-hvt=1");
      }
      String name = entry.substring(0, sign).strip();
      double weight = weight(entry.substring(sign + 1).strip());
      List<String> named = libraries.stream().filter(library -> fits(name, library)).toList();
      if (named.isEmpty()
          && Library.builtInNames().stream().noneMatch(library -> fits(name, library))) {
        if (!name.contains("*")) {
          throw error(Spelling.unknown("library", name, libraries));
        }
        warnings.accept(
            "map.weights: "
                + InputException.quote(name)
                + " fits none of the libraries "
                + String.join(", ", libraries)
                + "; correct it, or leave it out");
      }
      named.forEach(library -> weights.putIfAbsent(library, weight));
    }
    for (String library : libraries) {
      if (!weights.containsKey(library)) {
        throw error(
            "the library "
                + InputException.quote(library)
                + " has no weight; give it one, or end the list with *=1");
      }
    }
    return weights;
  }

  private static double weight(String text) {
    double weight;
    try {
      weight = Decimals.parseFraction(text).toDouble();
    } catch (InputException e) {
      throw error(String.valueOf(e.getMessage()));
    }
    if (weight < 0 || weight > HEAVIEST) {
      throw error(
          InputException.quote(text) + " is out of range; expected a number from 0 to 1000000");
    }
    return weight;
  }

  /** Case does not matter, nor whether words are joined by hyphens or underscores. */
  private static boolean fits(String pattern, String library) {
    String name = plain(library);
    String[] parts = plain(pattern).split("\\*", -1);
    int reached = name.startsWith(parts[0]) ? parts[0].length() : -1;
    for (int i = 1; i < parts.length && reached >= 0; i++) {
      int found =
          i == parts.length - 1 ? name.lastIndexOf(parts[i]) : name.indexOf(parts[i], reached);
      reached = found < reached ? -1 : found + parts[i].length();
    }
    return reached == name.length();
  }

  private static String plain(String name) {
    return name.toLowerCase(Locale.ROOT).replace('-', '_');
  }

  private static InputException error(String message) {
    return new InputException("map.weights: " + message);
  }
}
