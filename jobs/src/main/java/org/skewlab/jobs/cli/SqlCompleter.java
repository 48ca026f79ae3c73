package org.skewlab.jobs.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jline.reader.Candidate;
import org.jline.reader.Completer;
import org.jline.reader.CompletingParsedLine;
import org.jline.reader.LineReader;
import org.jline.reader.ParsedLine;
import org.skewlab.jobs.sql.SqlSession;
import org.skewlab.jobs.sql.SqlText;

/** Offers tables where one is due, and elsewhere the columns of the tables that are named. */
final class SqlCompleter implements Completer {
  private static final Pattern TABLE_DUE =
      Pattern.compile("(?i)\\b(from|join|describe|table)\\s+(builtin\\.)?$");
  private static final Pattern LAST_WORD =
      Pattern.compile("(^\\.|(?<![\\p{L}\\p{N}_]))[\\p{L}\\p{N}_]*$");

  /** The text being typed, of which only the name before the cursor counts as a word. */
  record Typing(String line, int cursor) implements CompletingParsedLine {
    @Override
    public String word() {
      String before = line.substring(0, cursor);
      if (before.chars().filter(letter -> letter == '`').count() % 2 == 1) {
        return before.substring(before.lastIndexOf('`'));
      }
      Matcher word = LAST_WORD.matcher(before);
      return word.find() ? word.group() : "";
    }

    @Override
    public int wordCursor() {
      return word().length();
    }

    @Override
    public int wordIndex() {
      return 0;
    }

    @Override
    public List<String> words() {
      return List.of(word());
    }

    @Override
    public CharSequence escape(CharSequence candidate, boolean complete) {
      return candidate;
    }

    @Override
    public int rawWordCursor() {
      return wordCursor();
    }

    @Override
    public int rawWordLength() {
      return wordCursor();
    }
  }

  private final SqlSession session;

  SqlCompleter(SqlSession session) {
    this.session = session;
  }

  @Override
  public void complete(LineReader reader, ParsedLine line, List<Candidate> candidates) {
    choices(line).forEach(choice -> candidates.add(new Candidate(choice)));
  }

  List<String> choices(ParsedLine line) {
    if (line.line().startsWith(".")) {
      return line.word().startsWith(".")
          ? SqlShell.COMMANDS
          : line.line().startsWith(".format") ? List.of("table", "csv", "json") : List.of();
    }
    List<String> tables = session.tableNames();
    if (TABLE_DUE.matcher(line.line().substring(0, line.cursor() - line.wordCursor())).find()) {
      return tables.stream().map(SqlText::typed).toList();
    }
    List<String> named = new ArrayList<>(tables);
    named.removeIf(
        table ->
            !Pattern.compile("(?iu)(?<!\\w)" + Pattern.quote(table) + "(?!\\w)")
                .matcher(line.line())
                .find());
    Set<String> choices = new TreeSet<>(SqlText.KEYWORDS);
    for (String table : named.isEmpty() ? List.of("trials") : named) {
      for (String column : session.answer(() -> session.table(table).columns())) {
        choices.add(SqlText.typed(column));
      }
    }
    return List.copyOf(choices);
  }
}
