package org.skewlab.synthesis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.skewlab.dataflow.DataPath;
import org.skewlab.testing.Graphs;

/** Lists every possibility, for the brute-force answers that the methods are held to. */
final class Choices {
  private Choices() {}

  /** Shows each array whose entries are below these sizes. The array is reused. */
  static void each(int[] sizes, Consumer<int[]> visitor) {
    int[] choice = new int[sizes.length];
    for (int place = 0; place >= 0; ) {
      visitor.accept(choice);
      for (place = sizes.length - 1; place >= 0 && ++choice[place] == sizes[place]; place--) {
        choice[place] = 0;
      }
    }
  }

  static void each(int length, int size, Consumer<int[]> visitor) {
    each(IntStream.generate(() -> size).limit(length).toArray(), visitor);
  }

  /** Every binding to exactly this many registers, valid or not; if unordered, each but once. */
  static List<DataPath> bindings(DataPath path, int registers, boolean ordered) {
    int[] stored =
        IntStream.range(0, path.graph().size())
            .filter(each -> !path.graph().uses(each).isEmpty())
            .toArray();
    List<String> names = IntStream.range(0, registers).mapToObj(number -> "r" + number).toList();
    List<DataPath> all = new ArrayList<>();
    each(
        stored.length,
        Math.max(1, registers),
        choice -> {
          int[] used = Arrays.stream(choice).distinct().toArray();
          if (used.length == registers
              && (ordered || IntStream.range(0, registers).allMatch(i -> used[i] == i))) {
            List<Integer> chosen = new ArrayList<>(path.registers().chosen());
            IntStream.range(0, stored.length).forEach(i -> chosen.set(stored[i], choice[i]));
            all.add(path.withRegisters(new DataPath.Binding<>(names, chosen)));
          }
        });
    return all;
  }

  /** A random data path that is small enough, by the caller's measure, to search exhaustively. */
  static DataPath smallPath(
      Random random, int operations, int farthest, Predicate<DataPath> small) {
    return Stream.generate(() -> Graphs.randomPath(random, operations, farthest))
        .filter(small)
        .findFirst()
        .orElseThrow();
  }

  /** Moves are left out: one may overwrite its source with the same value, which executes well. */
  static DataPath withFewValues(Random random, int operations, int most) {
    return smallPath(
        random,
        operations,
        random.nextInt(2),
        each -> each.graph().size() == operations && values(each) <= most);
  }

  static int values(DataPath path) {
    return path.unshared().registerCount();
  }
}
