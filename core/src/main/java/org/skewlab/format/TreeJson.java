package org.skewlab.format;

import java.io.IOException;
import java.io.Writer;
import java.util.Locale;
import org.skewlab.clocknet.ClockTree;

/** Writes a clock tree as JSON, one node a line, with all that its delays follow from. */
final class TreeJson {
  private TreeJson() {}

  static void write(ClockTree tree, Writer out) throws IOException {
    out.write(
        "{\n\"units\": {\"length\": \"um\", \"time\": \"ns\", \"resistance\": \"kohm\","
            + " \"capacitance\": \"pF\"},\n");
    out.write("\"wire\": {\"resistance\": " + tree.wire().resistance());
    out.write(", \"capacitance\": " + tree.wire().capacitance() + "},\n");
    out.write("\"wirelength\": " + tree.wirelength() + ",\n\"nodes\": [");
    for (int id = 0; id < tree.nodes().size(); id++) {
      ClockTree.Node node = tree.nodes().get(id);
      out.write((id == 0 ? "\n" : ",\n") + "{\"id\": " + id);
      out.write(", \"parent\": " + (node.parent() < 0 ? "null" : node.parent()));
      out.write(", \"kind\": " + quoted(node.kind().name().toLowerCase(Locale.ROOT)));
      if (!node.name().isEmpty()) {
        out.write(", \"name\": " + quoted(node.name()));
      }
      out.write(", \"x\": " + node.at().x() + ", \"y\": " + node.at().y());
      out.write(", \"length\": " + node.length() + ", \"load\": " + node.load());
      if (node.drive().isPresent()) {
        ClockTree.Drive drive = node.drive().get();
        out.write(", \"cell\": " + quoted(drive.cell()));
        out.write(", \"intrinsic\": " + drive.intrinsic());
        out.write(", \"resistance\": " + drive.resistance());
      }
      out.write(", \"timing\": " + node.timing() + "}");
    }
    out.write("\n]\n}\n");
  }

  private static String quoted(String text) {
    StringBuilder json = new StringBuilder("\"");
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c < ' ') {
        json.append(String.format(Locale.ROOT, "\\u%04x", (int) c));
      } else {
        json.append(c == '"' || c == '\\' ? "\\" : "").append(c);
      }
    }
    return json.append('"').toString();
  }
}
