package org.skewlab.jobs.sweep;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.networknt.schema.Schema;
import com.networknt.schema.SchemaLocation;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.skewlab.input.InputException;
import org.skewlab.jobs.suite.SuiteFolder;
import org.skewlab.jobs.testing.Workspace;
import org.skewlab.jobs.trial.KnownMethod;
import org.skewlab.jobs.trial.Methods;
import org.skewlab.method.DeclaredParameter;
import org.skewlab.method.Method;
import org.snakeyaml.engine.v2.api.Load;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.schema.CoreSchema;

/** An independent validator must judge files by the schema as the sweep reader does. */
class SweepSchemaTest {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final SchemaRegistry VALIDATOR =
      SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_7);
  private static final Methods METHODS = Methods.with(List.of());
  private static final String TEXT = SweepSchema.of(METHODS.all());
  private static final Schema SCHEMA = VALIDATOR.getSchema(TEXT);

  private static Workspace files;

  @BeforeAll
  static void prepare(@TempDir Path folder) {
    files = new Workspace(folder);
    files.write("a.bench", Workspace.LOOP);
    files.write("a.sdc", "");
    files.write("a.dot", "digraph a { x [label=add]; }");
  }

  @Test
  void theCommittedSchemaIsCurrent() throws IOException {
    List<Method<?>> builtIn = new ArrayList<>();
    ServiceLoader.load(Method.class).forEach(builtIn::add);
    builtIn.removeIf(method -> method.getClass().getName().startsWith("org.skewlab.jobs."));
    String current =
        SweepSchema.of(
            builtIn.stream()
                .map(Method::name)
                .sorted()
                .<KnownMethod<?>>map(METHODS::named)
                .toList());

    assertThat(Files.readString(Workspace.HOME.resolve("configs/sweep.schema.json"), UTF_8))
        .withFailMessage("run: ./skewlab schema > configs/sweep.schema.json")
        .isEqualToNormalizingNewlines(current);
  }

  @Test
  void itIsAValidSchemaThatRefersOnlyToItself() throws IOException {
    JsonNode schema = JSON.readTree(TEXT);

    // The validator carries the draft's own schema.
    assertThat(
            VALIDATOR.getSchema(SchemaLocation.of(schema.get("$schema").asText())).validate(schema))
        .isEmpty();
    assertThat(schema.findValuesAsText("$ref"))
        .isNotEmpty()
        .allMatch(target -> target.startsWith("#/") && schema.at(target.substring(1)).isObject());
  }

  @Test
  void everyReadySweepAndEverySweepInTheManualIsValid() throws IOException {
    List<String> sweeps = new ArrayList<>();
    try (Stream<Path> paths =
        Stream.concat(
            Files.walk(Workspace.HOME.resolve("configs")),
            Files.walk(Workspace.HOME.resolve("docs")))) {
      for (Path path : paths.toList()) {
        if (path.toString().endsWith(".yaml")) {
          sweeps.add(Files.readString(path));
        } else if (path.toString().endsWith(".md")) {
          sweeps.addAll(Workspace.blocks(path.toString(), "yaml"));
        }
      }
    }

    sweeps.removeIf(text -> !text.contains("experiments:"));

    assertThat(sweeps).hasSizeGreaterThan(25);
    for (String sweep : sweeps) {
      // The manual's plug-in is not loaded here, so a method like it stands in.
      String known =
          sweep.replace("random-skew.tries", "probe.pause").replace("random-skew", "probe");
      assertThat(complaints(known)).as(sweep).isEmpty();
    }
  }

  static Stream<String> sensible() {
    return corpus("sensible.txt");
  }

  static Stream<String> wrong() {
    return corpus("wrong.txt");
  }

  @ParameterizedTest
  @MethodSource("sensible")
  void bothTake(String sweep) {
    assertThat(refusal(sweep)).isEmpty();
    assertThat(complaints(sweep)).isEmpty();
  }

  @ParameterizedTest
  @MethodSource("wrong")
  void bothRefuse(String sweep) {
    assertThat(refusal(sweep).orElse("not valid YAML")).doesNotContain("not valid YAML");
    assertThat(complaints(sweep)).isNotEmpty();
  }

  @Test
  void bothJudgeEveryParameterAlikeAtAndPastItsLimits() {
    for (KnownMethod<?> known : METHODS.all()) {
      for (DeclaredParameter parameter : known.parameters()) {
        List<String> values = new ArrayList<>(NamedValues.of(parameter));
        values.addAll(List.of(parameter.byDefault(), "none", "nonsense", "true", "0", "-1", "0.5"));
        Stream.of(parameter.declaration().min(), parameter.declaration().max())
            .filter(limit -> !limit.isEmpty())
            .map(BigDecimal::new)
            .flatMap(at -> Stream.of(at, at.add(BigDecimal.ONE), at.subtract(BigDecimal.ONE)))
            .forEach(value -> values.add(value.toPlainString()));
        for (String value : values) {
          String sweep =
              "{circuits: a.bench, experiments: {flow: %s, params: {%s: %s}}}"
                  .formatted(known.method().name(), parameter.key(), value);
          assertThat(complaints(sweep).isEmpty()).as(sweep).isEqualTo(takes(parameter, value));
        }
      }
    }
  }

  /** The reader lists its keys when it meets one that is like none of them. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "'' | {zzz: 1}",
        "/definitions/experiment | {experiments: {zzz: 1}}",
        "/definitions/circuit | {circuits: {zzz: 1}, experiments: {flow: pad}}",
        "/definitions/range | {circuits: a.bench, experiments: {flow: pad, grid: {seed: {zzz:"
            + " 1}}}}",
        "/definitions/experiment/properties/sample | {circuits: a.bench, experiments: {flow: pad,"
            + " sample: {zzz: 1}}}"
      })
  void bothKnowTheSameKeys(String place, String sweep) throws IOException {
    assertThat(JSON.readTree(TEXT).at(place + "/properties").properties())
        .map(Map.Entry::getKey)
        .containsExactlyInAnyOrder(refusal(sweep).orElseThrow().split("expected ")[1].split(", "));
  }

  /** A line is a whole sweep in braces, or else the keys of an experiment. */
  private static Stream<String> corpus(String name) {
    try {
      return Files.readAllLines(Workspace.HOME.resolve("jobs/src/test/resources/sweeps/" + name))
          .stream()
          .filter(line -> !line.startsWith("#"))
          .map(
              line ->
                  line.startsWith("{")
                      ? line
                      : "{circuits: [a.bench], experiments: [{" + line + "}]}");
    } catch (IOException e) {
      throw new AssertionError(e);
    }
  }

  private static boolean takes(DeclaredParameter parameter, String value) {
    try {
      return !parameter.canonical(value).isEmpty();
    } catch (InputException e) {
      return false;
    }
  }

  private static List<?> complaints(String sweep) {
    Load yaml = new Load(LoadSettings.builder().setSchema(new CoreSchema()).build());
    return SCHEMA.validate(JSON.<JsonNode>valueToTree(yaml.loadFromString(sweep)));
  }

  private static Optional<String> refusal(String sweep) {
    try {
      Sweep.read(
          files.write("sweep.yaml", sweep),
          METHODS,
          new InputFiles(new Configuration(false)),
          new SuiteFolder(files.folder()),
          warning -> {});
      return Optional.empty();
    } catch (InputException e) {
      return Optional.of(e.getMessage());
    }
  }
}
