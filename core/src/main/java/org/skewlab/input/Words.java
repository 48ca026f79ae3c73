package org.skewlab.input;

/** The words of a LEF or DEF file, without its comments. */
public final class Words {
  private final SourceText source;
  private final String text;
  private int at;
  private int line = 1;
  private int lineTaken = 1;
  private String ahead = "";

  public Words(SourceText source) {
    this.source = source;
    text = source.text();
    advance();
  }

  public boolean atEnd() {
    return ahead.isEmpty();
  }

  /** The line of the word last taken. */
  public int line() {
    return lineTaken;
  }

  /** The next word, which stays to be taken; empty at the end. */
  public String peek() {
    return ahead;
  }

  public String next() {
    if (atEnd()) {
      throw error("the file ends in the middle of a statement; is it truncated?");
    }
    String word = ahead;
    lineTaken = line;
    advance();
    return word;
  }

  /** Takes the next word only if it is this one. */
  public boolean take(String word) {
    return ahead.equals(word) && next().equals(word);
  }

  public void expect(String word) {
    String found = next();
    if (!found.equals(word)) {
      throw error("expected " + word + ", but found " + InputException.quote(found));
    }
  }

  public double number() {
    String word = next();
    if (word.indexOf(',') >= 0 || !Decimals.isNumber(word)) {
      throw error(InputException.quote(word) + " is not a number; write it like 1234.5");
    }
    return Decimals.parse(word).doubleValue();
  }

  /** Moves past {@code END name}. */
  public void skipSection(String name) {
    boolean ended = false;
    while (!ended) {
      ended = next().equals("END") && take(name);
    }
  }

  public InputException error(String message) {
    return source.error(lineTaken, message);
  }

  private void advance() {
    boolean comment = false;
    for (; at < text.length(); at++) {
      char c = text.charAt(at);
      comment = c != '\n' && (comment || c == '#');
      if (c > ' ' && !comment) {
        break;
      }
      line += c == '\n' ? 1 : 0;
    }
    int start = at;
    boolean quoted = false;
    for (; at < text.length(); at++) {
      char c = text.charAt(at);
      quoted ^= c == '"' && (quoted || at == start);
      if (!quoted && (c <= ' ' || (c == ';' && at > start && text.charAt(at - 1) != '\\'))) {
        break;
      }
      line += c == '\n' ? 1 : 0;
    }
    ahead = text.substring(start, at);
  }
}
