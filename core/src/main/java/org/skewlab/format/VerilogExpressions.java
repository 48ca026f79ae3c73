package org.skewlab.format;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.math.BigInteger;
import java.util.List;
import java.util.Locale;
import org.skewlab.input.InputException;

/** Reads what connects and is assigned: names, selections, constants and concatenations. */
final class VerilogExpressions {
  private static final int DEEPEST_NESTING = 100;
  private static final int WIDEST_LITERAL = 1 << 16;
  private static final int UNSIZED = 32;

  private final VerilogTokens tokens;
  private long bitsUsed;

  VerilogExpressions(VerilogTokens tokens) {
    this.tokens = tokens;
  }

  /** An expression's bits, the most significant first. */
  IntList bits(VerilogModule module) {
    IntArrayList bits = new IntArrayList(1);
    append(module, bits, 0);
    return bits;
  }

  int index() {
    boolean negative = tokens.take("-");
    if (tokens.kind == VerilogTokens.Kind.WORD) {
      throw tokens.behavioural("the index " + InputException.quote(tokens.token));
    }
    if (tokens.kind != VerilogTokens.Kind.NUMBER) {
      throw tokens.unexpected("a number");
    }
    int value = whole(tokens.next());
    return negative ? -value : value;
  }

  /** Counts bits, so that a short file cannot fill the heap with wide buses. */
  void spend(long bits) {
    bitsUsed += bits;
    if (bitsUsed > 4L * FlatNetlist.MOST_PARTS || bits > FlatNetlist.MOST_PARTS / 10) {
      throw tokens.error(
          "the buses are too wide; the limits are "
              + FlatNetlist.MOST_PARTS / 10
              + " bits in one, and "
              + 4L * FlatNetlist.MOST_PARTS
              + " in a file");
    }
  }

  private void append(VerilogModule module, IntArrayList bits, int depth) {
    if (depth > DEEPEST_NESTING) {
      throw tokens.error("concatenations are nested more than " + DEEPEST_NESTING + " deep");
    }
    if (tokens.isName()) {
      selection(module, bits);
    } else if (tokens.kind == VerilogTokens.Kind.NUMBER) {
      afterNumber(tokens.next(), module, bits, depth);
    } else if (tokens.kind == VerilogTokens.Kind.BASED) {
      literal(UNSIZED, tokens.next(), bits);
    } else if (tokens.take("(")) {
      append(module, bits, depth + 1);
      tokens.expect(")");
    } else {
      tokens.expect("{");
      do {
        append(module, bits, depth + 1);
      } while (tokens.take(","));
      tokens.expect("}");
    }
  }

  private void afterNumber(String number, VerilogModule module, IntArrayList bits, int depth) {
    if (tokens.kind == VerilogTokens.Kind.BASED) {
      literal(whole(number), tokens.next(), bits);
    } else if (tokens.is("{")) {
      IntArrayList once = new IntArrayList();
      append(module, once, depth + 1);
      int times = whole(number);
      spend((long) times * Math.max(1, once.size()));
      for (int i = 0; i < times; i++) {
        bits.addAll(once);
      }
    } else {
      literal(UNSIZED, "'d" + number, bits);
    }
  }

  private void selection(VerilogModule module, IntArrayList bits) {
    String name = tokens.next();
    VerilogModule.Signal signal = module.signals.get(name);
    if (tokens.is("[") && (signal == null || !signal.bus)) {
      throw tokens.error(
          InputException.quote(name)
              + " is not declared as a bus; declare it above, with its range");
    }
    signal = signal != null ? signal : module.declare(name, false, 0, 0);
    int from = 0;
    int to = signal.width() - 1;
    if (tokens.take("[")) {
      from = offset(name, signal);
      to = tokens.take(":") ? offset(name, signal) : from;
      if (to < from) {
        throw tokens.error(
            "this part of "
                + InputException.quote(name)
                + " runs against its declared range; swap the indexes");
      }
      tokens.expect("]");
    }
    spend(to - from + 1L);
    for (int offset = from; offset <= to; offset++) {
      bits.add(signal.first + offset);
    }
  }

  private int offset(String name, VerilogModule.Signal signal) {
    int index = index();
    int offset = signal.left > signal.right ? signal.left - index : index - signal.left;
    if (offset < 0 || offset >= signal.width()) {
      throw tokens.error(
          InputException.quote(name)
              + " has no bit "
              + index
              + "; its range is ["
              + signal.left
              + ":"
              + signal.right
              + "]");
    }
    return offset;
  }

  /** The digits x and z connect to nothing. */
  private void literal(int width, String text, IntArrayList bits) {
    String digits =
        text.substring(Math.min(2, text.length())).replace("_", "").toLowerCase(Locale.ROOT);
    int base = text.length() < 2 ? -1 : "dboh".indexOf(Character.toLowerCase(text.charAt(1)));
    if (base < 0
        || width < 1
        || Math.max(width, digits.length()) > WIDEST_LITERAL
        || !digits.matches(List.of("\\d+|[xz]", "[01xz]+", "[0-7xz]+", "[\\da-fxz]+").get(base))) {
      throw tokens.error(
          InputException.quote(text)
              + " is not a constant of up to "
              + WIDEST_LITERAL
              + " bits; write it like 4'b0101");
    }
    spend(width);
    int digitBits = base < 2 ? 1 : base + 1;
    digits = base == 0 && digits.charAt(0) <= '9' ? new BigInteger(digits).toString(2) : digits;
    for (int bit = width - 1; bit >= 0; bit--) {
      int at = digits.length() - 1 - bit / digitBits;
      int digit = Character.digit(digits.charAt(Math.max(0, at)), 16);
      boolean one = at >= 0 && ((digit >> (bit % digitBits)) & 1) == 1;
      bits.add(digit < 0 ? FlatNetlist.OPEN : one ? FlatNetlist.ONE : FlatNetlist.ZERO);
    }
  }

  private int whole(String number) {
    try {
      int value = Integer.parseInt(number.replace("_", ""));
      if (value < 1 << 29) {
        return value;
      }
    } catch (NumberFormatException e) {
      throw tokens.error(InputException.quote(number) + " is neither a number in range nor a name");
    }
    throw tokens.error("the number " + number + " is too large for an index or a width");
  }
}
