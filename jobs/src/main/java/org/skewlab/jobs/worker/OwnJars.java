package org.skewlab.jobs.worker;

import java.io.File;
import java.net.URI;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.skewlab.jobs.trial.Build;

/** Where Skewlab's code and the solvers' native libraries are, for another JVM that needs them. */
public final class OwnJars {
  private static final List<String> NATIVE_FOLDERS =
      List.of(
          "ortools-linux-x86-64/",
          "ortools-linux-aarch64/",
          "ortools-darwin-x86-64/",
          "ortools-darwin-aarch64/");

  private OwnJars() {}

  /** Skewlab's jar and, if the native libraries are not inside it, theirs. */
  public static List<Path> paths() {
    Set<Path> jars = new LinkedHashSet<>(List.of(Build.location()));
    for (String folder : NATIVE_FOLDERS) {
      URL found = OwnJars.class.getClassLoader().getResource(folder);
      if (found != null && found.getProtocol().equals("jar")) {
        jars.add(Path.of(URI.create(found.getPath().substring(0, found.getPath().indexOf("!/")))));
      }
    }
    return List.copyOf(jars);
  }

  /** The packaged jar is self-contained; bare classes need the rest of this JVM's class path. */
  static String classPath() {
    if (Files.isDirectory(Build.location())) {
      return System.getProperty("java.class.path");
    }
    return paths().stream().map(Path::toString).collect(Collectors.joining(File.pathSeparator));
  }
}
