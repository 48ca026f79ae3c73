package org.skewlab.format;

import java.io.IOException;
import java.io.Writer;
import java.math.BigInteger;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.skewlab.exact.Rational;
import org.skewlab.input.Decimals;
import org.skewlab.input.InputException;
import org.skewlab.input.SourceText;
import org.skewlab.input.Spelling;
import org.skewlab.netlist.Netlist;
import org.skewlab.netlist.NetlistBuilder;

/**
 * The comments that say what no netlist format can: {@code skewlab: delay NET 1/3} for a gate's own
 * delay, and {@code skewlab: trimmed NET} for a buffer that stands for a trimmed register. Other
 * tools see plain buffers.
 */
final class TimingMarks {
  private static final Pattern MARK =
      Pattern.compile("(#|//)[ \\t]*skewlab:[ \\t]*(.*)", Pattern.CASE_INSENSITIVE);
  private static final Pattern KNOWN_MARK =
      Pattern.compile("skewlab:[ \\t]*(delay|trimmed)\\s", Pattern.CASE_INSENSITIVE);

  // Whole comments, so that a mark inside another counts for nothing. An escaped name opens none.
  private static final Pattern HASH_COMMENT = Pattern.compile("#.*");
  private static final Pattern VERILOG_COMMENT = Pattern.compile("//.*|/\\*(?s:.*?)\\*/|\\\\\\S+");

  private static final BigInteger FINEST_TICK = BigInteger.TEN.pow(12);
  private static final Rational LONGEST_DELAY = Rational.of(1_000_000);

  private final SourceText source;
  private final NetlistBuilder netlist;
  private final Set<String> marked = new HashSet<>();
  private BigInteger ticks = BigInteger.ONE;
  private int line = 1;

  private TimingMarks(SourceText source, NetlistBuilder netlist) {
    this.source = source;
    this.netlist = netlist;
  }

  static void write(Netlist netlist, String comment, IntFunction<String> names, Writer out)
      throws IOException {
    for (int net = netlist.firstLogicNet(); net < netlist.netCount(); net++) {
      if (netlist.isTrimmed(net)) {
        out.write(comment + " skewlab: trimmed " + names.apply(net) + "\n");
      } else if (netlist.statedDelay(net).isPresent()) {
        Rational delay = Rational.of(netlist.statedDelay(net).getAsLong(), netlist.ticksPerUnit());
        out.write(
            comment + " skewlab: delay " + names.apply(net) + " " + Decimals.format(delay) + "\n");
      }
    }
  }

  /** Applies a file's marks to the nets that have been read from it. */
  static void read(SourceText source, String comment, NetlistBuilder netlist) {
    TimingMarks marks = new TimingMarks(source, netlist);
    String text = source.text();
    Matcher mark = MARK.matcher(text);
    Matcher comments = (comment.equals("#") ? HASH_COMMENT : VERILOG_COMMENT).matcher(text);
    int counted = 0;
    while (comments.find()) {
      if (mark.region(comments.start(), comments.end()).lookingAt()) {
        for (; counted < mark.start(); counted++) {
          marks.line += text.charAt(counted) == '\n' ? 1 : 0;
        }
        marks.apply(mark.group(2).strip().split("\\s+"));
      }
    }
  }

  /** Warns that the marks of a file that is read as library cells have no effect on them. */
  static void warnOfCells(SourceText source) {
    if (KNOWN_MARK.matcher(source.text()).find()) {
      source.warn(
          0,
          "the skewlab: comments do not apply to library cells: each pad counts as one buffer, and"
              + " paths past trimmed registers need the multi-cycle constraints of schedule.sdc");
    }
  }

  private void apply(String[] words) {
    String kind = words[0].toLowerCase(Locale.ROOT);
    List<String> kinds = List.of("delay", "trimmed");
    if (!kinds.contains(kind)) {
      source.warn(line, "skipped a comment: " + Spelling.unknown("mark", words[0], kinds));
      return;
    } else if (words.length != (kind.equals("delay") ? 3 : 2)) {
      throw source.error(line, "a mark reads skewlab: delay NET 1/3, or skewlab: trimmed NET");
    }
    String net = InputException.quote(words[1]);
    if (!marked.add(words[1])) {
      throw source.error(line, "net " + net + " is marked twice; remove one mark");
    } else if (!netlist.driverOf(words[1]).isGate()) {
      throw source.error(line, "no gate drives a net " + net + "; correct or remove this mark");
    }
    netlist.atLine(line);
    if (kind.equals("trimmed")) {
      netlist.trim(netlist.net(words[1]));
    } else {
      netlist.delay(netlist.net(words[1]), delay(words[2]));
    }
  }

  private Rational delay(String text) {
    Rational delay;
    try {
      delay = Decimals.parseFraction(text);
    } catch (InputException e) {
      throw source.error(line, String.valueOf(e.getMessage()));
    }
    ticks = ticks.multiply(delay.denominator().divide(ticks.gcd(delay.denominator())));
    if (delay.signum() < 0 || delay.compareTo(LONGEST_DELAY) > 0) {
      throw source.error(line, "a delay must be from 0 to " + LONGEST_DELAY + ", but is " + text);
    } else if (ticks.compareTo(FINEST_TICK) > 0) {
      throw source.error(
          line, "the delays need a common denominator above 10^12; give them fewer digits");
    }
    return delay;
  }
}
