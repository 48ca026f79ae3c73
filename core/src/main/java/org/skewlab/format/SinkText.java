package org.skewlab.format;

import java.io.IOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.skewlab.clocknet.SinkList;
import org.skewlab.clocknet.Wire;
import org.skewlab.input.Decimals;
import org.skewlab.input.InputException;
import org.skewlab.input.SourceText;
import org.skewlab.input.Spelling;
import org.skewlab.netlist.Point;

/**
 * Reads and writes sink lists in the format of Tsay's r1 to r5: lines of {@code key : value}, in
 * ohms, farads and seconds. The keys Source and Timing are our own.
 */
final class SinkText {
  private static final String COUNT = "NumPins";
  private static final String RESISTANCE = "PerUnitResistance";
  private static final String CAPACITANCE = "PerUnitCapacitance";
  private static final String SOURCE = "Source";
  private static final String SINK = "Sink";
  private static final String COORDINATE = "Coordinate";
  private static final String LOAD = "Capacitive Load";
  private static final String TIMING = "Timing";
  private static final List<String> OF_FILE = List.of(COUNT, RESISTANCE, CAPACITANCE, SOURCE);
  private static final List<String> KEYS =
      List.of(COUNT, RESISTANCE, CAPACITANCE, SOURCE, SINK, COORDINATE, LOAD, TIMING);

  private final SourceText source;
  private final SinkCollector collector = new SinkCollector();
  private final Map<String, List<BigDecimal>> ofFile = new HashMap<>();
  private final Map<String, List<BigDecimal>> ofSink = new HashMap<>();
  private @Nullable String sink;
  private int sinkLine;
  private int line;

  SinkText(SourceText source) {
    this.source = source;
  }

  SinkList read() {
    try {
      for (String text : source.text().lines().toList()) {
        line++;
        String statement = text.replaceFirst("(^|\\s)#.*", "").strip();
        if (!statement.isEmpty()) {
          take(statement);
        }
      }
      endSink();
      line = 0;
      return list();
    } catch (InputException e) {
      throw source.error(line, String.valueOf(e.getMessage()));
    }
  }

  private void take(String statement) {
    int colon = statement.indexOf(':');
    if (colon < 0) {
      throw new InputException(
          "expected a line such as \"Sink : 0\", but found " + InputException.quote(statement));
    }
    String typed = statement.substring(0, colon).strip();
    String value = statement.substring(colon + 1).strip();
    String key =
        KEYS.stream()
            .filter(known -> squeezed(known).equals(squeezed(typed)))
            .findFirst()
            .orElseThrow(() -> new InputException(Spelling.unknown("key", typed, KEYS)));
    if (key.equals(SINK)) {
      endSink();
      sink = value.isEmpty() ? Integer.toString(collector.sinks.size()) : value;
      sinkLine = line;
      return;
    }
    List<BigDecimal> numbers = new ArrayList<>();
    for (String word : value.split("\\s+", -1)) {
      numbers.add(Decimals.parse(word));
    }
    boolean pair = key.equals(COORDINATE) || key.equals(SOURCE);
    if (numbers.size() != (pair ? 2 : 1)) {
      throw new InputException(key + " takes " + (pair ? "two numbers" : "one number"));
    } else if (!OF_FILE.contains(key) && sink == null) {
      throw new InputException(key + " comes before any line \"Sink : NAME\"");
    } else if ((OF_FILE.contains(key) ? ofFile : ofSink).put(key, numbers) != null) {
      throw new InputException(key + " is given twice; remove one");
    }
  }

  private static String squeezed(String key) {
    return key.replaceAll("\\s", "").toLowerCase(Locale.ROOT);
  }

  private void endSink() {
    if (sink == null) {
      return;
    }
    int next = line;
    line = sinkLine;
    Optional<Point> at = point(ofSink, COORDINATE);
    Optional<Double> load = number(ofSink, LOAD, 12);
    if (at.isEmpty() || load.isEmpty()) {
      throw new InputException(
          "the sink has no " + (at.isEmpty() ? COORDINATE : LOAD) + "; is the file truncated?");
    }
    collector.add(
        new SinkList.Sink(sink, at.get(), load.get(), number(ofSink, TIMING, 9).orElse(0.0)));
    ofSink.clear();
    line = next;
  }

  private SinkList list() {
    int found = collector.sinks.size();
    double stated = number(ofFile, COUNT, 0).orElse((double) found);
    Optional<Double> resistance = number(ofFile, RESISTANCE, -3);
    Optional<Double> capacitance = number(ofFile, CAPACITANCE, 12);
    if (found == 0) {
      throw new InputException("there are no sinks; is the file truncated?");
    } else if (stated != found) {
      throw new InputException(
          COUNT
              + " is "
              + SinkCsv.plain(stated, 0)
              + ", but there are "
              + found
              + " sinks; is the file truncated?");
    } else if (resistance.isPresent() != capacitance.isPresent()
        || resistance.orElse(1.0) <= 0
        || capacitance.orElse(1.0) <= 0) {
      throw new InputException(
          "give both " + RESISTANCE + " and " + CAPACITANCE + ", above 0, or neither");
    }
    return new SinkList(
        collector.sinks,
        point(ofFile, SOURCE),
        resistance.map(ohms -> new Wire(ohms, capacitance.orElseThrow())),
        Optional.empty());
  }

  private static Optional<Double> number(
      Map<String, List<BigDecimal>> values, String key, int power) {
    return Optional.ofNullable(values.get(key))
        .map(numbers -> numbers.get(0).scaleByPowerOfTen(power).doubleValue());
  }

  private static Optional<Point> point(Map<String, List<BigDecimal>> values, String key) {
    return Optional.ofNullable(values.get(key))
        .map(xy -> SinkCollector.point(xy.get(0).doubleValue(), xy.get(1).doubleValue()));
  }

  /** Safe ranges are left out, since the format has none. */
  static void write(SinkList list, Writer out) throws IOException {
    out.write(COUNT + " : " + list.sinks().size() + "\n");
    if (list.wire().isPresent()) {
      out.write(RESISTANCE + " : " + SinkCsv.plain(list.wire().get().resistance(), 3) + "\n");
      out.write(CAPACITANCE + " : " + SinkCsv.plain(list.wire().get().capacitance(), 0) + "e-12\n");
    }
    if (list.source().isPresent()) {
      out.write(SOURCE + " : " + text(list.source().get()) + "\n");
    }
    for (SinkList.Sink sink : list.sinks()) {
      out.write("\n" + SINK + " : " + sink.name() + "\n");
      out.write("    " + COORDINATE + " : " + text(sink.at()) + "\n");
      out.write("    " + LOAD + " : " + SinkCsv.plain(sink.load(), 3) + "e-15\n");
      if (sink.timing() != 0) {
        out.write("    " + TIMING + " : " + SinkCsv.plain(sink.timing(), 0) + "e-9\n");
      }
    }
  }

  private static String text(Point point) {
    return SinkCsv.plain(point.x(), 0) + " " + SinkCsv.plain(point.y(), 0);
  }
}
