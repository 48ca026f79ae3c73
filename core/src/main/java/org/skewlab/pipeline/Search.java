package org.skewlab.pipeline;

import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.skewlab.design.Design;
import org.skewlab.method.Budget;

/** Chooses the registers to remove, and keeps what has been proven about the best choice. */
final class Search {
  /** How far the search goes. Each is at least as good as the one before. */
  enum Depth {
    RECOVERY,
    WITHOUT_PADS,
    WITH_PADS
  }

  /** Savings that differ by less than this share are the same. */
  private static final double GAP = 1e-5;

  private final Design design;
  private final Pipeline pipeline;
  private final double effortFactor;
  private final Budget budget;
  private final Map<Goal, Optional<BitSet>> recovered = new HashMap<>();
  private final Map<Goal, Optional<Choice>> unpadded = new HashMap<>();

  /** No choice saves more than this. */
  private double mostSaved;

  Search(Design design, Pipeline pipeline, double effortFactor, Budget budget) {
    this.design = design;
    this.pipeline = pipeline;
    this.effortFactor = effortFactor;
    this.budget = budget;
    mostSaved = pipeline.area(pipeline.all());
  }

  /** Empty if no choice is found that meets the goal. */
  Optional<Choice> choose(Depth depth, Goal goal) {
    mostSaved = pipeline.area(pipeline.all());
    if (pipeline.count() == 0) {
      return Choice.of(pipeline, new BitSet(), goal, depth == Depth.WITH_PADS, budget);
    }
    return switch (depth) {
      case RECOVERY ->
          recover(goal).flatMap(removed -> Choice.of(pipeline, removed, goal, false, budget));
      case WITHOUT_PADS -> unpadded.computeIfAbsent(goal, key -> withoutPads(key, true));
      case WITH_PADS -> withPads(goal);
    };
  }

  /** Whether the last search has shown that nothing saves more than this choice. */
  boolean proves(Choice choice) {
    return choice.saved() >= mostSaved - GAP * Math.max(1, Math.abs(mostSaved))
        || (pipeline.count() == 0 && pipeline instanceof GatePipeline);
  }

  private Optional<Choice> withoutPads(Goal goal, boolean last) {
    ConflictSearch search = new ConflictSearch(pipeline, goal, recover(goal), effort(), budget);
    Optional<Choice> best =
        search.run().flatMap(removed -> Choice.of(pipeline, removed, goal, false, budget));
    if (last && search.isExhausted() && pipeline instanceof GatePipeline) {
      best.ifPresent(choice -> mostSaved = choice.saved());
    }
    return best;
  }

  private Optional<Choice> withPads(Goal goal) {
    Optional<Choice> programmed = Optional.empty();
    if (pipeline instanceof GatePipeline gates) {
      Optional<ProgramSearch.Answer> answer = ProgramSearch.run(gates, goal, effort(), budget);
      answer.ifPresent(found -> mostSaved = Math.min(mostSaved, found.mostSaved()));
      programmed =
          answer.flatMap(found -> Choice.of(pipeline, found.removed(), goal, true, budget));
    }
    if (programmed.filter(this::proves).isPresent()) {
      return programmed;
    }
    Optional<Choice> best =
        Choice.better(unpadded.computeIfAbsent(goal, key -> withoutPads(key, false)), programmed);
    return programmed.isPresent() || best.filter(this::proves).isPresent()
        ? best
        : new PaddedDescent(pipeline, goal, best, effort(), budget).run();
  }

  private Optional<BitSet> recover(Goal goal) {
    return recovered.computeIfAbsent(goal, key -> Recovery.run(pipeline, key, budget));
  }

  private Effort effort() {
    return new Effort(design, effortFactor);
  }
}
