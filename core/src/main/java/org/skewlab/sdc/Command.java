package org.skewlab.sdc;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.List;
import org.skewlab.input.InputException;

/** One Tcl command's words after substitution. Word 0 is its name. */
final class Command {
  final int line;
  private final Tcl tcl;
  private final List<String> words = new ArrayList<>();
  private final IntArrayList lines = new IntArrayList();

  Command(Tcl tcl, int line) {
    this.tcl = tcl;
    this.line = line;
  }

  void add(String word, int wordLine) {
    words.add(word);
    lines.add(wordLine);
  }

  int size() {
    return words.size();
  }

  String word(int index) {
    if (index >= words.size()) {
      throw error("an argument is missing");
    }
    return words.get(index);
  }

  List<String> from(int index) {
    return words.subList(Math.min(index, words.size()), words.size());
  }

  List<String> list(int index) {
    return tcl.split(word(index));
  }

  String evaluate(int index) {
    return new TclScanner(tcl, word(index), lines.getInt(index)).script(false);
  }

  boolean test(int index) {
    return TclExpression.holds(tcl, word(index), lines.getInt(index));
  }

  int whole(String text) {
    if (!text.strip().matches("[-+]?\\d{1,9}")) {
      throw error(InputException.quote(text) + " is not a whole number");
    }
    return Integer.parseInt(text.strip());
  }

  InputException error(String message) {
    return tcl.error(line, words.get(0) + ": " + message);
  }
}
