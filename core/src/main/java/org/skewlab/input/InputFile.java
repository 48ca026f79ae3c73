package org.skewlab.input;

import java.util.function.Consumer;

/** A file's name, as messages should call it, and its bytes, plain or gzip. */
public final class InputFile {
  private final String name;
  private final byte[] content;

  /** The bytes are not copied, so the caller must leave them unchanged. */
  public InputFile(String name, byte[] content) {
    this.name = name;
    this.content = content;
  }

  public String name() {
    return name;
  }

  /** The text, if it has at most {@code limit} bytes after gzip. */
  public SourceText decode(int limit, Consumer<String> warnings) {
    return SourceText.decode(name, content, limit, warnings);
  }
}
