package org.skewlab.jobs.page;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Objects;
import java.util.UUID;
import org.skewlab.input.InputException;

/** Where a page goes. It is checked before the work, and appears whole or not at all. */
public final class PageFile {
  /** Near the start of a file, this says that it was generated, and so may be replaced. */
  public static final String MARK = "skewlab-report";

  private static final int MARK_WITHIN = 1024;

  private final Path path;

  private PageFile(Path path) {
    this.path = path;
  }

  /**
   * A file that can be written without loss.
   *
   * @param chosen whether the user named it, which allows any HTML file to be replaced
   */
  public static PageFile at(Path path, boolean chosen) {
    PageFile file = new PageFile(path);
    if (Files.isDirectory(path)) {
      throw new InputException("cannot write " + path + ": it is a folder; name a file");
    }
    try {
      boolean replaceable = chosen && path.toString().matches("(?is).*\\.html?");
      if (Files.isRegularFile(path) && !replaceable && !file.isEmptyOrGenerated()) {
        throw new InputException(
            path + " exists and is not a report; remove it, or name another file with --output");
      }
      if (!file.isStream()) {
        file.checkFolder();
      }
    } catch (IOException e) {
      throw InputException.cannot("write", path, e);
    }
    return file;
  }

  public void write(String text) {
    byte[] bytes = text.getBytes(UTF_8);
    try {
      if (isStream()) {
        Files.write(path, bytes);
        return;
      }
      Path target = target();
      Path folder = Objects.requireNonNull(target.getParent());
      if (!Files.isDirectory(folder)) {
        Files.createDirectories(folder);
      }
      Path partial = partialIn(folder);
      try {
        Files.move(Files.write(partial, bytes), target, StandardCopyOption.ATOMIC_MOVE);
      } finally {
        Files.deleteIfExists(partial);
      }
    } catch (IOException e) {
      throw InputException.cannot("write", path, e);
    }
  }

  /** Whether it is a pipe or a device, which must be written and not replaced. */
  private boolean isStream() {
    return Files.exists(path) && !Files.isRegularFile(path);
  }

  private Path target() throws IOException {
    return Files.exists(path) ? path.toRealPath() : path.toAbsolutePath();
  }

  private boolean isEmptyOrGenerated() throws IOException {
    try (InputStream in = Files.newInputStream(path)) {
      String start = new String(in.readNBytes(MARK_WITHIN), ISO_8859_1);
      return start.isEmpty() || start.matches("(?s)[<{].*\"" + MARK + "\".*");
    }
  }

  /** Tries the nearest folder that exists, so that a command which fails later leaves none. */
  private void checkFolder() throws IOException {
    Path folder = Objects.requireNonNull(target().getParent());
    while (!Files.exists(folder)) {
      folder = Objects.requireNonNull(folder.getParent());
    }
    if (!Files.isDirectory(folder)) {
      throw new IOException(folder + " is not a folder");
    }
    Files.delete(Files.createFile(partialIn(folder)));
  }

  private static Path partialIn(Path folder) {
    return folder.resolve(".skewlab-" + UUID.randomUUID() + ".partial");
  }
}
