package org.skewlab.jobs.worker;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.skewlab.jobs.trial.FileRef;

/** Input files on this machine's disk, for class loaders and worker processes. */
final class LocalCopies implements AutoCloseable {
  private final FileRef.Source files;
  private final Map<String, Path> copies = new HashMap<>();

  LocalCopies(FileRef.Source files) {
    this.files = files;
  }

  synchronized Path of(FileRef file) throws IOException {
    Path copy = copies.get(file.identity());
    if (copy == null) {
      byte[] content = files.read(file);
      copy = Files.createTempFile("skewlab-", null);
      copy.toFile().deleteOnExit();
      Files.write(copy, content);
      copies.put(file.identity(), copy);
    }
    return copy;
  }

  @Override
  public synchronized void close() throws IOException {
    for (Path copy : copies.values()) {
      Files.deleteIfExists(copy);
    }
    copies.clear();
  }
}
