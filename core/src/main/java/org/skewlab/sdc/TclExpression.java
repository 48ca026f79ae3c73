package org.skewlab.sdc;

import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.skewlab.input.InputException;

/** Tcl's {@code expr}. As in Tcl, whole numbers stay whole, so that {@code 5 / 2} is 2. */
final class TclExpression {
  /** Binary operators, from the loosest to the tightest. */
  private static final List<List<String>> LEVELS =
      List.of(
          List.of("||"),
          List.of("&&"),
          List.of("==", "!=", "eq", "ne"),
          List.of("<=", ">=", "<", ">"),
          List.of("+", "-"),
          List.of("*", "/", "%"));

  private static final Pattern NUMBER =
      Pattern.compile("[-+]?(\\d++\\.?+\\d*+|\\.\\d++)([eE][-+]?\\d++)?");
  private static final Pattern WHOLE = Pattern.compile("[-+]?\\d{1,15}");
  private static final Pattern NAME = Pattern.compile("[a-z]\\w*");

  private final Tcl tcl;
  private final TclScanner scanner;
  private final int line;

  private TclExpression(Tcl tcl, String text, int line) {
    this.tcl = tcl;
    this.line = line;
    scanner = new TclScanner(tcl, text, line);
  }

  static String value(Tcl tcl, String text, int line) {
    return new TclExpression(tcl, text, line).whole();
  }

  static boolean holds(Tcl tcl, String text, int line) {
    TclExpression expression = new TclExpression(tcl, text, line);
    return expression.truth(expression.whole());
  }

  static boolean isNumber(String text) {
    return NUMBER.matcher(text.strip()).matches();
  }

  private String whole() {
    String value = choice();
    skipSpace();
    if (scanner.at < scanner.text.length()) {
      throw error("has a stray " + InputException.quote(scanner.text.substring(scanner.at)));
    }
    return value;
  }

  private String choice() {
    tcl.enter();
    String value = binary(0);
    if (take("?")) {
      boolean first = truth(value);
      String ifTrue = onlyIf(first, this::choice);
      expect(":");
      String ifFalse = onlyIf(!first, this::choice);
      value = first ? ifTrue : ifFalse;
    }
    tcl.leave();
    return value;
  }

  private String onlyIf(boolean wanted, Supplier<String> operand) {
    boolean live = scanner.live;
    scanner.live = live && wanted;
    String value = operand.get();
    scanner.live = live;
    return value;
  }

  private String binary(int level) {
    if (level == LEVELS.size()) {
      return power();
    }
    String left = binary(level + 1);
    for (String sign = operator(level); !sign.isEmpty(); sign = operator(level)) {
      if (level < 2) {
        boolean decided = truth(left) == (level == 0);
        String right = onlyIf(!decided, () -> binary(level + 1));
        left = flag(truth(decided ? left : right));
      } else {
        String right = binary(level + 1);
        left = level < 4 ? flag(compare(sign, left, right)) : arithmetic(sign, left, right);
      }
    }
    return left;
  }

  private String operator(int level) {
    for (String sign : LEVELS.get(level)) {
      if (take(sign)) {
        return sign;
      }
    }
    return "";
  }

  private String power() {
    tcl.enter();
    String base = unary();
    String value = take("**") ? arithmetic("**", base, power()) : base;
    tcl.leave();
    return value;
  }

  private String unary() {
    boolean negate = take("-");
    boolean not = !negate && take("!");
    if (!negate && !not && !take("+")) {
      return operand();
    }
    tcl.enter();
    String value = unary();
    tcl.leave();
    return not ? flag(!truth(value)) : arithmetic(negate ? "-" : "+", "0", value);
  }

  private String operand() {
    if (take("(")) {
      String value = choice();
      expect(")");
      return value;
    }
    char first = scanner.at < scanner.text.length() ? scanner.text.charAt(scanner.at) : 0;
    if (first == '{' || first == '"') {
      return first == '{' ? scanner.braced() : scanner.quoted();
    } else if (first == '$' || first == '[') {
      StringBuilder value = new StringBuilder();
      scanner.piece(value);
      return value.toString();
    }
    boolean named = Character.isLetter(first);
    Matcher token =
        (named ? NAME : NUMBER).matcher(scanner.text).region(scanner.at, scanner.text.length());
    if (!token.lookingAt()) {
      throw error("lacks a value");
    }
    scanner.at = token.end();
    if (named && take("(")) {
      return function(token.group());
    }
    return named ? flag(truth(token.group())) : token.group();
  }

  private String function(String name) {
    String first = choice();
    double x = number(first);
    boolean whole = isWhole(first);
    while (take(",")) {
      String next = choice();
      double y = number(next);
      switch (name) {
        case "min", "max" -> {
          if (name.equals("min") ? y < x : y > x) {
            x = y;
            whole = isWhole(next);
          }
        }
        case "pow" -> x = Math.pow(x, y);
        case "fmod" -> x %= y;
        default -> throw error("gives " + name + " too many arguments");
      }
    }
    expect(")");
    return switch (name) {
      case "min", "max" -> show(x, whole);
      case "pow", "fmod", "double" -> show(x, false);
      case "abs" -> show(Math.abs(x), whole);
      case "int" -> show(x < 0 ? Math.ceil(x) : Math.floor(x), true);
      case "round" -> show(Math.signum(x) * Math.floor(Math.abs(x) + 0.5), true);
      case "floor" -> show(Math.floor(x), false);
      case "ceil" -> show(Math.ceil(x), false);
      case "sqrt" -> show(Math.sqrt(x), false);
      default -> throw error("calls the unknown function " + InputException.quote(name));
    };
  }

  private String arithmetic(String sign, String left, String right) {
    double x = number(left);
    double y = number(right);
    double value =
        switch (sign) {
          case "+" -> x + y;
          case "-" -> x - y;
          case "*" -> x * y;
          case "/" -> x / y;
          case "%" -> x - y * Math.floor(x / y);
          default -> Math.pow(x, y);
        };
    boolean whole = isWhole(left) && isWhole(right);
    return show(whole ? Math.floor(value) : value, whole);
  }

  private boolean compare(String sign, String left, String right) {
    boolean numeric = isNumber(left) && isNumber(right) && !Character.isLetter(sign.charAt(0));
    double order = numeric ? number(left) - number(right) : left.compareTo(right);
    return switch (sign) {
      case "==", "eq" -> order == 0;
      case "!=", "ne" -> order != 0;
      case "<" -> order < 0;
      case "<=" -> order <= 0;
      case ">" -> order > 0;
      default -> order >= 0;
    };
  }

  private String show(double value, boolean whole) {
    if (scanner.live && !Double.isFinite(value)) {
      throw error("has no finite value; does it divide by zero?");
    }
    return whole && Math.abs(value) < 1e15 ? Long.toString((long) value) : Double.toString(value);
  }

  private boolean truth(String value) {
    return switch (value.toLowerCase(Locale.ROOT)) {
      case "true", "yes", "on" -> true;
      case "false", "no", "off" -> false;
      default -> number(value) != 0;
    };
  }

  private double number(String value) {
    if (scanner.live && !isNumber(value)) {
      throw error("needs a number where it has " + InputException.quote(value));
    }
    return scanner.live ? Double.parseDouble(value) : 0;
  }

  private static boolean isWhole(String value) {
    return WHOLE.matcher(value.strip()).matches();
  }

  private static String flag(boolean value) {
    return value ? "1" : "0";
  }

  private boolean take(String token) {
    skipSpace();
    return scanner.take(token);
  }

  private void expect(String token) {
    if (!take(token)) {
      throw error("lacks a " + token);
    }
  }

  private void skipSpace() {
    while (scanner.at < scanner.text.length()
        && (scanner.text.charAt(scanner.at) <= ' '
            || scanner.text.startsWith("\\\n", scanner.at))) {
      scanner.at++;
    }
  }

  private InputException error(String fault) {
    return tcl.error(line, "the expression " + InputException.quote(scanner.text) + " " + fault);
  }
}
