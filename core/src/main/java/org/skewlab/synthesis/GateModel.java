package org.skewlab.synthesis;

import com.google.ortools.sat.CpModel;
import com.google.ortools.sat.IntVar;
import com.google.ortools.sat.LinearExpr;
import com.google.ortools.sat.LinearExprBuilder;
import com.google.ortools.sat.Literal;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.skewlab.solver.ExactSearch;

/**
 * The exact models of Huang, Cheng and Pan (2009), with the binding fixed or free.
 *
 * <p>Three symmetries are taken out. A leaf gets a kind of unit, and not a unit. Operations of one
 * kind in the same steps are counted, and not named. Of two full sibling subtrees, the one whose
 * first leaf ranks lower comes first.
 */
final class GateModel {
  /** Operations that are interchangeable, and whether each leaf runs one of them. */
  private record Job(int kind, BitSet steps, List<Integer> operations, List<Literal> at) {}

  final CpModel model = ExactSearch.newModel();
  final LinearExprBuilder cost = LinearExpr.newBuilder();
  final IntVar skew;

  private final UnitActivity activity;
  private final GateTree.Costs costs;
  private final GateTree shape;
  private final int leaves;
  private final List<List<Integer>> kinds;
  private final Literal[][] kindAt;
  private final List<Job> jobs = new ArrayList<>();
  private final Literal[][][] on;
  private final IntVar[][] wear;

  GateModel(UnitActivity activity, boolean free, GateTree.Costs costs, int mostSkew) {
    this.activity = activity;
    this.costs = costs;
    leaves = activity.active.length;
    shape = new GateTree(leaves, costs);
    on = new Literal[shape.on.length][][];
    wear = new IntVar[shape.on.length][];
    for (int level = on.length - 1; level >= 0; level--) {
      addGates(level);
    }
    Map<Object, List<Integer>> byKind = new LinkedHashMap<>();
    for (int unit = 0; unit < leaves; unit++) {
      Object key = free ? activity.alike[unit][0] : activity.active[unit];
      byKind.computeIfAbsent(key, first -> new ArrayList<>()).add(unit);
    }
    kinds = List.copyOf(byKind.values());
    kindAt = new Literal[leaves][];
    Arrays.setAll(kindAt, leaf -> ExactSearch.oneOf(model, kinds.size()));
    for (int kind = 0; kind < kinds.size(); kind++) {
      Literal[] places = column(kindAt, kind);
      model.addEquality(LinearExpr.sum(places), kinds.get(kind).size());
      if (free) {
        addJobs(kind);
      } else {
        jobs.add(
            new Job(kind, activity.active[kinds.get(kind).get(0)], List.of(), List.of(places)));
      }
    }
    IntStream.range(0, costs.steps()).forEach(this::addDemand);
    skew = model.newIntVar(0, Math.min(mostSkew, (long) on.length * costs.steps()), "");
    addSkew();
    breakMirrorSymmetry();
  }

  /** About how many literals the model would have. */
  static long size(UnitActivity activity, boolean free, int steps) {
    long leaves = activity.active.length;
    return leaves * (4L * steps + (free ? activity.unitOf.length / 2 : leaves));
  }

  private void addGates(int level) {
    int steps = costs.steps();
    on[level] = new Literal[shape.on[level].length][steps];
    wear[level] = new IntVar[on[level].length];
    for (int gate = 0; gate < on[level].length; gate++) {
      Literal[] own = on[level][gate];
      Arrays.setAll(own, step -> model.newBoolVar(""));
      wear[level][gate] = model.newIntVar(0, steps, "");
      model.addEquality(wear[level][gate], LinearExpr.sum(own));
      cost.addTerm(wear[level][gate], costs.gate());
      for (int step = 0; step < steps; step++) {
        // Round the cycle, an enable falls as often as it rises.
        Literal rises = model.newBoolVar("");
        model.addBoolOr(List.of(own[step], own[(step + 1) % steps].not(), rises));
        cost.addTerm(rises, 2 * costs.transition());
        if (level + 1 < on.length) {
          model.addImplication(own[step], on[level + 1][gate / 2][step]);
        }
      }
    }
  }

  private void addJobs(int kind) {
    Map<BitSet, List<Integer>> bySteps = new LinkedHashMap<>();
    for (int operation = 0; operation < activity.unitOf.length; operation++) {
      if (kinds.get(kind).contains(activity.unitOf[operation])) {
        bySteps
            .computeIfAbsent(activity.stepsOf.get(operation), first -> new ArrayList<>())
            .add(operation);
      }
    }
    bySteps.forEach(
        (steps, operations) -> {
          Literal[] at = new Literal[leaves];
          Arrays.setAll(at, leaf -> model.newBoolVar(""));
          IntStream.range(0, leaves)
              .forEach(leaf -> model.addImplication(at[leaf], kindAt[leaf][kind]));
          model.addEquality(LinearExpr.sum(at), operations.size());
          jobs.add(new Job(kind, steps, operations, List.of(at)));
        });
  }

  /** A leaf runs at most one job in a step, and is on if it does. */
  private void addDemand(int step) {
    List<Job> running = jobs.stream().filter(job -> job.steps().get(step)).toList();
    for (int leaf = 0; leaf < leaves; leaf++) {
      LinearExprBuilder working = LinearExpr.newBuilder();
      for (Job job : running) {
        working.add(job.at().get(leaf));
      }
      model.addLessOrEqual(working, on[0][leaf][step]);
    }
    long working = Arrays.stream(activity.active).filter(steps -> steps.get(step)).count();
    for (int level = 0; level < on.length; level++) {
      model.addGreaterOrEqual(
          LinearExpr.sum(column(on[level], step)), ((working - 1) >> level) + 1);
    }
  }

  private void addSkew() {
    IntVar least = model.newIntVar(0, (long) on.length * costs.steps(), "");
    for (int leaf = 0; leaf < leaves; leaf++) {
      LinearExprBuilder above = LinearExpr.newBuilder().addTerm(least, -1);
      for (int level = 0; level + 1 < on.length; level++) {
        above.add(wear[level][leaf >> level]);
      }
      model.addGreaterOrEqual(above, 0);
      model.addLessOrEqual(above, skew);
    }
  }

  private void breakMirrorSymmetry() {
    for (int width = 1; 2 * width <= leaves; width *= 2) {
      for (int first = 0; first + 2 * width <= leaves; first += 2 * width) {
        model.addLessOrEqual(rank(first), rank(first + width));
      }
    }
  }

  private LinearExprBuilder rank(int leaf) {
    LinearExprBuilder rank = LinearExpr.newBuilder().add(wear[0][leaf]);
    for (int kind = 0; kind < kinds.size(); kind++) {
      rank.addTerm(kindAt[leaf][kind], kind * (costs.steps() + 1L));
    }
    return rank;
  }

  GatePlan plan(ExactSearch.Answer answer) {
    List<Deque<Integer>> unplaced = kinds.stream().<Deque<Integer>>map(ArrayDeque::new).toList();
    int[] units =
        Arrays.stream(kindAt)
            .mapToInt(kind -> unplaced.get(answer.choice(kind)).remove())
            .toArray();
    int[] unitOf = activity.unitOf.clone();
    for (Job job : jobs) {
      int[] chosen =
          IntStream.range(0, leaves).filter(leaf -> answer.holds(job.at().get(leaf))).toArray();
      for (int i = 0; i < job.operations().size(); i++) {
        unitOf[job.operations().get(i)] = units[chosen[i]];
      }
    }
    GateTree tree = new GateTree(leaves, costs);
    for (int level = 0; level < on.length; level++) {
      for (int gate = 0; gate < on[level].length; gate++) {
        for (int step = 0; step < costs.steps(); step++) {
          tree.on[level][gate].set(step, answer.holds(on[level][gate][step]));
        }
      }
    }
    return new GatePlan(unitOf, units, tree);
  }

  private static Literal[] column(Literal[][] table, int column) {
    return Arrays.stream(table).map(row -> row[column]).toArray(Literal[]::new);
  }
}
