package org.skewlab.format;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.skewlab.input.Decimals;
import org.skewlab.input.InputException;
import org.skewlab.input.SourceText;
import org.skewlab.input.Spelling;
import org.skewlab.netlist.Cover;
import org.skewlab.netlist.Driver;
import org.skewlab.netlist.InitialValue;

/** Parses the Berkeley Logic Interchange Format into its models. */
final class BlifParser {
  /** In the order of their codes. */
  static final List<InitialValue> INITIAL_VALUES =
      List.of(InitialValue.ZERO, InitialValue.ONE, InitialValue.DONT_CARE, InitialValue.UNKNOWN);

  private static final List<String> STRUCTURE =
      List.of(
          ".model",
          ".inputs",
          ".outputs",
          ".clock",
          ".names",
          ".latch",
          ".subckt",
          ".conn",
          ".end",
          ".exdc",
          ".blackbox");
  private static final Set<String> DIRECTIVES =
      Set.of(
          ".area",
          ".delay",
          ".wire_load_slope",
          ".wire",
          ".input_arrival",
          ".default_input_arrival",
          ".output_required",
          ".default_output_required",
          ".input_drive",
          ".default_input_drive",
          ".max_input_load",
          ".default_max_input_load",
          ".output_load",
          ".default_output_load",
          ".cycle",
          ".clock_event");
  private static final Set<String> REMARKS =
      Set.of(".attr", ".param", ".cname", ".latch_order", ".code");
  private static final Cover IDENTITY = Functions.coverOf(Driver.WIRE, 1);

  private final SourceText source;
  private final BlifLines lines;
  private final Map<String, BlifModel> models = new LinkedHashMap<>();
  private @Nullable BlifModel open;
  private List<String> words;
  private boolean warnedOfDirectives;

  private BlifParser(SourceText source) {
    this.source = source;
    lines = new BlifLines(source.text());
    words = lines.next();
  }

  /** The file's models by name, in the order written. */
  static Map<String, BlifModel> parse(SourceText source) {
    BlifParser parser = new BlifParser(source);
    while (!parser.words.isEmpty()) {
      parser.command();
    }
    if (parser.models.isEmpty()) {
      throw source.error(0, "there is no .model; is the file empty, or not BLIF?");
    }
    if (parser.open != null) {
      source.warn(parser.lines.line(), "the file has no closing .end; is it truncated?");
    }
    return parser.models;
  }

  private void command() {
    int line = lines.line();
    String keyword = words.get(0).toLowerCase(Locale.ROOT);
    List<String> arguments = words.subList(1, words.size());
    words = lines.next();
    switch (keyword) {
      case ".model" -> begin(line, arguments.isEmpty() ? defaultName() : arguments.get(0));
      case ".inputs", ".outputs" -> {
        model(line).ports.addAll(arguments);
        model(line).items.add(new BlifModel.Ports(line, keyword.equals(".inputs"), arguments));
      }
      case ".clock" -> {
        model(line).ports.addAll(arguments);
        model(line).clocks.addAll(arguments);
      }
      case ".names" -> model(line).items.add(names(line, arguments));
      case ".conn" -> model(line).items.add(wire(line, arguments));
      case ".latch" -> model(line).items.add(latch(line, arguments));
      case ".subckt" -> model(line).items.add(instance(line, arguments));
      case ".blackbox" -> model(line).blackBox = true;
      case ".end" -> open = null;
      case ".exdc" -> skipSection(line, ".end", "the external don't-care network");
      case ".start_kiss" -> skipSection(line, ".end_kiss", "the state table");
      case ".end_kiss" -> {}
      case ".gate", ".mlatch" ->
          throw source.error(
              line,
              keyword + " needs a cell library; unmap the netlist first, as with ABC's unmap");
      case ".search" ->
          throw source.error(
              line, ".search is not followed; append the other file's models to this one");
      default -> other(line, keyword, arguments);
    }
  }

  private void other(int line, String keyword, List<String> arguments) {
    if (DIRECTIVES.contains(keyword)) {
      directive(line, keyword, arguments);
    } else if (!keyword.startsWith(".") && models.isEmpty()) {
      source.warn(line, "skipped what looks like a title; start it with # to make it a comment");
    } else if (!keyword.startsWith(".")) {
      throw source.error(
          line,
          "expected a command such as .names, but found "
              + InputException.quote(keyword)
              + "; a long line continues only after a backslash");
    } else if (!REMARKS.contains(keyword)) {
      List<String> known = new ArrayList<>(STRUCTURE);
      Spelling.closest(keyword, new TreeSet<>(DIRECTIVES)).ifPresent(known::add);
      throw source.error(line, Spelling.unknown("command", keyword, known));
    }
  }

  private void directive(int line, String keyword, List<String> arguments) {
    model(line).directives.add((keyword + " " + String.join(" ", arguments)).strip());
    boolean matters =
        !keyword.equals(".area")
            && arguments.stream()
                .anyMatch(word -> Decimals.isNumber(word) && !word.matches("[-+0.,]+"));
    if (matters && !warnedOfDirectives) {
      warnedOfDirectives = true;
      source.warn(
          line,
          keyword
              + " and other delay directives are kept but not timed; delays come from delay_model");
    }
  }

  private String defaultName() {
    return CircuitFormat.circuitName(source.file());
  }

  private BlifModel begin(int line, String name) {
    BlifModel model = new BlifModel(name, line);
    BlifModel earlier = models.putIfAbsent(name, model);
    if (earlier != null) {
      throw source.error(
          line,
          "model "
              + InputException.quote(name)
              + " is already defined on line "
              + earlier.line
              + "; rename one");
    }
    open = model;
    return model;
  }

  /** The model being read. Only a file's first model may leave out its {@code .model} line. */
  private BlifModel model(int line) {
    if (open != null) {
      return open;
    }
    if (!models.isEmpty()) {
      throw source.error(line, "this line comes after .end; move it up, or start another .model");
    }
    return begin(line, defaultName());
  }

  private void skipSection(int line, String closing, String what) {
    source.warn(line, "skipped " + what + ", which does not affect timing");
    while (!words.isEmpty() && !words.get(0).equalsIgnoreCase(closing)) {
      words = lines.next();
    }
  }

  private BlifModel.Logic names(int line, List<String> nets) {
    if (nets.isEmpty()) {
      throw source.error(line, ".names needs its inputs and then its output" + truncationHint());
    }
    int inputs = nets.size() - 1;
    List<String> cubes = new ArrayList<>();
    boolean value = true;
    while (!words.isEmpty() && !words.get(0).startsWith(".")) {
      // A wide cube may be continued across lines, and so arrive in pieces.
      String cube = String.join("", words.subList(0, words.size() - 1));
      String output = words.get(words.size() - 1);
      int row = lines.line();
      words = lines.next();
      if (cube.length() != inputs || !isCube(cube) || !(output.equals("0") || output.equals("1"))) {
        throw source.error(
            row,
            "a row of this .names needs "
                + inputs
                + " of 0, 1 or -, then a space and 0 or 1"
                + truncationHint());
      }
      if (!cubes.isEmpty() && value != output.equals("1")) {
        throw source.error(row, "this .names mixes rows for 0 and for 1; list only one kind");
      }
      value = output.equals("1");
      cubes.add(cube);
    }
    Cover cover = new Cover(cubes, value);
    return new BlifModel.Logic(line, nets, Functions.classify(cover, inputs), cover);
  }

  private static boolean isCube(String cube) {
    return cube.chars().allMatch(symbol -> symbol == '0' || symbol == '1' || symbol == '-');
  }

  private BlifModel.Logic wire(int line, List<String> nets) {
    if (nets.size() != 2) {
      throw source.error(line, ".conn needs two nets" + truncationHint());
    }
    return new BlifModel.Logic(line, nets, Driver.WIRE, IDENTITY);
  }

  private BlifModel.Latch latch(int line, List<String> fields) {
    int count = fields.size();
    String initial = count == 3 || count == 5 ? fields.get(count - 1) : "3";
    if (count < 2 || count > 5 || !initial.matches("[0-3]")) {
      throw source.error(
          line, "expected .latch INPUT OUTPUT [re|fe CLOCK] [0|1|2|3]" + truncationHint());
    }
    String type = count >= 4 ? fields.get(2).toLowerCase(Locale.ROOT) : "re";
    if (List.of("ah", "al", "as").contains(type)) {
      throw source.error(
          line,
          InputException.quote(fields.get(1))
              + " is a level-sensitive or asynchronous latch, which cannot be timed; use"
              + " edge-triggered registers (re or fe)");
    }
    if (!type.equals("re") && !type.equals("fe")) {
      throw source.error(line, Spelling.unknown("latch type", type, List.of("re", "fe")));
    }
    Optional<String> clock =
        count >= 4 && !fields.get(3).equalsIgnoreCase("NIL")
            ? Optional.of(fields.get(3))
            : Optional.empty();
    return new BlifModel.Latch(
        line,
        fields.get(0),
        fields.get(1),
        clock,
        type.equals("fe"),
        INITIAL_VALUES.get(Integer.parseInt(initial)));
  }

  private BlifModel.Instance instance(int line, List<String> fields) {
    if (fields.isEmpty()) {
      throw source.error(line, "expected .subckt MODEL PORT=NET ..." + truncationHint());
    }
    Map<String, String> connections = new LinkedHashMap<>();
    for (String field : fields.subList(1, fields.size())) {
      int equals = field.indexOf('=');
      if (equals <= 0 || equals == field.length() - 1) {
        throw source.error(
            line,
            "expected PORT=NET without spaces, but found "
                + InputException.quote(field)
                + truncationHint());
      }
      String port = field.substring(0, equals);
      if (connections.put(port, field.substring(equals + 1)) != null) {
        throw source.error(
            line, "port " + InputException.quote(port) + " is connected twice; remove one");
      }
    }
    return new BlifModel.Instance(line, fields.get(0), connections);
  }

  private String truncationHint() {
    return words.isEmpty() ? "; is the file truncated?" : "";
  }
}
