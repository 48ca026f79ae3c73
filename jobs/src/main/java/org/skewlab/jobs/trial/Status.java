package org.skewlab.jobs.trial;

import java.util.Locale;

/** How a trial ended, from best to worst. */
public enum Status {
  OK,
  INFEASIBLE,
  TIMEOUT,
  INVALID,
  ERROR;

  /** Whether the trial answered its question. Only answers are reused. */
  public boolean isAnswer() {
    return this == OK || this == INFEASIBLE;
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
