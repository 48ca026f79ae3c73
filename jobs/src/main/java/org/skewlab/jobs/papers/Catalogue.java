package org.skewlab.jobs.papers;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.skewlab.input.InputException;
import org.skewlab.input.SourceText;
import org.skewlab.input.Spelling;
import org.skewlab.jobs.suite.SuiteFolder;
import org.skewlab.jobs.yaml.YamlFields;
import org.skewlab.jobs.yaml.YamlFile;
import org.skewlab.jobs.yaml.YamlValue;

/**
 * The file {@code data/papers.yaml}, which describes its own format.
 *
 * @param introduction the Markdown that opens the page
 */
public record Catalogue(String introduction, List<Paper> papers) {
  private static final Pattern SUITE = Pattern.compile("suite:(\\w+)");
  private static final String NUMBER = "-?\\d{1,15}(\\.\\d{1,15})?";

  /** That of the checkout or the unpacked archive from which Skewlab runs. */
  public static Catalogue installed(Consumer<String> warnings) {
    return in(
        Path.of(System.getProperty("skewlab.home", ".")).toAbsolutePath().normalize(), warnings);
  }

  static Catalogue in(Path home, Consumer<String> warnings) {
    Path file = home.resolve("data/papers.yaml");
    if (!Files.exists(file)) {
      throw new InputException(
          "there is no file " + file + "; run from Skewlab's folder, or set -Dskewlab.home to it");
    }
    YamlFields fields = YamlFile.parse(text(file, warnings)).fields("introduction", "papers");
    List<Paper> papers =
        fields.required("papers").entries().stream().map(entry -> paper(entry, home)).toList();
    return new Catalogue(fields.required("introduction").text(), papers);
  }

  /** Only the papers named, in the catalogue's order; all of them if none is. */
  public Catalogue only(List<String> names) {
    Map<String, Paper> byName = new LinkedHashMap<>();
    papers.forEach(paper -> byName.put(paper.name(), paper));
    // A path such as configs/NAME.yaml is what a shell completes.
    List<String> wanted =
        names.stream()
            .map(name -> name.replaceAll(".*/|\\.yaml$", "").toLowerCase(Locale.ROOT))
            .toList();
    for (String name : wanted) {
      if (!byName.containsKey(name)) {
        throw new InputException(Spelling.unknown("paper", name, byName.keySet()));
      }
    }
    if (!wanted.isEmpty()) {
      byName.keySet().retainAll(wanted);
    }
    return new Catalogue(introduction, List.copyOf(byName.values()));
  }

  /** Names at once all the suites that the papers' sweeps need and that are not at hand. */
  public void requireSuites(SuiteFolder suites, Consumer<String> warnings) {
    suites.requireFetched(
        papers.stream()
            .map(paper -> text(paper.config(), warning -> {}).text().replaceAll("#.*", ""))
            .flatMap(sweep -> SUITE.matcher(sweep).results())
            .map(match -> match.group(1))
            .distinct()
            .sorted()
            .toList(),
        warnings);
  }

  private static SourceText text(Path file, Consumer<String> warnings) {
    return SourceText.decode(
        file.toString(),
        SourceText.bytesOf(file, YamlFile.SIZE_LIMIT),
        YamlFile.SIZE_LIMIT,
        warnings);
  }

  private static Paper paper(YamlValue.Entry entry, Path home) {
    String name = entry.key().text().toLowerCase(Locale.ROOT);
    Path config = home.resolve("configs").resolve(name + ".yaml");
    if (!Files.isRegularFile(config)) {
      throw entry.key().error("a paper is named after its sweep, but there is no file " + config);
    }
    YamlFields fields =
        entry
            .value()
            .fields(
                "authors", "title", "method", "algorithm", "best", "figures", "comparable", "note");
    List<Figure> figures =
        fields.required("figures").items().stream().map(Catalogue::figure).toList();
    if (figures.isEmpty()) {
      throw fields.required("figures").error("a paper needs at least one figure");
    }
    return new Paper(
        name,
        config,
        new Paper.Reference(
            fields.required("authors").text(),
            fields.required("title").text(),
            fields.required("method").text()),
        new Paper.Table(
            choice(fields.required("algorithm")),
            fields.optional("best").map(Catalogue::choice),
            figures),
        oneOf(fields.required("comparable"), Paper.Comparability.values()),
        fields.required("note").text());
  }

  private static Paper.Choice choice(YamlValue value) {
    YamlFields fields = value.fields("label", "where");
    return new Paper.Choice(fields.required("label").text(), fields.required("where").text());
  }

  private static Figure figure(YamlValue value) {
    YamlFields fields =
        value.fields("title", "source", "published", "total", "cases", "decimals", "sql");
    Figure.Total total = oneOf(fields.required("total"), Figure.Total.values());
    Optional<YamlValue> published = fields.optional("published");
    published.ifPresent(YamlValue::refuseDecimalCommas);
    return new Figure(
        fields.required("title").text(),
        published.isPresent() ? fields.required("source").text() : "",
        published.stream()
            .flatMap(list -> list.items().stream())
            .map(item -> quotient(item, total))
            .toList(),
        total,
        whole(fields.required("cases"), 1, 1_000_000),
        whole(fields.required("decimals"), 0, 9),
        fields.required("sql").text());
  }

  /** A number, or two with a slash between them, as the paper's table has them. */
  private static double quotient(YamlValue value, Figure.Total total) {
    String text = value.text();
    double number =
        text.matches(NUMBER + "(/" + NUMBER + ")?")
            ? Arrays.stream(text.split("/"))
                .mapToDouble(Double::parseDouble)
                .reduce((above, below) -> above / below)
                .orElseThrow()
            : Double.NaN;
    if (!total.admits(number)) {
      throw value.error(
          "expected a number such as 1.5 or 3/2 that can count in a "
              + total.words
              + ", but found "
              + InputException.quote(text));
    }
    return number;
  }

  private static int whole(YamlValue value, int least, int most) {
    int number = value.text().matches("\\d{1,9}") ? Integer.parseInt(value.text()) : -1;
    if (number < least || number > most) {
      throw value.error(
          "expected a whole number from "
              + least
              + " to "
              + most
              + ", but found "
              + InputException.quote(value.text()));
    }
    return number;
  }

  private static <E extends Enum<E>> E oneOf(YamlValue value, E[] choices) {
    return Arrays.stream(choices)
        .filter(choice -> choice.name().equalsIgnoreCase(value.text()))
        .findFirst()
        .orElseThrow(
            () ->
                value.error(
                    Spelling.unknown(
                        "value", value.text(), Arrays.stream(choices).map(E::toString).toList())));
  }
}
