package org.skewlab.synthesis;

import com.google.ortools.sat.CpModel;
import com.google.ortools.sat.IntVar;
import com.google.ortools.sat.LinearExpr;
import com.google.ortools.sat.LinearExprBuilder;
import com.google.ortools.sat.Literal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.skewlab.solver.ExactSearch;

/**
 * Ordered clocking of an acyclic graph, with no register named. Each value may be linked to the
 * next in its register, and has a rank in the clocking order; every link saves a register. That
 * removes the symmetry of {@link ClockOrderModel}, and its relaxation is the {@link ChainCover}.
 */
final class ChainOrderModel {
  private final CpModel model = ExactSearch.newModel();
  private final List<Map<Integer, Literal>> next = new ArrayList<>();
  private final IntVar[] rank;

  ChainOrderModel(Hazards hazards, ValuePairs canShare, int fewest, int most) {
    int count = hazards.lifetimes.count;
    rank = new IntVar[count];
    Arrays.setAll(rank, value -> model.newIntVar(0, most - 1, ""));
    List<List<Literal>> previous = new ArrayList<>();
    IntStream.range(0, count).forEach(value -> previous.add(new ArrayList<>()));
    LinearExprBuilder registers = LinearExpr.newBuilder().add(count);
    for (int value = 0; value < count; value++) {
      next.add(new TreeMap<>());
      for (int later = value + 1; later < count; later++) {
        if (canShare.holds(value, later)) {
          Literal link = link(hazards, value, later);
          previous.get(later).add(link);
          registers.addTerm(link, -1);
        }
      }
      model.addAtMostOne(next.get(value).values());
    }
    previous.forEach(model::addAtMostOne);
    for (int value = 0; value < count; value++) {
      for (int operand : hazards.tightOperands[value]) {
        model.addLessOrEqual(rank[operand], rank[value]);
        model
            .addLessThan(rank[operand], rank[value])
            .onlyEnforceIf(next.get(operand).getOrDefault(value, model.falseLiteral()).not());
      }
    }
    IntVar objective = model.newIntVar(fewest, most, "");
    model.addEquality(objective, registers);
    model.minimize(objective);
  }

  private Literal link(Hazards hazards, int value, int later) {
    Literal link = model.newBoolVar("");
    next.get(value).put(later, link);
    model.addEquality(rank[value], rank[later]).onlyEnforceIf(link);
    for (int reader : hazards.lastReaders[value]) {
      if (reader != later && hazards.lifetimes.handsOver(value, later)) {
        model.addLessThan(rank[reader], rank[value]).onlyEnforceIf(link);
      }
    }
    return link;
  }

  ExactSearch.Answer solve(ExactSearch search, boolean byCores) {
    return search.solve(model, byCores ? 0.2 : 0.1, tuning -> tuning.setOptimizeWithCore(byCores));
  }

  /** Each value's register, numbered from the first to tick. */
  int[] registers(ExactSearch.Answer answer) {
    int[] head = IntStream.range(0, rank.length).toArray();
    for (int value = 0; value < head.length; value++) {
      for (Map.Entry<Integer, Literal> link : next.get(value).entrySet()) {
        if (answer.holds(link.getValue())) {
          head[link.getKey()] = head[value];
        }
      }
    }
    List<Integer> order =
        Arrays.stream(head)
            .distinct()
            .boxed()
            .sorted(Comparator.comparingLong(first -> answer.value(rank[first])))
            .toList();
    return Arrays.stream(head).map(order::indexOf).toArray();
  }
}
