package org.skewlab.input;

import java.util.Collection;
import java.util.Locale;
import java.util.Optional;

/** Suggests what a misspelt word was meant to be. */
public final class Spelling {
  private static final int LONGEST_WORD = 200;

  private Spelling() {}

  /** {@code unknown gate "NADN"; did you mean "NAND"?}, or the choices if none is close. */
  public static String unknown(String what, String word, Collection<String> choices) {
    String start = "unknown " + what + " " + InputException.quote(word);
    return closest(word, choices)
        .map(choice -> start + "; did you mean " + InputException.quote(choice) + "?")
        .orElseGet(
            () -> choices.isEmpty() ? start : start + "; expected " + String.join(", ", choices));
  }

  /** The choice within a few keystrokes of the word, whatever its case. */
  public static Optional<String> closest(String word, Collection<String> choices) {
    if (word.length() > LONGEST_WORD) {
      return Optional.empty();
    }
    String typed = word.toLowerCase(Locale.ROOT);
    String best = null;
    int toBeat = Math.min(3, Math.max(1, word.length() / 3)) + 1;
    for (String choice : choices) {
      if (Math.abs(choice.length() - word.length()) < toBeat) {
        int distance = keystrokes(typed, choice.toLowerCase(Locale.ROOT));
        if (distance < toBeat) {
          toBeat = distance;
          best = choice;
        }
      }
    }
    return Optional.ofNullable(best);
  }

  /** Edit distance in which swapping two neighbours counts once. */
  private static int keystrokes(String a, String b) {
    int[][] cost = new int[a.length() + 1][b.length() + 1];
    for (int i = 0; i <= a.length(); i++) {
      for (int j = 0; j <= b.length(); j++) {
        if (i == 0 || j == 0) {
          cost[i][j] = i + j;
          continue;
        }
        int replace = cost[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        cost[i][j] = Math.min(replace, 1 + Math.min(cost[i - 1][j], cost[i][j - 1]));
        if (i > 1
            && j > 1
            && a.charAt(i - 1) == b.charAt(j - 2)
            && a.charAt(i - 2) == b.charAt(j - 1)) {
          cost[i][j] = Math.min(cost[i][j], cost[i - 2][j - 2] + 1);
        }
      }
    }
    return cost[a.length()][b.length()];
  }
}
