package org.skewlab.format;

import java.io.IOException;
import java.io.Writer;
import java.util.List;
import java.util.stream.Stream;
import javax.xml.stream.XMLOutputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamWriter;
import org.skewlab.dataflow.DataFlowGraph;
import org.skewlab.dataflow.DataPath;
import org.skewlab.design.Schedule;
import org.skewlab.exact.Rational;

/**
 * Draws a data path as SVG: a column for each step, a row of operations for each unit, and a row of
 * lifetimes for each register. A value has the colour of the type of unit that makes it.
 */
final class DataPathChart {
  private static final String SVG = "http://www.w3.org/2000/svg";
  private static final List<String> COLOURS =
      List.of("#a6cee3", "#fdbf6f", "#b2df8a", "#cab2d6", "#fb9a99", "#ffff99", "#d9d9d9");
  private static final int ROW = 22;
  private static final int LETTER = 7;
  private static final int MARGIN = 10;
  private static final int LONGEST_LABEL = 14;

  private final DataPath path;
  private final Schedule schedule;
  private final ShownSteps steps;
  private final XMLStreamWriter xml;
  private final int units;
  private final int column;
  private final int left;

  private DataPathChart(DataPath path, Schedule schedule, XMLStreamWriter xml) {
    this.path = path;
    this.schedule = schedule;
    this.xml = xml;
    steps = new ShownSteps(path);
    units = path.units().resources().size();
    int label = longest(path.graph().operations().stream().map(operation -> operation.name()));
    column = LETTER * Math.max(4, Math.min(LONGEST_LABEL, label)) + MARGIN;
    left =
        LETTER * longest(Stream.iterate(0, row -> row + 1).limit(rows()).map(this::rowName))
            + 2 * MARGIN;
  }

  static void write(DataPath path, Schedule schedule, Writer out) throws IOException {
    try {
      XMLStreamWriter xml = XMLOutputFactory.newDefaultFactory().createXMLStreamWriter(out);
      new DataPathChart(path, schedule, xml).draw();
      xml.flush();
    } catch (XMLStreamException e) {
      throw new IOException(e.getMessage(), e);
    }
  }

  private void draw() throws XMLStreamException {
    String title =
        (path.graph().name().isEmpty() ? "" : path.graph().name() + ": ")
            + steps.count()
            + " steps of "
            + rounded(schedule.period())
            + " ns"
            + (steps.cycle() < steps.count() ? ", overlapped every " + steps.cycle() : "");
    int width = Math.max(left + column * steps.cycle(), LETTER * title.length()) + 2 * MARGIN;
    int height = top(rows() - 1) + ROW + MARGIN;
    open("svg", "xmlns", SVG, "width", width, "height", height);
    attributes("font-family", "monospace", "font-size", 11);
    open("rect", "width", width, "height", height, "fill", "white");
    close();
    text(MARGIN, 0, "start", title);
    for (int step = 0; step <= steps.cycle(); step++) {
      int x = left + column * step;
      open("line", "x1", x, "x2", x, "y1", ROW, "y2", height - MARGIN, "stroke", "#ccc");
      close();
      text(
          step == 0 ? MARGIN : x - column / 2,
          ROW,
          step == 0 ? "start" : "middle",
          step == 0 ? "step" : Integer.toString(step));
    }
    for (int row = 0; row < rows(); row++) {
      text(MARGIN, top(row), "start", rowName(row));
    }
    for (int operation = 0; operation < path.graph().size(); operation++) {
      int written = steps.last(operation);
      bar(path.units().chosen().get(operation), steps.first(operation), written, operation);
      List<DataFlowGraph.Use> uses = path.graph().uses(operation);
      if (!uses.isEmpty()) {
        int read = written + 1;
        for (DataFlowGraph.Use use : uses) {
          read = Math.max(read, steps.last(use.reader()) + use.distance() * steps.cycle());
        }
        bar(units + path.capturingPoint(operation), written + 1, read, operation);
      }
    }
    close();
  }

  /** Draws steps {@code first} to {@code last}, in two pieces where they wrap round the loop. */
  private void bar(int row, int first, int last, int operation) throws XMLStreamException {
    String name = path.graph().operation(operation).name();
    int type = path.library().types().indexOf(path.unit(operation).type());
    for (int from = Math.max(1, first); from <= Math.max(1, last); ) {
      int place = (from - 1) % steps.cycle();
      int length = Math.min(Math.max(1, last) - from + 1, steps.cycle() - place);
      int x = left + column * place;
      open("rect", "x", x + 1, "y", top(row) + 2, "width", column * length - 2, "height", ROW - 4);
      attributes("rx", row < units ? 8 : 0, "fill", COLOURS.get(type % COLOURS.size()));
      open("title");
      characters(
          name
              + " ("
              + path.graph().operation(operation).kind()
              + "), steps "
              + first
              + " to "
              + last);
      close();
      close();
      int room = (column * length - MARGIN) / LETTER;
      String shown =
          name.codePoints()
              .limit(room)
              .collect(StringBuilder::new, StringBuilder::appendCodePoint, StringBuilder::append)
              .toString();
      text(x + column * length / 2, top(row), "middle", shown);
      from += length;
    }
  }

  private String rowName(int row) {
    if (row < units) {
      DataPath.Unit unit = path.units().resources().get(row);
      return unit.variant().equals(unit.type().fastest())
          ? unit.name()
          : unit.name() + " (" + unit.variant().name() + ")";
    }
    Rational latency = Rational.of(schedule.latency(row - units), schedule.scale());
    return path.registerName(row - units) + " @ " + rounded(latency);
  }

  private int rows() {
    return units + path.registerCount();
  }

  private int top(int row) {
    return ROW * (row + 2) + (row < units ? 0 : MARGIN);
  }

  private static int longest(Stream<String> names) {
    return names.mapToInt(String::length).max().orElse(0);
  }

  private static String rounded(Rational time) {
    return Rational.of(Math.round(time.toDouble() * 1000), 1000).toDecimalString();
  }

  private void text(int x, int top, String anchor, String content) throws XMLStreamException {
    open("text", "x", x, "y", top + ROW - 7, "text-anchor", anchor);
    characters(content);
    close();
  }

  /** XML allows no control characters, though a quoted name may have them. */
  private void characters(String content) throws XMLStreamException {
    xml.writeCharacters(content.replaceAll("[\\p{Cntrl}\\x{fffe}\\x{ffff}]", " "));
  }

  private void open(String element, Object... pairs) throws XMLStreamException {
    xml.writeStartElement(element);
    attributes(pairs);
  }

  private void attributes(Object... pairs) throws XMLStreamException {
    for (int i = 0; i < pairs.length; i += 2) {
      xml.writeAttribute(pairs[i].toString(), pairs[i + 1].toString());
    }
  }

  private void close() throws XMLStreamException {
    xml.writeEndElement();
    xml.writeCharacters("\n");
  }
}
