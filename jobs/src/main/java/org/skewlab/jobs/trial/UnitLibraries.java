package org.skewlab.jobs.trial;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.skewlab.dataflow.UnitLibrary;
import org.skewlab.input.InputException;
import org.skewlab.input.SourceText;
import org.skewlab.input.Spelling;
import org.skewlab.jobs.yaml.YamlFile;
import org.skewlab.method.DeclaredParameter;

/** The built-in libraries of functional units, and users' own. */
public final class UnitLibraries {
  static final String DEFAULT = "register-binding";

  public static final List<String> BUILT_IN =
      List.of(
          DEFAULT,
          "power-gating",
          "anti-aging",
          "clock-latency",
          "control-skew",
          "register-binding-example",
          "power-gating-example");

  private UnitLibraries() {}

  /** Finds the file that a value of {@code unit_library} names; empty for a built-in library. */
  public static Optional<FileRef> file(String name, Function<String, FileRef> finder) {
    if (BUILT_IN.contains(name.toLowerCase(Locale.ROOT))
        || name.equalsIgnoreCase(DeclaredParameter.NONE)) {
      return Optional.empty();
    }
    try {
      return Optional.of(finder.apply(name));
    } catch (InputException e) {
      throw name.contains(".") || name.contains("/")
          ? e
          : new InputException(Spelling.unknown("unit library", name, BUILT_IN));
    }
  }

  static UnitLibrary builtIn(String name) {
    String resource = "/org/skewlab/library/units/" + name.toLowerCase(Locale.ROOT) + ".yaml";
    return read(name, Bundled.text(UnitLibrary.class, resource).getBytes(UTF_8), warning -> {});
  }

  static UnitLibrary read(String file, byte[] content, Consumer<String> warnings) {
    return UnitLibraryReader.read(SourceText.decode(file, content, YamlFile.SIZE_LIMIT, warnings));
  }
}
