package org.skewlab.jobs.trial;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Properties;

/** Which code is running. The build records this from the sources, so repackaging keeps it. */
public final class Build {
  private static final Properties PROPERTIES = new Properties();

  static {
    try (InputStream in = Build.class.getResourceAsStream("build.properties")) {
      PROPERTIES.load(Objects.requireNonNull(in, "build.properties is missing; build with Maven"));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private Build() {}

  public static String version() {
    return PROPERTIES.getProperty("version");
  }

  /** A fingerprint of every source file and of the dependencies' versions. */
  public static String fingerprint() {
    return PROPERTIES.getProperty("sources").substring(0, 12);
  }

  /** The jar or folder that Skewlab's own classes come from. */
  public static Path location() {
    try {
      return Path.of(Build.class.getProtectionDomain().getCodeSource().getLocation().toURI());
    } catch (URISyntaxException e) {
      throw new IllegalStateException(e);
    }
  }
}
