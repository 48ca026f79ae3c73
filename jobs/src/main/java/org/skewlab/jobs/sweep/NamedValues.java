package org.skewlab.jobs.sweep;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.skewlab.exact.Rational;
import org.skewlab.jobs.trial.Flow;
import org.skewlab.jobs.trial.UnitLibraries;
import org.skewlab.library.Library;
import org.skewlab.method.DeclaredParameter;
import org.skewlab.method.TargetPeriod;

/** The values of parameters that are words, for an editor or a shell to offer. */
public final class NamedValues {
  static final String NONE = "none";

  static final List<String> PERIODS =
      Arrays.stream(TargetPeriod.Basis.values())
          .filter(basis -> basis != TargetPeriod.Basis.ABSOLUTE)
          .map(basis -> new TargetPeriod(Rational.ONE, basis).toString())
          .toList();

  private NamedValues() {}

  public static List<String> of(DeclaredParameter parameter) {
    List<String> names =
        switch (parameter.kind()) {
          case WHOLE, DECIMAL -> List.of();
          case FLAG -> List.of("true", "false");
          case PERIOD -> PERIODS;
          case TEXT ->
              switch (parameter.key()) {
                case Flow.LIBRARIES -> Library.builtInNames();
                case Flow.UNIT_LIBRARY -> UnitLibraries.BUILT_IN;
                default -> parameter.names();
              };
        };
    return parameter.isOptional() ? Stream.concat(names.stream(), Stream.of(NONE)).toList() : names;
  }
}
