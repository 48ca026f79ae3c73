package org.skewlab.jobs.cli;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Standard output that remembers why a write failed, which a {@code PrintWriter} would swallow. */
final class StandardOutput extends FileOutputStream {
  private @Nullable String failure;

  StandardOutput() {
    super(FileDescriptor.out);
  }

  @Override
  public void write(byte[] bytes, int offset, int length) throws IOException {
    try {
      super.write(bytes, offset, length);
    } catch (IOException e) {
      failure = String.valueOf(e.getMessage());
      throw e;
    }
  }

  /** Why output was lost, unless it is only that a reader such as {@code head} had enough. */
  Optional<String> loss() {
    return Optional.ofNullable(failure).filter(reason -> !reason.contains("Broken pipe"));
  }
}
