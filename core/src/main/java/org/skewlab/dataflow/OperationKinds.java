package org.skewlab.dataflow;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/** The operations that need no entry in a unit library, and their spellings. */
final class OperationKinds {
  static final Set<String> LIKE_ADD =
      Set.of(
          "sub", "neg", "abs", "min", "max", "and", "or", "xor", "not", "shift", "compare",
          "select");
  static final Set<String> LIKE_MUL = Set.of("div", "rem");
  static final Set<String> MEMORY = Set.of("load", "store");
  static final Set<String> PORT = Set.of("input", "output", Operation.MOVE);

  private static final Map<String, String> USUAL = new HashMap<>();

  static {
    spell("add", "+");
    spell("sub", "-");
    spell("mul", "*", "mult");
    spell("div", "/");
    spell("rem", "%", "mod");
    spell("shift", "asr", "lsr", "lsl", "asl", "shl", "shr", "<<", ">>");
    spell("compare", "cmp", "les", "lt", "le", "gt", "ge", "eq", "ne", "<", "<=", ">", ">=", "==");
    spell("compare", "!=", "beq", "bne", "blt", "ble", "bgt", "bge");
    spell("select", "sel", "mux");
    spell("load", "lod", "ld", "memr");
    spell("store", "str", "st", "memw");
    spell("input", "imp", "in");
    spell("output", "exp", "out");
    spell(Operation.MOVE, "mov", "copy");
  }

  private OperationKinds() {}

  private static void spell(String usual, String... others) {
    List.of(others).forEach(other -> USUAL.put(other, usual));
  }

  static String usualName(String kind) {
    String typed = kind.strip().toLowerCase(Locale.ROOT);
    return USUAL.getOrDefault(typed, typed);
  }
}
