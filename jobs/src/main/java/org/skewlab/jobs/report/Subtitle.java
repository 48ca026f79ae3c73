package org.skewlab.jobs.report;

import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.skewlab.jobs.store.RunRecord;

/** The line under a report's title, which says where the run came from. */
final class Subtitle {
  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm 'UTC'", Locale.ROOT).withZone(ZoneOffset.UTC);

  private Subtitle() {}

  static String of(RunRecord run) {
    List<String> parts = new ArrayList<>();
    if (!run.sweep().equals(run.run())) {
      parts.add("sweep " + Allowance.name(run.sweep()));
    }
    parts.add(Conclusion.counted(run.experiments().size(), "experiment"));
    parts.add(Conclusion.counted(run.inputs().circuits().size(), "circuit"));
    parts.add("started " + time(run.started()));
    parts.add("build " + Allowance.name(run.build()));
    if (!run.tags().isEmpty()) {
      parts.add("tagged " + Allowance.message(String.join(", ", run.tags())));
    }
    return String.join(" · ", parts);
  }

  static String time(Instant time) {
    return TIME.format(time);
  }
}
