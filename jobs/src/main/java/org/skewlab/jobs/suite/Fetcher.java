package org.skewlab.jobs.suite;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.URLConnection;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Optional;
import java.util.function.Consumer;
import org.skewlab.input.InputException;
import org.skewlab.input.SourceText;
import org.skewlab.jobs.trial.Digest;
import org.skewlab.jobs.trial.FileRef;

/** Downloads a suite. A file appears only once its SHA-256 is right, so fetching again resumes. */
public final class Fetcher {
  private static final int LARGEST_FILE = 256 << 20;
  private static final int PATIENCE_MS = 30_000;

  private final SuiteFolder folder;
  private final Optional<String> mirror;
  private final Consumer<String> progress;

  /** The mirror is a folder or a URL, laid out like the folder of suites. */
  public Fetcher(SuiteFolder folder, Optional<String> mirror, Consumer<String> progress) {
    this.folder = folder;
    this.mirror = mirror;
    this.progress = progress;
  }

  /** Returns how many files had to be fetched. */
  public int fetch(Manifest.Suite suite) {
    int fetched = 0;
    for (Manifest.Entry entry : suite.files()) {
      Path target = folder.root().resolve(suite.name()).resolve(entry.path());
      if (Files.exists(target)
          && Digest.of(SourceText.bytesOf(target, LARGEST_FILE)).equals(entry.sha256())) {
        continue;
      }
      String source = source(suite, entry);
      byte[] content =
          FileRef.isUri(source)
              ? download(source)
              : SourceText.bytesOf(Path.of(source), LARGEST_FILE);
      String found = Digest.of(content);
      if (!found.equals(entry.sha256())) {
        throw new InputException(
            source
                + " has SHA-256 "
                + found
                + ", not the manifest's "
                + entry.sha256()
                + ", and was not kept; try another mirror with --from");
      }
      store(target, content);
      progress.accept("fetched " + suite.name() + "/" + entry.path());
      fetched++;
    }
    return fetched;
  }

  private String source(Manifest.Suite suite, Manifest.Entry entry) {
    if (mirror.isEmpty()) {
      return entry.url();
    }
    String base = mirror.get().replaceAll("/+$", "");
    boolean isTheSuite =
        FileRef.isUri(base)
            ? base.endsWith("/" + suite.name())
            : !Files.isDirectory(Path.of(base, suite.name()));
    return base + "/" + (isTheSuite ? "" : suite.name() + "/") + entry.path();
  }

  private static byte[] download(String url) {
    try {
      URLConnection connection = new URI(url).toURL().openConnection();
      connection.setConnectTimeout(PATIENCE_MS);
      connection.setReadTimeout(PATIENCE_MS);
      try (InputStream in = connection.getInputStream()) {
        return in.readNBytes(LARGEST_FILE);
      }
    } catch (IOException | URISyntaxException e) {
      String reason =
          e instanceof FileNotFoundException
              ? "not found"
              : e.getClass().getSimpleName() + ": " + e.getMessage();
      throw new InputException(
          "cannot download "
              + url
              + " ("
              + reason
              + "); try again, or name a mirror with --from DIR|URL");
    }
  }

  private void store(Path target, byte[] content) {
    Path partial = target.resolveSibling(target.getFileName() + ".partial");
    try {
      Files.createDirectories(target.getParent());
      Files.write(partial, content);
      if (Files.exists(target)) {
        Path kept =
            Files.createTempFile(target.getParent(), target.getFileName() + ".", ".changed");
        Files.move(target, kept, StandardCopyOption.REPLACE_EXISTING);
        progress.accept(
            target + " differed from the manifest, and is kept as " + kept.getFileName());
      }
      Files.move(partial, target, StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      throw InputException.cannot("write", target, e);
    }
  }
}
