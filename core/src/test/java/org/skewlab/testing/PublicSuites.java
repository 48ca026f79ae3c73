package org.skewlab.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Assumptions;

/** Finds the public circuits, which are not part of the repository. */
public final class PublicSuites {
  /**
   * The ten largest ISCAS'89 files and the placed aes, on which the layout methods are measured.
   */
  public static final List<String> LARGEST =
      List.of(
          "s9234",
          "s9234.1",
          "s13207",
          "s13207.1",
          "s15850",
          "s15850.1",
          "s35932",
          "s38417",
          "s38584",
          "s38584.1",
          "aes");

  private PublicSuites() {}

  /** A file below {@code SKEWLAB_DATA}. Absence skips the test, unless the data is required. */
  public static Path file(String relative) {
    String folder = System.getenv("SKEWLAB_DATA");
    Path root =
        folder != null
            ? Path.of(folder)
            : Path.of(System.getProperty("skewlab.home", "."), "data", "suites");
    Path file = root.resolve(relative);
    String reason = file + " is absent; run `skewlab data fetch`, or set SKEWLAB_DATA";
    if (System.getenv("SKEWLAB_REQUIRE_DATA") != null) {
      assertThat(file).as(reason).exists();
    }
    Assumptions.assumeTrue(Files.exists(file), reason);
    return file;
  }
}
