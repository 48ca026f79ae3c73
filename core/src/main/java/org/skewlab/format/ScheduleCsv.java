package org.skewlab.format;

import java.io.Writer;
import java.util.List;
import java.util.Locale;
import org.skewlab.design.ClockPoints;
import org.skewlab.design.Cycle;
import org.skewlab.design.Design;
import org.skewlab.design.Schedule;
import org.skewlab.exact.Rational;

/** Writes a schedule's timings and its limiting cycle as CSV. */
final class ScheduleCsv {
  private ScheduleCsv() {}

  static void writeTimings(Design design, Schedule schedule, Writer out) {
    CsvOutput csv =
        new CsvOutput(out, List.of("register", "latency", "earliest", "latest", "exact_latency"));
    ClockPoints points = design.clockPoints();
    for (int point = 0; point < points.reference().orElse(points.count()); point++) {
      // A clock gate is listed with the time at its clock pin.
      Rational lead =
          Rational.of(
              design.delayGraph().isPresent() ? design.cells().orElseThrow().lead(point) : 0,
              design.ticksPerUnit());
      Rational latency = Rational.of(schedule.latency(point), schedule.scale()).minus(lead);
      csv.row(
          points.name(point),
          latency.toDecimalString(),
          Rational.of(schedule.earliest(point), schedule.scale()).minus(lead).toDecimalString(),
          Rational.of(schedule.latest(point), schedule.scale()).minus(lead).toDecimalString(),
          latency.toString());
    }
  }

  static void writeCycle(Design design, Cycle cycle, Writer out) {
    CsvOutput csv = new CsvOutput(out, List.of("check", "from", "to", "nets"));
    for (Cycle.Step step : cycle.alongData()) {

      csv.row(
          step.check().name().toLowerCase(Locale.ROOT),
          design.clockPoints().name(step.launch()),
          design.clockPoints().name(step.capture()),
          String.join(" ", design.netNames(step)));
    }
  }
}
