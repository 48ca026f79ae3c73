package org.skewlab.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Objects;
import java.util.zip.GZIPOutputStream;
import org.skewlab.input.InputException;

/** Writes a text file whole or not at all. */
final class OutputFile {
  interface Content {
    void writeTo(Writer out) throws IOException;
  }

  private OutputFile() {}

  /** Removes what an earlier design left, so that it is not taken for this one's. */
  static void remove(Path file) {
    try {
      Files.deleteIfExists(file);
    } catch (IOException e) {
      throw InputException.cannot("remove", file, e);
    }
  }

  static void write(Path file, Content content) {
    Path partial = file.toAbsolutePath().resolveSibling("." + file.getFileName() + ".partial");
    try {
      Path folder = Objects.requireNonNull(partial.getParent());
      if (!Files.isDirectory(folder)) {
        Files.createDirectories(folder);
      }
      try {
        try (OutputStream raw = Files.newOutputStream(partial);
            OutputStream bytes =
                CircuitFormat.isGzip(file.toString()) ? new GZIPOutputStream(raw) : raw;
            Writer out = new BufferedWriter(new OutputStreamWriter(bytes, UTF_8))) {
          content.writeTo(out);
        }
        Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
      } finally {
        Files.deleteIfExists(partial);
      }
    } catch (IOException e) {
      throw InputException.cannot("write", file, e);
    } catch (UncheckedIOException e) {
      throw InputException.cannot("write", file, Objects.requireNonNull(e.getCause()));
    }
  }
}
