package org.skewlab.jobs.run;

/** A run stopped before it finished. The trials that it completed are safe in its journal. */
public final class RunFailure extends RuntimeException {
  private static final long serialVersionUID = 1;

  RunFailure(String message) {
    super(message);
  }

  RunFailure(String run, Throwable cause) {
    super(
        "run "
            + run
            + " stopped: "
            + rootMessage(cause)
            + ". Finished trials are kept, and the same command continues.",
        cause);
  }

  private static String rootMessage(Throwable failure) {
    Throwable root = failure;
    while (root.getCause() != null) {
      root = root.getCause();
    }
    return String.valueOf(root.getMessage() != null ? root.getMessage() : root)
        .lines()
        .findFirst()
        .orElse("");
  }
}
