package org.skewlab.synthesis;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.skewlab.dataflow.UnitLibrary;
import org.skewlab.dataflow.UnitType;
import org.skewlab.input.InputException;
import org.skewlab.input.Spelling;

/** How many units of each type a data path may have. */
final class UnitCounts {
  private static final String EVERY_TYPE = "";
  private static final Pattern ENTRY = Pattern.compile("(?:([^=:]+)[=:])?(\\d{1,6})");

  private final Map<String, Integer> counts = new HashMap<>();

  private UnitCounts() {}

  /** Reads {@code alu=2,mul=1}. A bare number counts for every type that is not named. */
  static UnitCounts parse(String text, UnitLibrary library) {
    UnitCounts parsed = new UnitCounts();
    for (String entry : text.replaceAll("\\s*([=:])\\s*", "$1").split("[,;\\s]+", -1)) {
      if (entry.isEmpty()) {
        continue;
      }
      Matcher parts = ENTRY.matcher(entry);
      if (!parts.matches() || Integer.parseInt(parts.group(2)) == 0) {
        throw new InputException(
            "units: "
                + InputException.quote(entry)
                + " is not a count of at least 1; write it like alu=2,mul=1");
      }
      String type = parts.group(1) == null ? EVERY_TYPE : typeNamed(parts.group(1), library);
      if (parsed.counts.put(type, Integer.parseInt(parts.group(2))) != null) {
        throw new InputException(
            "units: " + InputException.quote(entry) + " counts a type for the second time");
      }
    }
    return parsed;
  }

  private static String typeNamed(String typed, UnitLibrary library) {
    List<String> names = library.types().stream().map(UnitType::name).toList();
    return names.stream()
        .filter(typed::equalsIgnoreCase)
        .findFirst()
        .or(() -> library.typeFor(typed.toLowerCase(Locale.ROOT)).map(UnitType::name))
        .orElseThrow(
            () -> new InputException("units: " + Spelling.unknown("unit type", typed, names)));
  }

  OptionalInt of(UnitType type) {
    Integer count = counts.getOrDefault(type.name(), counts.get(EVERY_TYPE));
    return count == null ? OptionalInt.empty() : OptionalInt.of(count);
  }
}
