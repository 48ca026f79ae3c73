package org.skewlab.sta;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.skewlab.sdc.Clock;
import org.skewlab.sdc.PathException;
import org.skewlab.sdc.Target;

/**
 * Sorts paths by their launching clock edge and by the exceptions that they have begun to match.
 * Paths with one tag have one future, so they can share arrival nodes.
 */
final class PathTags {
  /** The tag of a path that no check of this kind applies to. */
  static final int FALSE = -1;

  /** An exception, and how many of its {@code through} lists a path has passed. */
  private record Match(int exception, int passed) {}

  private record Tag(int phase, Set<Match> matches) {}

  private final boolean setup;
  private final List<PathException> exceptions;
  private final List<Set<Target>> ends = new ArrayList<>();
  private final Map<Target, List<Match>> byStart = new HashMap<>();
  private final Map<Target, List<Match>> byPassage = new HashMap<>();

  /** The exceptions that name only where paths end, which need no tag. */
  private final Map<Target, List<Match>> byEnd = new HashMap<>();

  private final List<Tag> tags = new ArrayList<>();
  private final Map<Tag, Integer> numbers = new HashMap<>();
  private final int[] plainTags = new int[Clock.PHASES];

  /** A hold check moves with its setup check, so it needs the setup multipliers too. */
  PathTags(List<PathException> all, boolean setup) {
    this.setup = setup;
    exceptions =
        all.stream()
            .filter(each -> each.setup() == setup || (each.setup() && each.cycles().isPresent()))
            .toList();
    Arrays.fill(plainTags, FALSE);
    for (int number = 0; number < exceptions.size(); number++) {
      PathException exception = exceptions.get(number);
      ends.add(new HashSet<>(exception.to()));
      index(byStart, exception.from(), new Match(number, 0));
      for (int passed = 0; passed < exception.through().size(); passed++) {
        index(byPassage, exception.through().get(passed), new Match(number, passed));
      }
      if (exception.from().isEmpty() && exception.through().isEmpty()) {
        index(byEnd, exception.to(), new Match(number, 0));
      }
    }
  }

  boolean hasExceptions() {
    return !exceptions.isEmpty();
  }

  boolean hasPassages() {
    return !byPassage.isEmpty();
  }

  /** The tag of paths that start at this phase, from something that goes by these names. */
  int start(int phase, List<Target> names) {
    if (!names.isEmpty()) {
      return number(new Tag(phase, new HashSet<>(lookUp(byStart, names))));
    } else if (plainTags[phase] == FALSE) {
      plainTags[phase] = number(new Tag(phase, Set.of()));
    }
    return plainTags[phase];
  }

  /** The tag after a path passes a pin, a net or a port that goes by these names. */
  int pass(int tag, List<Target> names) {
    List<Match> steps = tag == FALSE || names.isEmpty() ? List.of() : lookUp(byPassage, names);
    if (steps.isEmpty()) {
      return tag;
    }
    Set<Match> before = tags.get(tag).matches();
    Set<Match> after = new HashSet<>(before);
    for (Match step : steps) {
      if (before.contains(step)
          || (step.passed() == 0 && exceptions.get(step.exception()).from().isEmpty())) {
        after.add(new Match(step.exception(), step.passed() + 1));
      }
    }
    return number(new Tag(tags.get(tag).phase(), after));
  }

  /**
   * How many phases lie from the launching edge to the one that checks the path; empty if the path
   * is false.
   *
   * @param edge the capturing edge's phase
   * @param names what the path's end goes by
   */
  OptionalInt phases(int tag, int edge, List<Target> names) {
    int toNextEdge = Math.floorMod(edge - tags.get(tag).phase() - 1, Clock.PHASES) + 1;
    if (!hasExceptions()) {
      return OptionalInt.of(setup ? toNextEdge : toNextEdge - Clock.PHASES);
    }
    List<Match> matches = lookUp(byEnd, names);
    matches.addAll(tags.get(tag).matches());
    long[] ranks = {-1, -1};
    int[] cycles = {1, 0};
    for (Match match : matches) {
      PathException exception = exceptions.get(match.exception());
      Target end =
          names.stream().filter(ends.get(match.exception())::contains).findFirst().orElse(null);
      if (match.passed() < exception.through().size()
          || (end == null && !exception.to().isEmpty())) {
        continue;
      } else if (exception.cycles().isEmpty()) {
        return OptionalInt.empty();
      }
      int kind = exception.setup() ? 0 : 1;
      // Among equally specific exceptions, the tightest stands.
      long rank =
          ((long) specificity(exception, end) << Integer.SIZE)
              + Integer.MAX_VALUE
              - exception.cycles().getAsInt();
      if (rank > ranks[kind]) {
        ranks[kind] = rank;
        cycles[kind] = exception.cycles().getAsInt();
      }
    }
    return OptionalInt.of(
        toNextEdge + Clock.PHASES * (cycles[0] - 1 - (setup ? 0 : 1 + cycles[1])));
  }

  /** SDC's order: from an object, to an object, through, from a clock, to a clock. */
  private static int specificity(PathException exception, @Nullable Target end) {
    int from =
        exception.from().isEmpty()
            ? 0
            : exception.from().get(0).kind() == Target.Kind.CLOCK ? 2 : 16;
    int to = end == null ? 0 : end.kind() == Target.Kind.CLOCK ? 1 : 8;
    return from + to + (exception.through().isEmpty() ? 0 : 4);
  }

  private int number(Tag tag) {
    for (Match match : tag.matches()) {
      PathException exception = exceptions.get(match.exception());
      if (exception.cycles().isEmpty()
          && exception.to().isEmpty()
          && match.passed() == exception.through().size()) {
        return FALSE;
      }
    }
    Integer known = numbers.putIfAbsent(tag, tags.size());
    if (known != null) {
      return known;
    }
    tags.add(tag);
    return tags.size() - 1;
  }

  private static void index(Map<Target, List<Match>> index, List<Target> targets, Match match) {
    targets.forEach(target -> index.computeIfAbsent(target, key -> new ArrayList<>()).add(match));
  }

  private static List<Match> lookUp(Map<Target, List<Match>> index, List<Target> names) {
    List<Match> matches = new ArrayList<>();
    names.forEach(name -> matches.addAll(index.getOrDefault(name, List.of())));
    return matches;
  }
}
