package org.skewlab.jobs.trial;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.skewlab.dataflow.UnitLibrary;
import org.skewlab.dataflow.UnitType;
import org.skewlab.exact.Rational;
import org.skewlab.input.Decimals;
import org.skewlab.input.SourceText;
import org.skewlab.jobs.yaml.YamlFields;
import org.skewlab.jobs.yaml.YamlFile;
import org.skewlab.jobs.yaml.YamlValue;

/** Reads a library of functional units from YAML. */
final class UnitLibraryReader {
  /** The module that a unit's own delays describe. */
  private static final String STANDARD = "standard";

  private static final int MOST_PLACES = 6;
  private static final int LARGEST = 1_000_000;
  private static final int MOST_CYCLES = 1000;

  /** The figures of Huang, Cheng and Pan's example. */
  private static final UnitLibrary.ClockGate USUAL_GATE =
      new UnitLibrary.ClockGate(Rational.of(10), Rational.ONE, Rational.ONE);

  private UnitLibraryReader() {}

  static UnitLibrary read(SourceText source) {
    YamlFields fields = YamlFile.parse(source).fields("units", "multiplexer", "clock_gate");
    YamlValue units = fields.required("units");
    List<UnitType> types = units.entries().stream().map(UnitLibraryReader::type).toList();
    if (types.isEmpty()) {
      throw units.error("the library has no unit");
    }
    UnitType.Delay multiplexer =
        fields
            .optional("multiplexer")
            .map(value -> delay(value, value.fields("min", "max")))
            .orElse(new UnitType.Delay(Rational.ZERO, Rational.ZERO));
    UnitLibrary.ClockGate gate =
        fields.optional("clock_gate").map(UnitLibraryReader::gate).orElse(USUAL_GATE);
    return units.blamed(() -> new UnitLibrary(types, multiplexer, gate));
  }

  private static UnitType type(YamlValue.Entry entry) {
    String name = entry.key().text();
    YamlValue value = entry.value();
    YamlFields fields =
        value.fields(
            "operations", "min", "max", "cycles", "power", "idle_power", "leakage", "variants");
    Set<String> operations = new HashSet<>();
    for (YamlValue item : fields.optional("operations").orElse(entry.key()).items()) {
      operations.addAll(List.of(item.text().split("\\s*,\\s*")));
    }
    List<YamlValue.Entry> listed =
        fields.optional("variants").map(YamlValue::entries).orElse(List.of());
    List<UnitType.Variant> variants = new ArrayList<>();
    if (listed.isEmpty()
        || List.of("min", "max", "leakage").stream()
            .anyMatch(key -> fields.optional(key).isPresent())) {
      variants.add(variant(STANDARD, value, fields));
    }
    for (YamlValue.Entry variant : listed) {
      String module = variant.key().text();
      if (variants.stream().anyMatch(other -> other.name().equals(module))) {
        throw variant.key().error(STANDARD + " names the unit's own delays; rename this variant");
      }
      variants.add(
          variant(module, variant.value(), variant.value().fields("min", "max", "leakage")));
    }
    return new UnitType(
        name,
        operations,
        fields.optional("cycles").map(UnitLibraryReader::cycles).orElse(1),
        number(fields, "power").orElse(Rational.ZERO),
        number(fields, "idle_power").orElse(Rational.ZERO),
        variants);
  }

  private static UnitType.Variant variant(String name, YamlValue value, YamlFields fields) {
    UnitType.Delay delay = delay(value, fields);
    Rational leakage = number(fields, "leakage").orElse(Rational.ZERO);
    return value.blamed(() -> new UnitType.Variant(name, delay, leakage));
  }

  private static UnitType.Delay delay(YamlValue value, YamlFields fields) {
    Rational min = number(fields.required("min"));
    Rational max = number(fields.required("max"));
    return value.blamed(() -> new UnitType.Delay(min, max));
  }

  private static UnitLibrary.ClockGate gate(YamlValue value) {
    YamlFields fields = value.fields("power", "transition_power", "aging");
    return new UnitLibrary.ClockGate(
        number(fields, "power").orElse(USUAL_GATE.power()),
        number(fields, "transition_power").orElse(USUAL_GATE.transitionPower()),
        number(fields, "aging").orElse(USUAL_GATE.aging()));
  }

  private static int cycles(YamlValue value) {
    Rational cycles = number(value);
    if (Rational.commonDenominator(cycles) != 1
        || cycles.signum() == 0
        || cycles.toDouble() > MOST_CYCLES) {
      throw value.error(
          "cycles must be a whole number from 1 to " + MOST_CYCLES + ", but is " + value.text());
    }
    return (int) cycles.scaledBy(1);
  }

  private static Optional<Rational> number(YamlFields fields, String key) {
    return fields.optional(key).map(UnitLibraryReader::number);
  }

  private static Rational number(YamlValue value) {
    BigDecimal number = value.as(Decimals::parse);
    if (number.signum() < 0
        || number.doubleValue() > LARGEST
        || number.stripTrailingZeros().scale() > MOST_PLACES) {
      throw value.error(
          value.text()
              + " is out of range; a figure is from 0 to "
              + LARGEST
              + " with up to "
              + MOST_PLACES
              + " decimal places, so round it or choose another unit");
    }
    return Rational.of(number);
  }
}
