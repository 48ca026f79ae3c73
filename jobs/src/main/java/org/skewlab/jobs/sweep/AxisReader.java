package org.skewlab.jobs.sweep;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.skewlab.input.Decimals;
import org.skewlab.jobs.trial.Flow;
import org.skewlab.jobs.yaml.YamlFields;
import org.skewlab.jobs.yaml.YamlValue;
import org.skewlab.method.DeclaredParameter;
import org.skewlab.method.TargetPeriod;

/** Reads the values that a sweep file gives to a flow's parameters. */
final class AxisReader {
  /** A sampled range without a step gets between this many and ten times as many. */
  private static final int FINE_STEP_DIGITS = 3;

  private final boolean sampled;
  private final CircuitFinder libraries;

  /** {@code libraries} is shown every library name, so that its file can be found. */
  AxisReader(boolean sampled, CircuitFinder libraries) {
    this.sampled = sampled;
    this.libraries = libraries;
  }

  /** One value in canonical form. */
  String value(DeclaredParameter parameter, YamlValue value) {
    if (parameter.key().equals(Flow.LIBRARIES)) {
      value.items().forEach(libraries::addLibraries);
      String names = value.items().stream().map(YamlValue::text).collect(Collectors.joining(","));
      return names.isEmpty() ? parameter.byDefault() : parameter.canonical(names);
    }
    if (parameter.key().equals(Flow.UNITS) && value.isMapping()) {
      return value.entries().stream()
          .map(count -> count.key().text() + "=" + count.value().text())
          .collect(Collectors.joining(","));
    }
    if (value.isList() || value.isMapping()) {
      throw value.error(
          parameter.key() + " takes one value here; a list or a range belongs directly under grid");
    }
    if (parameter.key().equals(Flow.UNIT_LIBRARY)) {
      libraries.addUnitLibrary(value);
    }
    return value.as(parameter::canonical);
  }

  /** A list, a range or a single value. */
  Axis axis(DeclaredParameter parameter, YamlValue values) {
    if (values.isMapping()) {
      return range(parameter, values);
    }
    if (parameter.kind() == DeclaredParameter.Kind.DECIMAL
        || parameter.kind() == DeclaredParameter.Kind.PERIOD) {
      values.refuseDecimalCommas();
    }
    if (values.items().isEmpty()) {
      throw values.error(
          parameter.key() + " has no values, so the experiment would have no trials");
    }
    return new Axis.Listed(
        List.of(parameter.key()),
        values.items().stream().map(item -> List.of(value(parameter, item))).toList());
  }

  private Axis range(DeclaredParameter parameter, YamlValue range) {
    if (parameter.kind() == DeclaredParameter.Kind.TEXT
        || parameter.kind() == DeclaredParameter.Kind.FLAG) {
      throw range.error(parameter.key() + " is not a number, so it takes a list and not a range");
    }
    YamlFields fields = range.fields("from", "to", "step");
    boolean period = parameter.kind() == DeclaredParameter.Kind.PERIOD;
    Function<String, TargetPeriod> quantity =
        text ->
            period && !Decimals.isNumber(text)
                ? TargetPeriod.parse(text)
                : new TargetPeriod(Decimals.parseFraction(text), TargetPeriod.Basis.ABSOLUTE);
    TargetPeriod from = fields.required("from").as(quantity.compose(parameter::canonical));
    TargetPeriod to = fields.required("to").as(quantity.compose(parameter::canonical));
    Optional<TargetPeriod> step = fields.optional("step").map(given -> given.as(quantity));
    if (from.basis() != to.basis()
        || step.filter(
                given ->
                    given.basis() != from.basis() && given.basis() != TargetPeriod.Basis.ABSOLUTE)
            .isPresent()) {
      throw range.error(
          "a range of periods must keep to one basis, as in {from: minimum, to: 1.5*minimum, step:"
              + " 0.1}");
    }
    BigDecimal start = decimal(from, range);
    BigDecimal span = decimal(to, range).subtract(start);
    BigDecimal stride =
        step.isPresent() ? decimal(step.get(), range) : defaultStep(parameter, span, range);
    if (stride.signum() == 0 || stride.signum() == -span.signum()) {
      throw range.error(
          "a step of " + stride.toPlainString() + " never gets from " + from + " to " + to);
    }
    BigDecimal count = span.divide(stride, 0, RoundingMode.DOWN).add(BigDecimal.ONE);
    if (count.compareTo(BigDecimal.valueOf(Plan.MOST_TRIALS)) > 0) {
      throw range.error(Plan.tooMany(count.toBigInteger()));
    }
    if (parameter.kind() == DeclaredParameter.Kind.WHOLE
        && stride.stripTrailingZeros().scale() > 0) {
      throw range.error(parameter.key() + " is a whole number, so its step must be one too");
    }
    return new Axis.Range(parameter.key(), start, stride, count.intValue(), from.basis());
  }

  private BigDecimal defaultStep(DeclaredParameter parameter, BigDecimal span, YamlValue range) {
    if (parameter.kind() == DeclaredParameter.Kind.WHOLE) {
      return BigDecimal.ONE;
    }
    if (!sampled) {
      throw range.error(
          "\"step\" is missing; only whole numbers and sampled experiments can do without");
    }
    return BigDecimal.ONE.scaleByPowerOfTen(span.precision() - span.scale() - 1 - FINE_STEP_DIGITS);
  }

  private static BigDecimal decimal(TargetPeriod quantity, YamlValue range) {
    String text = Decimals.format(quantity.factor());
    if (text.contains("/")) {
      throw range.error(
          "a range takes decimal numbers; list fractions such as " + text + " one by one");
    }
    return new BigDecimal(text);
  }
}
