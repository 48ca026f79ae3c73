package org.skewlab.testing;

import java.util.List;
import java.util.Random;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** Damages text as editors, merges and full disks do. */
public final class Mutations {
  private Mutations() {}

  /** The text after one to three edits, some of which insert one of these symbols. */
  public static String of(String original, String symbols, Random random) {
    StringBuilder text = new StringBuilder(original);
    for (int edits = 1 + random.nextInt(3); edits > 0 && !text.isEmpty(); edits--) {
      int at = random.nextInt(text.length());
      int from = random.nextInt(text.length());
      switch (random.nextInt(5)) {
        case 0 -> text.delete(at, at + 1 + random.nextInt(8));
        case 1 -> text.setLength(at);
        case 2 -> text.insert(at, text.substring(from, Math.min(text.length(), from + 20)));
        default -> text.insert(at, symbols.charAt(random.nextInt(symbols.length())));
      }
    }
    return text.toString();
  }

  /** The text with one word replaced by another of its words, which often leaves it well formed. */
  public static String swapWord(String text, Random random) {
    List<MatchResult> words = Pattern.compile("[\\w.]+").matcher(text).results().toList();
    MatchResult old = words.get(random.nextInt(words.size()));
    return text.substring(0, old.start())
        + words.get(random.nextInt(words.size())).group()
        + text.substring(old.end());
  }
}
