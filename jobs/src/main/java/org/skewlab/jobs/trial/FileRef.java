package org.skewlab.jobs.trial;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;
import org.skewlab.input.InputException;

/**
 * An input file, pinned to the content that it had when a run was planned.
 *
 * @param name what messages call it
 * @param location an absolute local path, or a Hadoop URI
 * @param sha256 null if the file could not be read
 * @param problem why it could not be read
 */
public record FileRef(
    String name, String location, long size, @Nullable String sha256, @Nullable String problem)
    implements Serializable {
  /** Supplies files' content. */
  public interface Source {
    byte[] read(FileRef file);
  }

  public static FileRef of(String name, String location, byte[] content) {
    return new FileRef(name, location, content.length, Digest.of(content), null);
  }

  /** Whether a location names a Hadoop file system rather than a local path. */
  public static boolean isUri(String location) {
    return location.matches("[A-Za-z][A-Za-z0-9+.-]+:/.*");
  }

  /** What stands for this file in a trial's identity. */
  public String identity() {
    return sha256 != null ? sha256 : location;
  }

  /** The content, provided that it is still what was planned. */
  public byte[] verified(byte[] content) {
    if (!Digest.of(content).equals(sha256)) {
      throw new InputException(
          location, 0, "the file has changed since the run was planned; run the sweep again");
    }
    return content;
  }
}
