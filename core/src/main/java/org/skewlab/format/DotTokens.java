package org.skewlab.format;

import java.util.Locale;
import org.skewlab.input.InputException;
import org.skewlab.input.SourceText;

/** Splits Graphviz DOT text into identifiers and punctuation, one token ahead. */
final class DotTokens {
  private static final String PUNCTUATION = "{}[]=;,:";
  private static final String QUOTES = "\"\u201c\u201d";

  private enum Kind {
    WORD,
    QUOTED,
    MARK,
    END
  }

  private final SourceText source;
  private final String text;
  private int at;
  private int lineAt = 1;
  private Kind kind = Kind.END;
  private String token = "";
  private int line;

  DotTokens(SourceText source) {
    this.source = source;
    text = source.text();
    advance();
  }

  /** The line of the next token. */
  int line() {
    return line;
  }

  boolean atEnd() {
    return kind == Kind.END;
  }

  /** Whether the next token is this punctuation or, in any case, this keyword. */
  boolean sees(String expected) {
    return kind != Kind.QUOTED && token.toLowerCase(Locale.ROOT).equals(expected);
  }

  boolean seesIdentifier() {
    return kind == Kind.WORD || kind == Kind.QUOTED;
  }

  boolean accept(String expected) {
    boolean seen = sees(expected);
    if (seen) {
      advance();
    }
    return seen;
  }

  void expect(String expected) {
    if (!accept(expected)) {
      throw unexpected('"' + expected + '"');
    }
  }

  String identifier(String what) {
    if (!seesIdentifier()) {
      throw unexpected(what);
    }
    String identifier = token;
    advance();
    return identifier;
  }

  InputException unexpected(String expected) {
    return source.error(
        line,
        "expected "
            + expected
            + ", but "
            + (atEnd()
                ? "the file ends; is it truncated?"
                : token.chars().anyMatch(Character::isISOControl) && kind == Kind.WORD
                    ? "found a control character; remove any terminal colour codes"
                    : "found " + InputException.quote(token)));
  }

  private void advance() {
    skipBlanks();
    line = lineAt;
    int start = at;
    if (at == text.length()) {
      kind = Kind.END;
      token = "";
    } else if (QUOTES.indexOf(text.charAt(at)) >= 0) {
      kind = Kind.QUOTED;
      token = quoted();
    } else if (text.startsWith("<", at)) {
      kind = Kind.QUOTED;
      token = html();
    } else if (seesEdge() || PUNCTUATION.indexOf(text.charAt(at)) >= 0) {
      kind = Kind.MARK;
      at += seesEdge() ? 2 : 1;
      token = text.substring(start, at);
    } else {
      kind = Kind.WORD;
      do {
        at++;
      } while (at < text.length() && continuesWord());
      token = text.substring(start, at);
    }
  }

  private boolean seesEdge() {
    return text.startsWith("->", at) || text.startsWith("--", at);
  }

  private boolean continuesWord() {
    char next = text.charAt(at);
    return !Character.isWhitespace(next)
        && PUNCTUATION.indexOf(next) < 0
        && QUOTES.indexOf(next) < 0
        && next != '#'
        && !seesEdge()
        && !text.startsWith("//", at)
        && !text.startsWith("/*", at);
  }

  private void skipBlanks() {
    while (at < text.length()) {
      // Control-Z ends some DOS files.
      if (Character.isWhitespace(text.charAt(at)) || text.charAt(at) == '\u001a') {
        take();
      } else if (text.startsWith("//", at) || text.startsWith("#", at)) {
        int end = text.indexOf('\n', at);
        at = end < 0 ? text.length() : end;
      } else if (text.startsWith("/*", at)) {
        int end = text.indexOf("*/", at + 2);
        if (end < 0) {
          throw source.error(lineAt, "this comment is never closed with */");
        }
        while (at < end + 2) {
          take();
        }
      } else {
        return;
      }
    }
  }

  /** One string, or several joined with {@code +}. */
  private String quoted() {
    StringBuilder value = new StringBuilder();
    while (true) {
      char closing = take() == '"' ? '"' : '\u201d';
      for (char next = within("quote"); next != closing; next = within("quote")) {
        if (next != '\\') {
          value.append(next);
          continue;
        }
        char escaped = within("quote");
        if (escaped != '\n') {
          value.append(escaped == '"' || escaped == '\\' ? "" : "\\").append(escaped);
        }
      }
      skipBlanks();
      if (!text.startsWith("+", at)) {
        return value.toString();
      }
      at++;
      skipBlanks();
      if (!text.startsWith("\"", at)) {
        throw source.error(lineAt, "expected a quoted string after +");
      }
    }
  }

  private String html() {
    int start = at;
    int depth = 0;
    do {
      char next = within("<");
      depth += next == '<' ? 1 : next == '>' ? -1 : 0;
    } while (depth > 0);
    return text.substring(start + 1, at - 1);
  }

  private char within(String opening) {
    if (at == text.length()) {
      throw source.error(line, "this " + opening + " is never closed; is the file truncated?");
    }
    return take();
  }

  private char take() {
    char next = text.charAt(at++);
    lineAt += next == '\n' ? 1 : 0;
    return next;
  }
}
