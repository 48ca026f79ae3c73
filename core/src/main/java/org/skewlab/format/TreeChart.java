package org.skewlab.format;

import java.io.IOException;
import java.io.Writer;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import org.skewlab.clocknet.ClockTree;
import org.skewlab.clocknet.ClockTree.Kind;
import org.skewlab.clocknet.ClockTree.Node;
import org.skewlab.netlist.Point;

/** Draws a clock tree as SVG, with each sink coloured by its timing. */
final class TreeChart {
  private static final int SIDE = 900;
  private static final int MARGIN = 30;
  private static final int TOP = 100;
  private static final int BAR = 240;

  /** From early to late. Lightness rises all the way, so the order survives without colour. */
  private static final int[] COLOURS = {0x30127a, 0x2b6cc4, 0x1fa68c, 0x8fc740, 0xf7c51e};

  /** Timings closer than a picosecond get one colour. */
  private static final double LEAST_SPAN = 1e-3;

  private static final String WIRE = "#8a8f98";
  private static final String DETOUR = "#d62728";

  private final ClockTree tree;
  private final List<Node> nodes;
  private final Writer out;
  private final DoubleSummaryStatistics xs;
  private final DoubleSummaryStatistics ys;
  private final DoubleSummaryStatistics timings;
  private final double scale;
  private final double radius;

  TreeChart(ClockTree tree, Writer out) {
    this.tree = tree;
    this.out = out;
    nodes = tree.nodes();
    xs = nodes.stream().mapToDouble(node -> node.at().x()).summaryStatistics();
    ys = nodes.stream().mapToDouble(node -> node.at().y()).summaryStatistics();
    timings =
        nodes.stream()
            .filter(node -> node.kind() == Kind.SINK)
            .mapToDouble(Node::timing)
            .summaryStatistics();
    scale = SIDE / Math.max(1e-3, Math.max(span(xs), span(ys)));
    radius = Math.max(0.6, Math.min(6, SIDE / (6 * Math.sqrt(timings.getCount() + 1.0))));
  }

  private static double span(DoubleSummaryStatistics values) {
    return values.getCount() == 0 ? 0 : values.getMax() - values.getMin();
  }

  void write() throws IOException {
    print(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%1$d\" height=\"%2$d\" viewBox=\"0 0"
            + " %1$d %2$d\" font-family=\"sans-serif\" font-size=\"13\">\n"
            + "<rect width=\"100%%\" height=\"100%%\" fill=\"white\"/>\n",
        SIDE + 2 * MARGIN, TOP + Math.round(span(ys) * scale) + MARGIN);
    legend();
    wires(false);
    wires(true);
    for (Kind kind : List.of(Kind.BUFFER, Kind.SINK, Kind.CELL, Kind.SOURCE)) {
      for (Node node : nodes) {
        if (node.kind() == kind) {
          String name = node.name() + " " + node.drive().map(ClockTree.Drive::cell).orElse("");
          mark(
              kind,
              x(node.at()),
              y(node.at()),
              kind == Kind.SINK ? colour(share(node.timing())) : "white",
              kind == Kind.SINK || kind == Kind.BUFFER ? radius : Math.max(5, radius),
              String.format(Locale.ROOT, "%s at %.4f ns", name.strip(), node.timing()));
        }
      }
    }
    out.write("</svg>\n");
  }

  private void legend() throws IOException {
    print(
        "<text x=\"%d\" y=\"26\" font-size=\"16\">Clock tree: sinks %,d, buffers %,d, wire %,.0f"
            + " µm, in %,.0f × %,.0f µm</text>\n",
        MARGIN, timings.getCount(), tree.count(Kind.BUFFER), tree.wirelength(), span(xs), span(ys));
    if (timings.getCount() == 0) {
      return;
    }
    out.write("<linearGradient id=\"timing\">");
    for (int stop = 0; stop < COLOURS.length; stop++) {
      double share = stop / (COLOURS.length - 1.0);
      print(
          "<stop offset=\"%.2f\" stop-color=\"%s\"/>",
          share, colour(share(timings.getMin() + share * span(timings))));
    }
    print(
        "</linearGradient>\n<rect x=\"%d\" y=\"42\" width=\"%d\" height=\"12\""
            + " fill=\"url(#timing)\"/>\n",
        MARGIN, BAR);
    String label = "<text x=\"%d\" y=\"%d\" text-anchor=\"%s\">%s</text>\n";
    print(label, MARGIN, 70, "start", nanoseconds(timings.getMin()));
    print(label, MARGIN + BAR / 2, 70, "middle", "timing");
    print(label, MARGIN + BAR, 70, "end", nanoseconds(timings.getMax()));
    int left = MARGIN + BAR + 50;
    for (Kind kind : List.of(Kind.SOURCE, Kind.BUFFER, Kind.CELL)) {
      String name = kind == Kind.CELL ? "clock gate" : kind.name().toLowerCase(Locale.ROOT);
      mark(kind, left, 48, "white", 5, name);
      print(label, left + 14, 53, "start", name);
      left += 100;
    }
    print("<path d=\"M%d 48h24\" stroke=\"%s\" stroke-dasharray=\"4 2\"/>\n", left + 10, DETOUR);
    print(label, left + 40, 53, "start", "wire with a detour");
  }

  private static String nanoseconds(double timing) {
    return String.format(Locale.ROOT, "%.3f ns", Math.round(timing * 1000) / 1000.0);
  }

  /** Each wire as an L. A detour counts from a tenth of the wire's length. */
  private void wires(boolean detours) throws IOException {
    print(
        "<path fill=\"none\" stroke=\"%s\" stroke-width=\"%.2f\"%s d=\"",
        detours ? DETOUR : WIRE,
        Math.min(1.2, radius / 2.5),
        detours ? " stroke-dasharray=\"4 2\"" : "");
    for (Node node : nodes) {
      if (node.length() * scale > 0.05) {
        Point from = nodes.get(node.parent()).at();
        if (detours == (from.distance(node.at()) < 0.9 * node.length())) {
          print("M%.1f %.1fH%.1fV%.1f\n", x(from), y(from), x(node.at()), y(node.at()));
          if (detours && from.distance(node.at()) * scale < 2 * radius) {
            // Too short to be seen, so it gets a ring.
            print("m%1$.1f 0a%1$.1f %1$.1f 0 1 0 0 0.1\n", 2 * radius);
          }
        }
      }
    }
    out.write("\"/>\n");
  }

  private void mark(Kind kind, double x, double y, String fill, double size, String title)
      throws IOException {
    String tip = "<title>" + escaped(title) + "</title>";
    if (kind == Kind.SINK) {
      print(
          "<circle cx=\"%.1f\" cy=\"%.1f\" r=\"%.1f\" fill=\"%s\">%s</circle>\n",
          x, y, size, fill, tip);
      return;
    }
    String outline =
        switch (kind) {
          case BUFFER -> "M-1.2 -1.4L1.6 0L-1.2 1.4Z";
          case CELL -> "M-1 -1H1V1H-1Z";
          default -> "M0 -1.6L1.6 0L0 1.6L-1.6 0Z";
        };
    print(
        "<path transform=\"translate(%.1f %.1f) scale(%.1f)\" d=\"%s\" fill=\"%s\""
            + " stroke=\"black\" stroke-width=\"0.22\">%s</path>\n",
        x, y, size, outline, kind == Kind.SOURCE ? "black" : fill, tip);
  }

  /** XML allows no control characters, though a name may have them. */
  private static String escaped(String text) {
    return text.replaceAll("[\\p{Cntrl}\\x{fffe}\\x{ffff}]", " ")
        .replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;");
  }

  private double share(double timing) {
    return span(timings) < LEAST_SPAN ? 0.5 : (timing - timings.getMin()) / span(timings);
  }

  private static String colour(double share) {
    double place = Math.max(0, Math.min(1, share)) * (COLOURS.length - 1);
    int low = Math.min(COLOURS.length - 2, (int) place);
    int mixed = 0;
    for (int shift = 0; shift < 24; shift += 8) {
      int from = (COLOURS[low] >> shift) & 0xff;
      int to = (COLOURS[low + 1] >> shift) & 0xff;
      mixed |= (int) Math.round(from + (place - low) * (to - from)) << shift;
    }
    return String.format(Locale.ROOT, "#%06x", mixed);
  }

  private double x(Point point) {
    return MARGIN + (SIDE - span(xs) * scale) / 2 + (point.x() - xs.getMin()) * scale;
  }

  private double y(Point point) {
    return TOP + (ys.getMax() - point.y()) * scale;
  }

  private void print(String format, Object... values) throws IOException {
    out.write(String.format(Locale.ROOT, format, values));
  }
}
