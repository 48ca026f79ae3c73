package org.skewlab.synthesis;

/** Which of a method's ways to use. Each falls back on the baseline where that is better. */
enum Solver {
  /** Heuristics and bounds, and then the exact model if a gap is left. */
  BEST,
  /** The conventional flow that the paper compares itself with. */
  BASELINE,
  HEURISTIC,
  /** The exact model, with no heuristic before it. */
  EXACT;

  static final String MEANING =
      "baseline: the conventional flow. heuristic, exact: that one only. best: heuristics, bounds"
          + " and then the exact model.";

  static final String EFFORT =
      "How long to search, in counted work, so that the machine's speed changes no result. A unit"
          + " takes up to a few seconds.";

  static final String USUAL_EFFORT = "10";

  boolean usesHeuristic() {
    return this == BEST || this == HEURISTIC;
  }

  boolean usesModel() {
    return this == BEST || this == EXACT;
  }
}
