package org.skewlab.jobs.store;

import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.URI;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.fs.permission.FsPermission;

/**
 * Local files without Hadoop's checksum files, and without the {@code chmod} process that it starts
 * for every new file when its native library is absent. The user's umask applies.
 */
final class PlainLocalFileSystem extends RawLocalFileSystem {
  PlainLocalFileSystem(Configuration hadoop) throws IOException {
    initialize(URI.create("file:///"), hadoop);
  }

  @Override
  public void setPermission(Path path, FsPermission permission) {}

  /** Hadoop's own stream reports a full disk as an {@link Error}. */
  @Override
  protected OutputStream createOutputStreamWithMode(
      Path path, boolean append, FsPermission permission) throws IOException {
    return new FileOutputStream(pathToFile(path), append);
  }
}
