package org.skewlab.sdc;

import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.skewlab.input.InputException;
import org.skewlab.library.Libraries;

/** The units of an SDC file's numbers: the first library's, until {@code set_units}. */
final class Units {
  private static final Pattern UNIT =
      Pattern.compile("(\\d{1,9}(?:\\.\\d*)?)?\\s*([fpnum]?)([sf]?)");

  double nanoseconds;
  double picofarads;

  Units(Libraries libraries) {
    nanoseconds = libraries.timeUnit();
    picofarads = libraries.capacitanceUnit();
  }

  void set(Command command) {
    Options options =
        new Options(command, "-time= -capacitance= -resistance= -voltage= -current= -power=");
    nanoseconds = options.has("-time") ? unit(options, "-time", -9) : nanoseconds;
    picofarads = options.has("-capacitance") ? unit(options, "-capacitance", -12) : picofarads;
  }

  private static double unit(Options options, String option, int exponent) {
    String text = options.value(option, "");
    Matcher unit = UNIT.matcher(text.toLowerCase(Locale.ROOT));
    if (!unit.matches() || unit.group(2).isEmpty()) {
      throw options.command.error(
          InputException.quote(text) + " is no unit; write it like ns or pF");
    }
    return (unit.group(1) == null ? 1 : Double.parseDouble(unit.group(1)))
        * Math.pow(10, -3 * (1 + "munpf".indexOf(unit.group(2))) - exponent);
  }
}
