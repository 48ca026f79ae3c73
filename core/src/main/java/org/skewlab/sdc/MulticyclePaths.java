package org.skewlab.sdc;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.skewlab.input.InputException;

/**
 * States in SDC that each path takes one more cycle for every trimmed register that it passes.
 * SDC's hold check moves with the setup check, so setup multipliers say it all.
 *
 * <p>Most logic has <em>levels</em>, such that every path passes as many trimmed registers as its
 * ends' levels differ. One exception for each pair of levels then does. Elsewhere, a node's level
 * is the most that any path to it passes, each end gets that many cycles, and paths that
 * <em>jump</em> a level at a pin get fewer by exceptions through that pin. Where several match a
 * path, its own is both the tightest and the last, so tools agree on it.
 */
public final class MulticyclePaths {
  private static final int NONE = -1;
  private static final int MOST_KINDS = 2000;

  private record Jump(int from, int to) {}

  /** Paths that start at one level, or anywhere, and jump alike. */
  private record Kind(int start, List<Jump> jumps) {
    int cycles(int endLevel) {
      return 1
          + endLevel
          - Math.max(0, start)
          - jumps.stream().mapToInt(each -> each.to() - each.from()).sum();
    }
  }

  private record Group(Kind kind, int cycles) {}

  private final int nodes;
  private final IntArrayList tails = new IntArrayList();
  private final IntArrayList heads = new IntArrayList();
  private final BitSet trimmed = new BitSet();
  private final Map<Integer, Target> starts = new LinkedHashMap<>();
  private final Map<Integer, Target> ends = new LinkedHashMap<>();

  /** Logic without loops, on this many nodes. */
  public MulticyclePaths(int nodes) {
    this.nodes = nodes;
  }

  /** Adds an arc, and returns its number. */
  public int arc(int tail, int head, boolean passesTrimmedRegister) {
    trimmed.set(tails.size(), passesTrimmedRegister);
    tails.add(tail);
    heads.add(head);
    return tails.size() - 1;
  }

  public void start(int node, Target name) {
    starts.put(node, name);
  }

  public void end(int node, Target name) {
    ends.put(node, name);
  }

  /** The arcs that {@link #exceptions} needs names for. Each is one of several into its head. */
  IntList jumps() {
    Levels levels = new Levels();
    return IntArrayList.toList(levels.arcs.intStream().filter(levels::jumps));
  }

  /** The exceptions, given what only the paths along an arc pass through. */
  public List<PathException> exceptions(IntFunction<Target> arcNames) {
    Levels levels = new Levels();
    Map<Integer, Set<Kind>> kinds = new HashMap<>();
    Map<Integer, List<Target>> from = new HashMap<>();
    Map<Jump, Set<Target>> through = new HashMap<>();
    starts.forEach(
        (node, name) -> {
          int start = levels.levelled.get(node) ? levels.level[node] : NONE;
          kinds.put(node, Set.of(new Kind(start, List.of())));
          if (start != NONE) {
            from.computeIfAbsent(start, key -> new ArrayList<>()).add(name);
          }
        });
    for (int arc : levels.arcs.toIntArray()) {
      Stream<Kind> arriving = kinds.getOrDefault(tails.getInt(arc), Set.of()).stream();
      if (levels.jumps(arc)) {
        Jump jump = new Jump(levels.after(arc), levels.level[heads.getInt(arc)]);
        through.computeIfAbsent(jump, key -> new LinkedHashSet<>()).add(arcNames.apply(arc));
        arriving =
            arriving.map(
                kind ->
                    new Kind(
                        kind.start(),
                        Stream.concat(kind.jumps().stream(), Stream.of(jump)).toList()));
      }
      Set<Kind> all = kinds.computeIfAbsent(heads.getInt(arc), key -> new LinkedHashSet<>());
      arriving.forEach(all::add);
      if (all.size() > MOST_KINDS) {
        throw new InputException(
            "paths past the trimmed registers meet in more than "
                + MOST_KINDS
                + " ways, too many for SDC; choose a period at which fewer are trimmed");
      }
    }
    Map<Group, List<Target>> to = new LinkedHashMap<>();
    ends.forEach(
        (node, name) -> {
          for (Kind kind : kinds.getOrDefault(node, Set.of())) {
            Group group = new Group(kind, kind.cycles(levels.level[node]));
            if (group.cycles() > 1 || !kind.jumps().isEmpty()) {
              to.computeIfAbsent(group, key -> new ArrayList<>()).add(name);
            }
          }
        });
    return to.entrySet().stream()
        .sorted(Comparator.comparingInt(group -> -group.getKey().cycles()))
        .map(
            group ->
                new PathException(
                    true,
                    OptionalInt.of(group.getKey().cycles()),
                    from.getOrDefault(group.getKey().kind().start(), List.of()),
                    group.getKey().kind().jumps().stream()
                        .map(jump -> List.copyOf(through.getOrDefault(jump, Set.of())))
                        .toList(),
                    group.getValue()))
        .toList();
  }

  /** The levels of the logic before the ends that multi-cycle paths reach. */
  private final class Levels {
    final int[] level = new int[nodes];

    /** The nodes in parts without jumps. */
    final BitSet levelled = new BitSet();

    /** That logic's arcs, each after those into its tail. */
    final IntArrayList arcs = new IntArrayList();

    Levels() {
      IntList sorted = sorted();
      Arrays.fill(level, NONE);
      starts.keySet().forEach(node -> level[node] = 0);
      for (int arc : sorted.toIntArray()) {
        if (level[tails.getInt(arc)] != NONE) {
          level[heads.getInt(arc)] = Math.max(level[heads.getInt(arc)], after(arc));
        }
      }
      BitSet wanted = new BitSet();
      ends.keySet().forEach(node -> wanted.set(node, level[node] > 0));
      for (int i = sorted.size() - 1; i >= 0; i--) {
        int tail = tails.getInt(sorted.getInt(i));
        if (wanted.get(heads.getInt(sorted.getInt(i))) && level[tail] != NONE) {
          wanted.set(tail);
        }
      }
      sorted
          .intStream()
          .filter(arc -> wanted.get(tails.getInt(arc)) && wanted.get(heads.getInt(arc)))
          .forEach(arcs::add);
      IntList[] touching = byNode(arcs, true);
      int[] label = new int[nodes];
      for (int node = wanted.nextSetBit(0); node >= 0; node = wanted.nextSetBit(node + 1)) {
        levelPart(node, touching, label, wanted);
      }
    }

    int after(int arc) {
      return level[tails.getInt(arc)] + (trimmed.get(arc) ? 1 : 0);
    }

    boolean jumps(int arc) {
      return after(arc) < level[heads.getInt(arc)];
    }

    /** Labels a connected part by differences along its arcs, and keeps the labels if all agree. */
    private void levelPart(int first, IntList[] touching, int[] label, BitSet unseen) {
      IntArrayList part = IntArrayList.of(first);
      unseen.clear(first);
      boolean agree = true;
      for (int i = 0; i < part.size(); i++) {
        int node = part.getInt(i);
        for (int arc : touching[node].toIntArray()) {
          boolean forwards = tails.getInt(arc) == node;
          int other = forwards ? heads.getInt(arc) : tails.getInt(arc);
          int expected = label[node] + (trimmed.get(arc) ? 1 : 0) * (forwards ? 1 : -1);
          if (unseen.get(other)) {
            unseen.clear(other);
            label[other] = expected;
            part.add(other);
          }
          agree &= label[other] == expected;
        }
      }
      int lowest = part.intStream().map(node -> label[node]).min().orElseThrow();
      for (int i = 0; agree && i < part.size(); i++) {
        level[part.getInt(i)] = label[part.getInt(i)] - lowest;
        levelled.set(part.getInt(i));
      }
    }

    private IntList sorted() {
      IntArrayList all = new IntArrayList(tails.size());
      int[] waiting = new int[nodes];
      for (int arc = 0; arc < tails.size(); arc++) {
        all.add(arc);
        waiting[heads.getInt(arc)]++;
      }
      IntList[] leaving = byNode(all, false);
      IntArrayList sorted = new IntArrayList(all.size());
      all.intStream().filter(arc -> waiting[tails.getInt(arc)] == 0).forEach(sorted::add);
      for (int i = 0; i < sorted.size(); i++) {
        int head = heads.getInt(sorted.getInt(i));
        if (--waiting[head] == 0) {
          sorted.addAll(leaving[head]);
        }
      }
      return sorted;
    }

    private IntList[] byNode(IntList some, boolean atBothEnds) {
      IntList[] lists = new IntList[nodes];
      Arrays.setAll(lists, node -> new IntArrayList(2));
      for (int arc : some.toIntArray()) {
        lists[tails.getInt(arc)].add(arc);
        if (atBothEnds) {
          lists[heads.getInt(arc)].add(arc);
        }
      }
      return lists;
    }
  }
}
