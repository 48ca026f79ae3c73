package org.skewlab.library;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.skewlab.input.InputException;

/** Reads a Liberty expression. NOT binds tightest, then XOR, then AND or a space, then OR. */
final class LogicParser {
  private static final int MOST_INPUTS = 16;
  private static final int DEEPEST_NESTING = 100;
  private static final Pattern TOKEN = Pattern.compile("[\\w\\[\\].]+|&&|\\|\\||[^\\s\\\\\"]");

  private final Group group;
  private final Group.Attribute attribute;
  private final Map<String, Integer> names;
  private final List<String> tokens = new ArrayList<>();
  private final int[] signals;
  private final int rows;
  private int at;

  /** {@code names} gives each name's signal, or the bitwise complement for its opposite. */
  LogicParser(Group group, Group.Attribute attribute, Map<String, Integer> names) {
    this.group = group;
    this.attribute = attribute;
    this.names = names;
    BitSet used = new BitSet();
    Matcher matcher = TOKEN.matcher(attribute.values().get(0));
    while (matcher.find()) {
      tokens.add(matcher.group());
      Integer signal = names.get(matcher.group());
      if (signal != null) {
        used.set(signal < 0 ? ~signal : signal);
      }
    }
    signals = used.stream().toArray();
    if (signals.length > MOST_INPUTS) {
      throw error("has more than " + MOST_INPUTS + " inputs");
    }
    rows = 1 << signals.length;
  }

  Logic parse() {
    BitSet table = or(0);
    if (at < tokens.size()) {
      throw error("has a stray " + InputException.quote(tokens.get(at)));
    }
    return new Logic(signals, table);
  }

  private BitSet or(int depth) {
    BitSet table = and(depth);
    while (take("+") || take("|") || take("||")) {
      table.or(and(depth));
    }
    return table;
  }

  private BitSet and(int depth) {
    BitSet table = xor(depth);
    while (take("*")
        || take("&")
        || take("&&")
        || (at < tokens.size() && "+|)".indexOf(tokens.get(at).charAt(0)) < 0)) {
      table.and(xor(depth));
    }
    return table;
  }

  private BitSet xor(int depth) {
    BitSet table = operand(depth);
    while (take("^")) {
      table.xor(operand(depth));
    }
    return table;
  }

  private BitSet operand(int depth) {
    if (depth > DEEPEST_NESTING) {
      throw error("is nested more than " + DEEPEST_NESTING + " deep");
    }
    BitSet table = new BitSet(rows);
    if (take("!") || take("~")) {
      table = operand(depth + 1);
      table.flip(0, rows);
    } else if (take("(")) {
      table = or(depth + 1);
      if (!take(")")) {
        throw error("lacks a )");
      }
    } else if (take("1")) {
      table.set(0, rows);
    } else if (!take("0")) {
      Integer signal = at < tokens.size() ? names.get(tokens.get(at)) : null;
      if (signal == null) {
        throw error(
            at < tokens.size()
                ? "reads " + InputException.quote(tokens.get(at)) + ", which is no pin of the cell"
                : "ends too soon");
      }
      at++;
      int input = Arrays.binarySearch(signals, signal < 0 ? ~signal : signal);
      for (int row = 0; row < rows; row++) {
        table.set(row, (((row >> input) & 1) == 1) == (signal >= 0));
      }
    }
    while (take("'")) {
      table.flip(0, rows);
    }
    return table;
  }

  private boolean take(String token) {
    boolean found = at < tokens.size() && tokens.get(at).equals(token);
    at += found ? 1 : 0;
    return found;
  }

  private InputException error(String fault) {
    return group.error(
        attribute,
        InputException.quote(attribute.values().get(0)) + " " + fault + "; correct the expression");
  }
}
