package org.skewlab.jobs.trial;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Objects;

/** Reads the files that are packed into Skewlab's jar. */
public final class Bundled {
  private Bundled() {}

  /** A file's text. A name without a leading slash is relative to the owner's package. */
  public static String text(Class<?> owner, String name) {
    try (InputStream in = owner.getResourceAsStream(name)) {
      return new String(
          Objects.requireNonNull(in, () -> name + " is missing; build with Maven").readAllBytes(),
          UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
