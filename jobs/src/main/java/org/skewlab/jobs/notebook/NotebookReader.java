package org.skewlab.jobs.notebook;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.commonmark.node.FencedCodeBlock;
import org.commonmark.node.Heading;
import org.commonmark.node.Node;
import org.skewlab.input.InputException;
import org.skewlab.input.SourceText;
import org.skewlab.input.Spelling;
import org.skewlab.jobs.sql.Script;
import org.skewlab.jobs.sql.Statement;
import org.skewlab.jobs.yaml.YamlFile;

/** Splits a notebook into cells. A fenced block marked {@code sql} or {@code chart} is one. */
final class NotebookReader {
  private static final List<String> LANGUAGES = List.of("sql", "chart");
  private static final Pattern IF_EMPTY =
      Pattern.compile("(?im)^\\h*--\\h*if\\h+empty(,?\\h*stop)?\\h*:\\h*(\\S.*)$");
  private static final Pattern VIEW =
      Pattern.compile(
          "(?i)create\\s+(?:or\\s+replace\\s+)?temp(?:orary)?\\s+view\\s+(\\w+|`(?:[^`]|``){1,200}`)\\s+as\\b");
  private static final Pattern QUERY =
      Pattern.compile("(?i)(select|with|from|values|table)\\b|\\(");

  private final SourceText source;
  private final Consumer<String> warnings;
  private final List<Cell> cells = new ArrayList<>();

  NotebookReader(SourceText source, Consumer<String> warnings) {
    this.source = source;
    this.warnings = warnings;
  }

  Notebook read() {
    if (source.text().stripLeading().matches("(?s)\\{\\s*\".*")) {
      throw source.error(0, "this is JSON; a notebook is Markdown, from which .ipynb is exported");
    }
    String title = "";
    for (Node block : Markdown.blocks(source)) {
      if (block instanceof FencedCodeBlock code && LANGUAGES.contains(language(code))) {
        cells.add(cell(code));
      } else if (title.isEmpty() && block instanceof Heading heading && heading.getLevel() == 1) {
        title = Markdown.plain(heading);
      } else {
        warnOfLostCells(block);
        cells.add(new Cell.Prose(block));
      }
    }
    if (cells.stream().noneMatch(Cell.Sql.class::isInstance)) {
      throw source.error(0, "there is no SQL cell; put a query between lines of ```sql and ```");
    }
    String name = String.valueOf(Path.of(source.file()).getFileName()).replaceFirst("\\.md$", "");
    return new Notebook(source.file(), title.isEmpty() ? name : title, List.copyOf(cells));
  }

  private static String language(FencedCodeBlock code) {
    return code.getInfo().strip().split("\\s+", 2)[0].toLowerCase(Locale.ROOT);
  }

  private void warnOfLostCells(Node block) {
    for (Node node : Markdown.within(block)) {
      if (node instanceof FencedCodeBlock code) {
        String language = language(code);
        if (LANGUAGES.contains(language)) {
          source.warn(Markdown.line(code), "a cell inside a list or a quotation is not run");
        } else if (Spelling.closest(language, LANGUAGES).isPresent()) {
          source.warn(Markdown.line(code), Spelling.unknown("kind of cell", language, LANGUAGES));
        }
      }
    }
  }

  private Cell cell(FencedCodeBlock code) {
    int line = Markdown.line(code);
    if (code.getClosingFenceLength() == null
        || code.getLiteral().matches("(?s)(.*\n)?```(sql|chart)\n.*")) {
      throw source.error(line, "this cell is not closed; end it with a line of ```");
    }
    if (code.getLiteral().isBlank()) {
      throw source.error(line, "this cell is empty");
    }
    if (language(code).equals("sql")) {
      return sql(code.getLiteral(), line);
    }
    if (cells.stream().noneMatch(cell -> cell instanceof Cell.Sql sql && sql.query() != null)) {
      throw source.error(line, "a chart draws the query before it, and there is none");
    }
    // Blank lines in front make the YAML's line numbers those of the notebook.
    byte[] yaml = ("\n".repeat(line) + code.getLiteral()).getBytes(UTF_8);
    return new Cell.Figure(
        new ChartSpec(
            YamlFile.parse(SourceText.decode(source.file(), yaml, yaml.length, warnings))));
  }

  private Cell sql(String text, int line) {
    List<Cell.View> views = new ArrayList<>();
    Statement query = null;
    for (Statement statement : new Script(text, line + 1).statements()) {
      Matcher view = VIEW.matcher(statement.text());
      if (query != null) {
        throw source.error(statement.line(), "a cell ends with its query; start another cell here");
      } else if (view.lookingAt()) {
        int bodyLine = statement.line() + (int) view.group().lines().count() - 1;
        List<Statement> body =
            new Script(statement.text().substring(view.end()), bodyLine).statements();
        if (body.isEmpty()) {
          throw source.error(bodyLine, "the view has no query");
        }
        views.add(new Cell.View(view.group(1), checked(body.get(0))));
      } else {
        query = checked(statement);
      }
    }
    Matcher ifEmpty = IF_EMPTY.matcher(text);
    if (!ifEmpty.find()) {
      return new Cell.Sql(text.strip(), views, query, "The query has no rows.", false);
    } else if (query == null) {
      throw source.error(line, "\"if empty\" needs a query in its cell");
    }
    return new Cell.Sql(
        text.strip(), views, query, ifEmpty.group(2).strip(), ifEmpty.group(1) != null);
  }

  private Statement checked(Statement statement) {
    if (!QUERY.matcher(statement.text()).lookingAt()) {
      throw source.error(
          statement.line(),
          "expected a query or \"create temporary view NAME as QUERY\", but found "
              + InputException.quote(statement.text().lines().findFirst().orElseThrow()));
    }
    return statement;
  }
}
