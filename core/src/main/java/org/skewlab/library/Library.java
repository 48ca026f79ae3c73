package org.skewlab.library;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.skewlab.input.InputException;
import org.skewlab.input.InputFile;
import org.skewlab.input.SourceText;
import org.skewlab.input.Spelling;

/** One Liberty or LEF file. Thread-safe, so it is read once however many designs use it. */
public final class Library {
  /** The largest library file, in bytes after gzip. */
  private static final int SIZE_LIMIT = 1024 << 20;

  private static final int BYTES_A_SIZE = 100;

  final List<Corner> parts = new ArrayList<>();
  final Map<String, Libraries.Size> sizes = new HashMap<>();
  private final long heapSize;

  private Library(SourceText source) {
    if (isLef(source.file())) {
      LefReader.read(source, sizes);
      heapSize = (long) BYTES_A_SIZE * sizes.size();
    } else {
      LibertyParser.libraries(source)
          .forEach(library -> parts.add(new Corner(source, new Header(library))));
      heapSize = 2L * source.text().length();
    }
  }

  /** Reads a Liberty file, or a LEF file if its name says so. */
  public static Library read(InputFile file, Consumer<String> warnings) {
    return new Library(file.decode(SIZE_LIMIT, warnings));
  }

  /** Whether a name ends in {@code .lef} or {@code .tlef}, with or without {@code .gz}. */
  public static boolean isLef(String file) {
    return file.toLowerCase(Locale.ROOT).matches("(?s).*\\.t?lef(\\.gz)?");
  }

  public static List<String> builtInNames() {
    return List.of("generic-lvt", "generic-svt", "generic-hvt");
  }

  /** One of the {@link #builtInNames}. Their figures are illustrative, and describe no process. */
  public static Library builtIn(String name) {
    if (!builtInNames().contains(name)) {
      throw new InputException(Spelling.unknown("built-in library", name, builtInNames()));
    }
    try (InputStream in = Library.class.getResourceAsStream(name + ".lib")) {
      return read(
          new InputFile(name, Objects.requireNonNull(in, name).readAllBytes()), warning -> {});
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Roughly the bytes of heap that this holds, once all its cells are in use. */
  public long heapSize() {
    return heapSize;
  }
}
