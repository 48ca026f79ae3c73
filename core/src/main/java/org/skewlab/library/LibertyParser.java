package org.skewlab.library;

import java.util.ArrayList;
import java.util.List;
import org.skewlab.input.InputException;
import org.skewlab.input.SourceText;

/**
 * Reads Liberty's syntax into {@link Group}s. Cells are only skimmed, since a design uses few of
 * them; {@link #body} reads one in full.
 */
final class LibertyParser {
  private static final int DEEPEST_GROUP = 64;

  private final SourceText source;
  private final String text;
  private int at;
  private int line;

  private LibertyParser(SourceText source, int at, int line) {
    this.source = source;
    this.text = source.text();
    this.at = at;
    this.line = line;
  }

  /** The file's {@code library} groups, whose cells are still empty. */
  static List<Group> libraries(SourceText source) {
    Group file = new Group(source.file(), 1, "file", List.of(), 0);
    new LibertyParser(source, 0, 1).statements(file, 0);
    List<Group> libraries = file.all("library");
    if (libraries.isEmpty()) {
      throw source.error(0, "there is no library group; is this a Liberty file?");
    }
    return libraries;
  }

  static Group body(SourceText source, Group cell) {
    Group full = new Group(cell.file, cell.line, cell.type, cell.names, cell.start);
    new LibertyParser(source, cell.start, cell.line).statements(full, 2);
    return full;
  }

  private void statements(Group group, int depth) {
    if (depth > DEEPEST_GROUP) {
      throw group.error("groups are nested more than " + DEEPEST_GROUP + " deep; is a } missing?");
    }
    while (true) {
      char next = peek();
      if (next == 0 && depth == 0) {
        return;
      } else if (next == 0) {
        throw unclosed(group);
      } else if (next == '}' && depth > 0) {
        at++;
        return;
      } else if (next == ';') {
        at++;
      } else {
        statement(group, depth);
      }
    }
  }

  private void statement(Group parent, int depth) {
    int first = line;
    String name = word(" \t\n:(){};\"");
    char mark = peek();
    if (name.isEmpty() || (mark != ':' && mark != '(')) {
      throw source.error(
          first,
          "expected `name : value;` or `name (...)`, but found "
              + InputException.quote(name.isEmpty() ? String.valueOf(mark) : name)
              + "; check the braces and quotes above");
    }
    at++;
    if (mark == ':') {
      String value = peek() == '"' ? string() : word(";\n}").strip();
      parent.attributes.add(new Group.Attribute(name, List.of(value), first));
      return;
    }
    List<String> values = arguments(first);
    if (name.equals("include_file")) {
      throw source.error(first, "include_file is not followed; paste that file's text here");
    }
    if (peek() != '{') {
      parent.attributes.add(new Group.Attribute(name, values, first));
      return;
    }
    Group group = new Group(source.file(), line, name, values, ++at);
    parent.groups.add(group);
    if (name.equals("cell") && depth == 1) {
      skim(group);
    } else if (name.equals("cell")) {
      throw group.error("this cell is not directly inside a library; check the braces above");
    } else {
      statements(group, depth + 1);
    }
  }

  private List<String> arguments(int first) {
    List<String> values = new ArrayList<>();
    for (char next = peek(); next != ')'; next = peek()) {
      if (next == 0 || next == '{' || next == '}' || next == ';') {
        throw source.error(first, "this ( is never closed; add the )");
      } else if (next == ',') {
        at++;
      } else {
        values.add(next == '"' ? string() : word(",){};\"\n").strip());
      }
    }
    at++;
    return values;
  }

  private void skim(Group cell) {
    for (int open = 1; open > 0; ) {
      if (at >= text.length()) {
        throw unclosed(cell);
      }
      char c = text.charAt(at);
      if (c == '"') {
        moveTo(stringEnd() + 1);
      } else if (c != '/' || !skipComment()) {
        at++;
        line += c == '\n' ? 1 : 0;
        open += c == '{' ? 1 : c == '}' ? -1 : 0;
      }
    }
  }

  private InputException unclosed(Group group) {
    return group.error("this " + group.type + " group is never closed; is the file truncated?");
  }

  private String word(String stops) {
    int start = at;
    while (at < text.length()
        && stops.indexOf(text.charAt(at)) < 0
        && !text.startsWith("/*", at)
        && !text.startsWith("//", at)) {
      moveTo(at + (text.startsWith("\\\n", at) ? 2 : 1));
    }
    return text.substring(start, at).replace("\\\n", " ");
  }

  private String string() {
    int end = stringEnd();
    String value = text.substring(at + 1, end);
    moveTo(end + 1);
    return value.replace("\\\n", "");
  }

  private int stringEnd() {
    int end = text.indexOf('"', at + 1);
    while (end > 0 && text.charAt(end - 1) == '\\') {
      end = text.indexOf('"', end + 1);
    }
    if (end < 0) {
      throw source.error(line, "this string is never closed; is the file truncated?");
    }
    return end;
  }

  /** The next character that is not space or comment, or 0 at the end. */
  private char peek() {
    while (at < text.length()) {
      char c = text.charAt(at);
      if (c <= ' ' || c == '\\') {
        line += c == '\n' ? 1 : 0;
        at++;
      } else if (c != '/' || !skipComment()) {
        return c;
      }
    }
    return 0;
  }

  private boolean skipComment() {
    if (text.startsWith("//", at)) {
      int end = text.indexOf('\n', at);
      at = end < 0 ? text.length() : end;
      return true;
    }
    if (!text.startsWith("/*", at)) {
      return false;
    }
    int end = text.indexOf("*/", at + 2);
    if (end < 0) {
      throw source.error(line, "this comment is never closed; add the */");
    }
    moveTo(end + 2);
    return true;
  }

  private void moveTo(int end) {
    int lines = 0;
    for (int i = at; i < end; i++) {
      lines += text.charAt(i) == '\n' ? 1 : 0;
    }
    line += lines;
    at = end;
  }
}
