package org.skewlab.padding;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.skewlab.method.Budget;
import org.skewlab.padding.LeastPadding.Solution;

/**
 * Turns the linear program's pads into whole buffers. The phases are: <em>dive</em>, rounding pads
 * up a few at a time and solving again, and rounding down those that would cost period;
 * <em>prune</em> the buffers that others have made needless; and let pins of one net <em>share</em>
 * a chain.
 */
final class Rounding {
  /** In edges visited, for each phase. */
  private static final long EFFORT = 60_000_000;

  private static final int CHECK_OVERHEAD = 1000;
  private static final int MOST_STEPS = 60;
  private static final int MOST_SHARERS = 8;
  private static final double NO_LIMIT = Double.POSITIVE_INFINITY;

  private final PadGraph graph;
  private final BufferSites steps;
  private final LeastPadding program;
  private final double target;
  private final Map<Integer, Double> least = new HashMap<>();
  private final Map<Integer, Double> most = new HashMap<>();
  private Solution solution;
  private long checksLeft;

  private Rounding(
      PadGraph graph, BufferSites steps, LeastPadding program, double target, Solution start) {
    this.graph = graph;
    this.steps = steps;
    this.program = program;
    this.target = target;
    solution = start;
  }

  /** The pads to build; none if no period works. */
  static List<BufferSites.Pad> plan(
      PadGraph graph, BufferSites steps, double target, Budget budget) {
    try (LeastPadding program = new LeastPadding(graph, budget)) {
      return program
          .solve(target)
          .map(start -> new Rounding(graph, steps, program, target, start).run())
          .orElse(List.of());
    }
  }

  private List<BufferSites.Pad> run() {
    dive();
    double[] pads = solution.pads();
    Arrays.setAll(
        pads,
        site -> pads[site] <= steps.buffers.tolerance() ? 0 : steps.ceiling(site, pads[site]));
    prune(pads);
    return share(pads);
  }

  /** The steps are counted, since with a wide spread each buffer can call for another. */
  private void dive() {
    boolean works = true;
    for (int step = 0; works && step < MOST_STEPS && program.work() < EFFORT; step++) {
      List<Integer> open = open();
      works = !open.isEmpty() && roundDown(roundUp(open.subList(0, (open.size() + 1) / 2)));
    }
  }

  /** Rounds pads up, except for those that would cost period, which it returns. */
  private List<Integer> roundUp(List<Integer> sites) {
    Solution before = solution;
    List<Integer> raised = new ArrayList<>(sites);
    raised.forEach(site -> confine(site, steps.ceiling(site, before.pads()[site]), most(site)));
    List<Integer> costly = new ArrayList<>();
    while (!raised.isEmpty() && (!solve() || isSlower(solution, before))) {
      List<Integer> blamed =
          isSlower(solution, before)
              ? raised.stream().filter(this::costsPeriod).toList()
              : List.of();
      blamed = blamed.isEmpty() ? List.copyOf(raised) : blamed;
      blamed.forEach(site -> confine(site, least(site), most(site)));
      raised.removeAll(blamed);
      costly.addAll(blamed);
      solution = before;
    }
    raised.forEach(site -> least.put(site, steps.ceiling(site, before.pads()[site])));
    return costly;
  }

  /** Rounds pads down together or, if that costs period, half at a time. */
  private boolean roundDown(List<Integer> sites) {
    List<Integer> open = sites.stream().filter(this::isOpen).toList();
    if (open.size() <= 1 || program.work() >= EFFORT) {
      return open.size() != 1 || branch(open.get(0));
    }
    Solution before = solution;
    open.forEach(site -> confine(site, least(site), steps.floor(site, before.pads()[site])));
    if (solve() && !isSlower(solution, before)) {
      open.forEach(site -> most.put(site, steps.floor(site, before.pads()[site])));
      return true;
    }
    open.forEach(site -> confine(site, least(site), most(site)));
    solution = before;
    return roundDown(open.subList(0, open.size() / 2))
        && roundDown(open.subList(open.size() / 2, open.size()));
  }

  /** Rounds one pad down, or up if that is better, and returns false if neither works. */
  private boolean branch(int site) {
    Solution before = solution;
    double floor = steps.floor(site, before.pads()[site]);
    double ceiling = steps.ceiling(site, before.pads()[site]);
    confine(site, least(site), floor);
    Optional<Solution> down = program.solve(target);
    if (down.isEmpty() || isSlower(down.get(), before)) {
      confine(site, ceiling, most(site));
      if (solve() && (down.isEmpty() || !isSlower(solution, down.get()))) {
        least.put(site, ceiling);
        return true;
      }
      confine(site, least(site), floor);
    }
    most.put(site, floor);
    down.ifPresent(better -> solution = better);
    return down.isPresent();
  }

  private boolean solve() {
    Optional<Solution> found = program.solve(target);
    found.ifPresent(next -> solution = next);
    return found.isPresent();
  }

  /** The sites whose pads cannot be built, those that nearly can first. */
  private List<Integer> open() {
    double[] pads = solution.pads();
    return IntStream.range(0, pads.length)
        .filter(this::isOpen)
        .boxed()
        .sorted(Comparator.comparingDouble(site -> steps.ceiling(site, pads[site]) - pads[site]))
        .toList();
  }

  private boolean isOpen(int site) {
    double pad = solution.pads()[site];
    return pad > 0 && pad - steps.floor(site, pad) > steps.buffers.tolerance();
  }

  private boolean costsPeriod(int site) {
    return program.marginalCost(site) > Math.sqrt(LeastPadding.PERIOD_PRICE);
  }

  private boolean isSlower(Solution one, Solution other) {
    return one.period() > other.period() + graph.tolerance(target);
  }

  private double least(int site) {
    return least.getOrDefault(site, 0.0);
  }

  private double most(int site) {
    return most.getOrDefault(site, NO_LIMIT);
  }

  private void confine(int site, double from, double to) {
    program.limit(site, from, Math.max(from, to));
  }

  private void prune(double[] pads) {
    checksLeft = EFFORT / (graph.edges.edgeCount() + CHECK_OVERHEAD);
    for (int site = 0; site < pads.length; site++) {
      while (pads[site] > 0) {
        double less = steps.floor(site, pads[site] - 2 * steps.buffers.tolerance());
        if (!change(pads, IntList.of(site), less)) {
          break;
        }
      }
    }
  }

  /** A shared chain is slower, so a group that cannot afford that is halved. */
  private List<BufferSites.Pad> share(double[] pads) {
    checksLeft = EFFORT / (graph.edges.edgeCount() + CHECK_OVERHEAD);
    Map<List<Object>, BufferSites.Pad> alike = new LinkedHashMap<>();
    for (BufferSites.Pad pad : steps.separately(pads)) {
      int site = pad.sites().getInt(0);
      alike
          .computeIfAbsent(
              List.of(graph.sites.net(site), pad.chain()),
              key -> new BufferSites.Pad(pad.chain(), new IntArrayList()))
          .sites()
          .add(site);
    }
    List<BufferSites.Pad> shared = new ArrayList<>();
    for (BufferSites.Pad all : alike.values()) {
      IntList left = all.sites();
      while (!left.isEmpty()) {
        IntList group = left.subList(0, Math.min(MOST_SHARERS, left.size()));
        while (group.size() > 1 && !change(pads, group, steps.sharedDelay(all.chain(), group))) {
          group = group.subList(0, group.size() / 2);
        }
        shared.add(new BufferSites.Pad(all.chain(), new IntArrayList(group)));
        left = new IntArrayList(left.subList(group.size(), left.size()));
      }
    }
    return shared;
  }

  /** Gives sites another pad if the period then still works, and says whether it did. */
  private boolean change(double[] pads, IntList sites, double pad) {
    if (checksLeft-- <= 0) {
      return false;
    }
    double[] changed = pads.clone();
    sites.forEach((int site) -> changed[site] = pad);
    boolean works = graph.works(solution.period(), changed);
    if (works) {
      sites.forEach((int site) -> pads[site] = pad);
    }
    return works;
  }
}
