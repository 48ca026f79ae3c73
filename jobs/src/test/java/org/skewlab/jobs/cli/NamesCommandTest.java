package org.skewlab.jobs.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import de.siegmar.fastcsv.reader.CsvReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.skewlab.jobs.testing.Outcome;
import org.skewlab.jobs.testing.Workspace;
import org.w3c.dom.Document;

/** Names from users' files stay text in what {@code solve} prints and emits. */
class NamesCommandTest {
  private static final String ESCAPES = "\u001b[2J\u009b1m\uffff";
  private static final List<String> NAMES =
      List.of("=1+1", "@x", "-a", "[exit]", "$x", "{\"}", "a\\b\\", "*", "<b>", "&", "]]>", "--");
  private static final String SVT = "libraries=generic-svt";

  private Workspace files;

  @BeforeEach
  void open(@TempDir Path folder) {
    files = new Workspace(folder);
  }

  private static List<String> withEscapes() {
    return Stream.concat(NAMES.stream(), Stream.of(ESCAPES)).toList();
  }

  /** Solves, and checks every file by its kind. Returns the names of the files. */
  private List<String> emit(String... arguments) throws Exception {
    Path folder = Path.of(files.path(arguments[0]));
    List<String> command = new ArrayList<>(List.of("solve", "--emit", folder.toString()));
    command.addAll(List.of(arguments));
    Outcome outcome = Cli.run(command.toArray(String[]::new)).expect(0);
    assertThat(outcome.lines()).contains("status ok");
    assertThat(outcome.out() + outcome.err()).doesNotContain("\u001b", "\u009b");
    try (Stream<Path> emitted = Files.list(folder)) {
      List<String> names = emitted.map(file -> file.getFileName().toString()).toList();
      for (String name : names) {
        check(folder.resolve(name));
      }
      return names;
    }
  }

  private static void check(Path file) throws Exception {
    if (file.toString().endsWith(".csv")) {
      assertThat(
              CsvReader.builder().ofCsvRecord(Files.readString(file)).stream()
                  .flatMap(row -> row.getFields().stream()))
          .as(file.toString())
          .noneMatch(cell -> cell.matches("(?s)[=+@].*|-(?![\\d./]+$).*"));
    } else if (file.toString().endsWith(".svg")) {
      Document picture =
          DocumentBuilderFactory.newDefaultInstance().newDocumentBuilder().parse(file.toFile());
      assertThat(picture.getElementsByTagName("b").getLength()).isZero();
      assertThat(picture.getDocumentElement().getTextContent()).contains("<b>", "]]>");
    } else if (file.toString().endsWith(".json")) {
      assertThat(
              String.join(" ", new ObjectMapper().readTree(file.toFile()).findValuesAsText("name")))
          .contains(NAMES);
    }
  }

  @Test
  void inTheFilesOfANetlist() throws Exception {
    String ring =
        IntStream.range(0, NAMES.size())
            .mapToObj(
                i ->
                    ".latch d%d %s 0\n.names %s d%d\n0 1\n"
                        .formatted(
                            i, NAMES.get(i) + "q", NAMES.get(i) + "q", (i + 1) % NAMES.size()))
            .collect(Collectors.joining("", ".model <b>\n.inputs i\n.outputs *q\n", ".end\n"));
    String blif = files.write("ring.blif", ring);

    assertThat(emit("place,cluster,tree", blif, "-p", SVT))
        .contains("clusters.csv", "tree.svg", "tree.json");
    assertThat(emit("relocate", blif)).contains("register-map.csv");
    for (String netlist : List.of("netlist.v", "netlist.def", "netlist.blif")) {
      String folder = files.path("place,cluster,tree");
      assertThat(
              Cli.run(
                      "solve",
                      "schedule",
                      folder + "/" + netlist,
                      "-p",
                      SVT,
                      "--sdc",
                      folder + "/schedule.sdc")
                  .expect(0)
                  .lines())
          .contains("status ok", "registers " + NAMES.size());
    }
  }

  @Test
  void inTheFilesOfADataPath() throws Exception {
    StringBuilder graph = new StringBuilder("digraph \"<b>\" {\n");
    String before = "";
    int step = 0;
    for (String name : withEscapes()) {
      String id = '"' + name.replace("\\", "\\\\").replace("\"", "\\\"") + '"';
      graph.append("%s [label=add, step=%d, unit=%1$s, register=%1$s];\n".formatted(id, ++step));
      graph.append(before.isEmpty() ? "" : before + " -> " + id + ";\n");
      before = id;
    }
    String dot =
        files.write("chain.dot", graph + "last [label=add, step=99]; " + before + " -> last }");

    assertThat(emit("cut-steps", dot)).contains("control.csv", "binding.csv", "datapath.svg");
    assertThat(emit("schedule,gate-clock", dot, "-p", "gate-clock.solver=baseline"))
        .contains("clock-gates.csv");
    assertThat(emit("schedule", dot)).contains("cycle.csv");
    emit("schedule,schedule", files.path("schedule/netlist.dot"));
    assertThat(Path.of(files.path("schedule,schedule/binding.csv")))
        .hasSameBinaryContentAs(Path.of(files.path("schedule/binding.csv")));
  }

  @Test
  void inTheFilesOfASinkList() throws Exception {
    StringBuilder list = new StringBuilder("name,x,y,load\n");
    for (String name : withEscapes()) {
      list.append(
          "\"%s\",%d,%d,2\n"
              .formatted(name.replace("\"", "\"\""), list.length(), list.length() % 7));
    }

    emit("tree", files.write("sinks.csv", list.toString()));
    emit("tree,tree", files.path("tree/netlist.csv"));
    assertThat(Path.of(files.path("tree,tree/netlist.csv")))
        .hasSameBinaryContentAs(Path.of(files.path("tree/netlist.csv")));
  }

  @Test
  void onTheTerminal() throws Exception {
    String table = files.write("loop.csv", "from,to,min,max\na%s,a%1$s,1,2\n".formatted(ESCAPES));
    emit("schedule", table);
    String json = Cli.run("solve", "schedule", table, "--json").expect(0).out();
    String error = Cli.run("solve", "schedule", files.path(ESCAPES + ".csv")).expect(2).err();

    assertThat(json + error).doesNotContain("\u001b", "\u009b");
    assertThat(new ObjectMapper().readTree(json).toPrettyString()).contains("\u009b");
  }
}
