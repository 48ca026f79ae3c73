package org.skewlab;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Holds the core to the API that {@code docs/compatibility.md} promises. */
class PublicApiTest {
  private static final Path HOME = Path.of(System.getProperty("skewlab.home", ".."));
  private static final Path LISTING = HOME.resolve("core/public-api.txt");
  private static final Path PAGE = HOME.resolve("docs/compatibility.md");
  private static final Pattern TYPE = Pattern.compile("([a-z]\\w*\\.)+[A-Z]\\w*(\\.[A-Z]\\w*)*");
  private static final Pattern ROW =
      Pattern.compile("(?m)^\\| (?:`(\\w+)` )?\\| `([A-Z]\\w*)` \\| \\S");

  private static List<Class<?>> types = List.of();
  private static List<String> lines = List.of();

  @BeforeAll
  static void list() throws Exception {
    types = PublicApi.types();
    lines = types.stream().flatMap(type -> PublicApi.lines(type).stream()).toList();
    Files.write(
        Files.createDirectories(HOME.resolve("core/target")).resolve("public-api.txt"), lines);
  }

  private static List<String> without(List<String> all, List<String> some) {
    Set<String> left = Set.copyOf(some);
    return all.stream().filter(line -> !left.contains(line)).toList();
  }

  @Test
  void allThatWasPromisedIsStillThere() throws Exception {
    assertThat(without(Files.readAllLines(LISTING), lines))
        .as("promised by core/public-api.txt, but gone or changed; keep the old beside the new")
        .isEmpty();
  }

  @Test
  void nothingIsPublicByAccident() throws Exception {
    assertThat(without(lines, Files.readAllLines(LISTING)))
        .as(
            "public, but not listed; hide these, or promise them by copying"
                + " core/target/public-api.txt to core/")
        .isEmpty();
  }

  @Test
  void signaturesNameOnlyPublicTypesOfOursAndOfJava() {
    Set<String> ours = types.stream().map(PublicApi::name).collect(Collectors.toSet());
    for (String line : lines) {
      assertThat(TYPE.matcher(line).results().map(found -> found.group()))
          .as(line)
          .allMatch(
              type ->
                  ours.contains(type)
                      || type.startsWith("java.")
                      || (line.startsWith("solver.") && type.startsWith("com.google.ortools.")));
    }
  }

  @Test
  void thePageDescribesEveryPublicClass() throws Exception {
    List<String> described = new ArrayList<>();
    String inPackage = "";
    for (Matcher row = ROW.matcher(Files.readString(PAGE)); row.find(); ) {
      inPackage = row.group(1) == null ? inPackage : row.group(1);
      described.add(inPackage + "." + row.group(2));
    }
    assertThat(described)
        .containsExactlyInAnyOrderElementsOf(
            types.stream().filter(type -> !type.isMemberClass()).map(PublicApi::name).toList());
  }

  /** The loop has four gates and two registers, so its period is 2 with skew and 3 without. */
  @Test
  void thePagesProgramSchedulesACircuit(@TempDir Path folder) throws Exception {
    Path program = folder.resolve("Example.java");
    Files.writeString(program, Files.readString(PAGE).split("```(java)?\n", -1)[1]);
    Path circuit = folder.resolve("loop.bench");
    Files.writeString(
        circuit, "a = DFF(z)\nw = NOT(a)\nx = NOT(w)\ny = NOT(x)\nb = DFF(y)\nz = NOT(b)\n");
    Process java =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-cp",
                System.getProperty("java.class.path"),
                program.toString(),
                circuit.toString())
            .redirectErrorStream(true)
            .start();
    assertThat(java.inputReader().lines()).containsExactly("period 2, checked");
    assertThat(java.waitFor()).isZero();
  }
}
