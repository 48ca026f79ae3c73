package org.skewlab.jobs.store;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import org.skewlab.input.InputException;

/**
 * A local file made from a store. It is checked before the work, and appears whole or not at all.
 */
public final class ExportFile {
  /** Writes the content to a new file. */
  public interface Content {
    void writeTo(Path file) throws IOException;
  }

  private static final List<String> STORES_OWN =
      List.of("store.json", "trials", "runs", "_journal");

  private final Path path;

  private ExportFile(Path path) {
    this.path = path;
  }

  /** A file that can be written, and that readers of the store will not take for part of it. */
  public static ExportFile at(Path path, Store store) {
    if (path.toString().matches("(?s)[a-zA-Z][\\w+.-]+:/.*")) {
      throw new InputException("cannot write " + path + ": name a local file, not a URI");
    }
    ExportFile file = new ExportFile(path);
    try {
      if (Files.isDirectory(path)) {
        throw new IOException("it is a folder; name a file");
      }
      if (!file.isStream()) {
        Path target = real(path);
        for (String own : store.isLocal() ? STORES_OWN : List.<String>of()) {
          if (target.startsWith(real(Path.of(store.toString(), own)))) {
            throw new IOException(own + " belongs to the store; name a file elsewhere");
          }
        }
        // The nearest folder that exists is tried, so that a command which fails leaves none.
        Files.delete(Files.createFile(partialIn(existing(folderOf(target)))));
      }
    } catch (IOException e) {
      throw InputException.cannot("write", path, e);
    }
    return file;
  }

  public void write(Content content) {
    try {
      boolean stream = isStream();
      Path folder = stream ? Path.of(System.getProperty("java.io.tmpdir")) : folderOf(real(path));
      Path partial =
          partialIn(Files.isDirectory(folder) ? folder : Files.createDirectories(folder));
      partial.toFile().deleteOnExit();
      try {
        content.writeTo(partial);
        if (stream) {
          try (OutputStream out = Files.newOutputStream(path)) {
            Files.copy(partial, out);
          }
        } else {
          Files.move(partial, real(path), StandardCopyOption.ATOMIC_MOVE);
        }
      } finally {
        Files.deleteIfExists(partial);
      }
    } catch (IOException e) {
      throw InputException.cannot("write", path, e);
    } catch (UncheckedIOException e) {
      throw InputException.cannot("write", path, Objects.requireNonNull(e.getCause()));
    }
  }

  @Override
  public String toString() {
    return path.toString();
  }

  /** Whether it is a pipe or a device, which must be written and not replaced. */
  private boolean isStream() {
    return Files.exists(path) && !Files.isRegularFile(path);
  }

  /** Where a path leads, through links, even if its last parts are yet to be made. */
  private static Path real(Path path) throws IOException {
    Path absolute = path.toAbsolutePath();
    Path known = existing(absolute);
    Path real = known.toRealPath();
    for (int part = known.getNameCount(); part < absolute.getNameCount(); part++) {
      if (Files.isRegularFile(real)) {
        throw new IOException(known + " is not a folder");
      }
      real = real.resolve(absolute.getName(part));
    }
    return real.normalize();
  }

  private static Path existing(Path absolute) {
    Path known = absolute;
    while (!Files.exists(known)) {
      known = folderOf(known);
    }
    return known;
  }

  private static Path folderOf(Path absolute) {
    return Objects.requireNonNullElse(absolute.getParent(), absolute);
  }

  private static Path partialIn(Path folder) {
    return folder.resolve(".skewlab-" + UUID.randomUUID() + ".partial");
  }
}
