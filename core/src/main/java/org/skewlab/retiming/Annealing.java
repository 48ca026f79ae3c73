package org.skewlab.retiming;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;

/**
 * Simulated annealing over cone relocations, through circuits that all meet the period. A move that
 * causes a conflict may be followed at once by others that break it, and they stand or fall
 * together.
 */
final class Annealing {
  private static final double LAST_TEMPERATURE = 0.12;
  private static final int MOST_REPAIRS = 2;
  private static final int[] CONE_LIMITS = {8, 16, 32, 64, 256};

  /** What drawing a move costs, in the units of {@link Timing#work}. */
  private static final int WORK_OF_A_DRAW = 8;

  private static final int DRAWS_AT_A_TEMPERATURE = 256;

  private final Problem problem;
  private final Timing timing;
  private final Retiming retiming;
  private final RetimingGraph graph;
  private final SplittableRandom random;
  private final IntArrayList cone = new IntArrayList();

  Annealing(Problem problem, Timing timing, SplittableRandom random) {
    this.problem = problem;
    this.timing = timing;
    this.random = random;
    retiming = timing.retiming;
    graph = problem.graph();
  }

  /** Cools from a temperature, in registers, until the work is done or the goal is met. */
  void run(double firstTemperature, long work, int goal) {
    long start = timing.work();
    long draws = 0;
    for (double done = 0;
        done < 1;
        done = (timing.work() - start + WORK_OF_A_DRAW * draws) / (double) work) {
      problem.budget().checkDeadline();
      double temperature = firstTemperature + (LAST_TEMPERATURE - firstTemperature) * done;
      for (int i = 0; i < DRAWS_AT_A_TEMPERATURE; i++, draws++) {
        if (retiming.registers() <= goal) {
          return;
        }
        step(temperature);
      }
    }
  }

  private void step(double temperature) {
    int direction = random.nextBoolean() ? Retiming.FORWARD : Retiming.BACKWARD;
    int holder = retiming.holders.getInt(random.nextInt(retiming.holders.size()));
    cone.clear();
    if (direction == Retiming.BACKWARD) {
      cone.add(upstream(holder));
    } else {
      seedForward(holder);
    }
    int limit = CONE_LIMITS[random.nextInt(CONE_LIMITS.length)];
    if (!retiming.growCone(cone, direction, problem.ceiling(), limit)) {
      return;
    }
    int cost = retiming.cost(cone, node -> direction);
    int allowed = (int) (-temperature * StrictMath.log(1 - random.nextDouble()));
    if (cost > allowed) {
      return;
    }
    int most = retiming.registers() + allowed;
    timing.shift(cone, node -> direction);
    if (repair(most, limit)) {
      timing.commit();
    } else {
      timing.undo();
    }
  }

  private boolean repair(int mostRegisters, int limit) {
    Optional<Conflict> conflict = timing.conflict();
    for (int repairs = 0; conflict.isPresent() && repairs < MOST_REPAIRS; repairs++) {
      List<ConeMove> moves = ConeMove.breaking(conflict.get(), retiming, problem.ceiling(), limit);
      moves.removeIf(move -> retiming.registers() + move.cost() > mostRegisters || reverts(move));
      if (moves.isEmpty()) {
        return false;
      }
      ConeMove move = moves.get(random.nextInt(moves.size()));
      timing.shift(move.cone(), move.steps());
      conflict = timing.conflict();
    }
    return conflict.isEmpty();
  }

  private boolean reverts(ConeMove move) {
    int base = move.cone().getInt(0);
    return retiming.lag[base] + move.direction() == timing.committedLag(base);
  }

  /** Either every reader of a chain's last register, or one gate a little way past any reader. */
  private void seedForward(int holder) {
    if (random.nextBoolean()) {
      cone.add(downstream(graph.head[anyOutEdge(holder)]));
      return;
    }
    for (int out = graph.firstOut[holder]; out < graph.firstOut[holder + 1]; out++) {
      if (retiming.depth[graph.outEdges[out]] == retiming.chain[holder]) {
        cone.add(graph.head[graph.outEdges[out]]);
      }
    }
  }

  private int downstream(int start) {
    int node = start;
    while (graph.firstOut[node] < graph.firstOut[node + 1] && random.nextInt(3) > 0) {
      int edge = anyOutEdge(node);
      if (retiming.depth[edge] > 0) {
        break;
      }
      node = graph.head[edge];
    }
    return node;
  }

  private int upstream(int start) {
    int node = start;
    while (graph.firstIn[node] < graph.firstIn[node + 1] && random.nextBoolean()) {
      int edge = random.nextInt(graph.firstIn[node], graph.firstIn[node + 1]);
      if (retiming.depth[edge] > 0) {
        break;
      }
      node = graph.tail[edge];
    }
    return node;
  }

  private int anyOutEdge(int node) {
    return graph.outEdges[random.nextInt(graph.firstOut[node], graph.firstOut[node + 1])];
  }
}
