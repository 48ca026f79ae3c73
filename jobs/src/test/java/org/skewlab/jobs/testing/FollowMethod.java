package org.skewlab.jobs.testing;

import java.util.Set;
import org.skewlab.design.Design;
import org.skewlab.method.Budget;
import org.skewlab.method.Method;
import org.skewlab.method.Result;

/** A method that needs a schedule, and returns the design as it is. */
public final class FollowMethod implements Method<FollowMethod.Parameters> {
  /** It has none. */
  public record Parameters() {}

  @Override
  public String name() {
    return "follow";
  }

  @Override
  public String summary() {
    return "Needs a schedule.";
  }

  @Override
  public Class<Parameters> parameters() {
    return Parameters.class;
  }

  @Override
  public Set<Part> needs() {
    return Set.of(Part.SCHEDULE);
  }

  @Override
  public Result run(Design design, Parameters parameters, Budget budget) {
    return Result.solved(design);
  }
}
