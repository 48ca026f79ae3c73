package org.skewlab.jobs.report;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.skewlab.jobs.trial.Status;

/**
 * Groups the messages of one status by cause, in bounded memory.
 *
 * <p>First, whatever looks like a number, a name or a list is blanked. A name can also look like a
 * word, so messages of the same length are then merged if four words in five agree.
 */
final class Causes implements Serializable {
  private static final long serialVersionUID = 1;

  private static final String BLANK = "…";
  private static final int MOST_CAUSES = 400;
  private static final int LETTERS_READ = 300;
  private static final int WORDS_READ = 40;
  private static final int WORDS_A_DIFFERENCE = 5;
  private static final int CIRCUITS_NAMED = 6;

  /** The {@code file:line: } with which a reader's message starts. */
  private static final Pattern PLACE = Pattern.compile("^(?!java\\.)[^:]*\\.\\w+(:\\d+)?: ");

  /** A suggestion, which only some messages of a cause have. */
  private static final Pattern HINT =
      Pattern.compile("; did you mean [^?]*+\\?$| did you mean [^?]*+\\?(?: If not,)?");

  private static final Pattern VARYING =
      Pattern.compile(
          "\"[^\"]*+\"?|(?<!\\S)'[^']*+'|(?<!\\S)\\[(?:[^\\[\\]]++|\\[[^\\]]*+]?)*+]?"
              + "|(?<![^\\s(])[^\\s\\d_/\\\\(]*+[\\d_/\\\\](?:\\S*[^\\s,;:)])?");
  private static final Pattern LIST =
      Pattern.compile("(?<!\\S)\\S++(?: -> [^\\s,;]++)++|…(?:(?:,| and|,? and) …)++");

  /** Words that tell causes apart, however alike the rest may be. */
  private static final Pattern TELLING = Pattern.compile("setup|hold|.*(Exception|Error):?");

  /**
   * A cause, for the page.
   *
   * @param pattern what its messages share
   * @param circuits the first of those that it struck
   */
  record Cause(
      String status,
      String pattern,
      long trials,
      List<String> circuits,
      boolean moreCircuits,
      String example,
      String trialId) {}

  private static final class Group implements Serializable {
    private static final long serialVersionUID = 1;

    final String[] words;
    final String example;
    final String trialId;
    final TreeSet<String> circuits = new TreeSet<>();
    long trials = 1;
    boolean varies;

    Group(String message, String circuit, String trialId) {
      words = wordsOf(message);
      example = Allowance.message(message);
      this.trialId = trialId;
      circuits.add(Allowance.name(circuit));
    }

    boolean resembles(Group other) {
      if (words.length != other.words.length) {
        return false;
      }
      int allowed = words.length / WORDS_A_DIFFERENCE;
      for (int i = 0; i < words.length && allowed >= 0; i++) {
        allowed -= words[i].equals(other.words[i]) || isBlank(i) ? 0 : 1;
      }
      for (int i = 0; i < words.length && allowed >= 0; i++) {
        if (!words[i].equals(other.words[i]) && (tells(i) || other.tells(i))) {
          return false;
        }
      }
      return allowed >= 0;
    }

    void absorb(Group other) {
      for (int i = 0; i < words.length; i++) {
        words[i] = words[i].equals(other.words[i]) ? words[i] : BLANK;
      }
      trials += other.trials;
      varies |= other.varies || !example.equals(other.example);
      circuits.addAll(other.circuits);
      while (circuits.size() > CIRCUITS_NAMED + 1) {
        circuits.pollLast();
      }
    }

    private boolean isBlank(int word) {
      return words[word].equals(BLANK);
    }

    private boolean tells(int word) {
      return TELLING.matcher(words[word]).matches();
    }
  }

  private static final Comparator<Group> COMMONEST_FIRST =
      Comparator.comparingLong((Group group) -> -group.trials)
          .thenComparing(group -> group.example);

  private final List<Group> groups = new ArrayList<>();

  void add(String message, String circuit, String trialId) {
    add(new Group(message, circuit, trialId));
  }

  void merge(Causes other) {
    other.groups.forEach(this::add);
  }

  /** The causes, commonest first. With very many, the rare ones have been forgotten. */
  List<Cause> commonest(Status status) {
    return groups.stream()
        .sorted(COMMONEST_FIRST)
        .map(
            group ->
                new Cause(
                    status.toString(),
                    group.varies ? Allowance.message(String.join(" ", group.words)) : group.example,
                    group.trials,
                    group.circuits.stream().limit(CIRCUITS_NAMED).toList(),
                    group.circuits.size() > CIRCUITS_NAMED,
                    group.example,
                    group.trialId))
        .toList();
  }

  private void add(Group fresh) {
    for (Group group : groups) {
      if (group.resembles(fresh)) {
        group.absorb(fresh);
        return;
      }
    }
    if (groups.size() == MOST_CAUSES) {
      groups.sort(COMMONEST_FIRST);
      groups.subList(MOST_CAUSES / 2, MOST_CAUSES).clear();
    }
    groups.add(fresh);
  }

  private static String[] wordsOf(String message) {
    String text = message.substring(0, Math.min(message.length(), LETTERS_READ));
    text = PLACE.matcher(text).replaceFirst("");
    text = text.contains("did you mean") ? HINT.matcher(text).replaceFirst("") : text;
    text = VARYING.matcher(text).replaceAll(BLANK);
    text = LIST.matcher(text).replaceAll(BLANK);
    String[] words = text.strip().split(" ", WORDS_READ + 1);
    if (words.length > WORDS_READ) {
      words[WORDS_READ] = BLANK;
    }
    return words;
  }
}
