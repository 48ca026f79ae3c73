package org.skewlab.jobs.sweep;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.FileSystems;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.PathMatcher;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.skewlab.format.CircuitFormat;
import org.skewlab.input.InputException;
import org.skewlab.input.SourceText;
import org.skewlab.input.Spelling;
import org.skewlab.jobs.trial.FileRef;

/** Finds and reads input files, which are local paths or URIs of Hadoop file systems. */
public final class InputFiles implements FileRef.Source {
  private final Configuration hadoop;

  public InputFiles(Configuration hadoop) {
    this.hadoop = hadoop;
  }

  @Override
  public byte[] read(FileRef file) {
    return file.verified(bytes(file.location(), CircuitFormat.SIZE_LIMIT));
  }

  /** Records a file's present content, or why it cannot be read. */
  public FileRef pin(String location) {
    String name = location.substring(location.lastIndexOf('/') + 1);
    try {
      return FileRef.of(name, absolute(location), bytes(location, CircuitFormat.SIZE_LIMIT));
    } catch (InputException e) {
      return new FileRef(name, absolute(location), 0, null, e.getMessage());
    }
  }

  public byte[] bytes(String location, int limit) {
    String plain = plain(location);
    if (!FileRef.isUri(plain)) {
      return SourceText.bytesOf(Path.of(plain), limit);
    }
    org.apache.hadoop.fs.Path path = new org.apache.hadoop.fs.Path(plain);
    try {
      FileSystem system = path.getFileSystem(hadoop);
      SourceText.checkSize(location, system.getFileStatus(path).getLen(), limit);
      try (InputStream in = system.open(path)) {
        return in.readNBytes(limit);
      }
    } catch (IOException e) {
      throw InputException.cannot("read", location, e);
    }
  }

  String absolute(String location) {
    String plain = plain(location);
    return FileRef.isUri(plain) ? plain : Path.of(plain).toAbsolutePath().normalize().toString();
  }

  /** A path as written in a sweep file, made absolute. */
  String resolve(String sweepFile, String path) {
    String plain = plain(path);
    if (FileRef.isUri(plain)) {
      return plain;
    }
    if (plain.startsWith("~/")) {
      return System.getProperty("user.home") + plain.substring(1);
    }
    String base = absolute(sweepFile);
    return FileRef.isUri(base)
        ? new org.apache.hadoop.fs.Path(new org.apache.hadoop.fs.Path(base).getParent(), plain)
            .toString()
        : absolute(Path.of(base).resolveSibling(plain).toString());
  }

  boolean exists(String location) {
    if (!FileRef.isUri(location)) {
      return Files.exists(Path.of(location));
    }
    org.apache.hadoop.fs.Path path = new org.apache.hadoop.fs.Path(location);
    try {
      return path.getFileSystem(hadoop).exists(path);
    } catch (IOException e) {
      throw InputException.cannot("reach", location, e);
    }
  }

  /** The location, if a file is there. */
  String require(String location) {
    if (!FileRef.isUri(location) && Files.isDirectory(Path.of(location))) {
      throw new InputException(location + " is a folder; add /* for the files in it");
    }
    if (exists(location)) {
      return location;
    }
    int slash = location.lastIndexOf('/') + 1;
    List<String> siblings =
        glob(location, "*").stream()
            .map(file -> file.substring(file.lastIndexOf('/') + 1))
            .toList();
    throw new InputException(
        "there is no file "
            + location
            + "; "
            + Spelling.closest(location.substring(slash), siblings)
                .map(name -> "did you mean " + InputException.quote(name) + "?")
                .orElse("paths are relative to the sweep file"));
  }

  /** The files that a pattern in a sweep file matches, in order. */
  List<String> glob(String sweepFile, String pattern) {
    // Only what was written is a pattern; the sweep file's own folder may have any name.
    Matcher split = Pattern.compile("((?:[^*?\\[{]*/)?)(.*)", Pattern.DOTALL).matcher(pattern);
    String folder =
        resolve(sweepFile, split.matches() && !split.group(1).isEmpty() ? split.group(1) : ".");
    String rest = split.group(2);
    try {
      if (FileRef.isUri(folder)) {
        org.apache.hadoop.fs.Path path = new org.apache.hadoop.fs.Path(folder, rest);
        FileStatus[] found = path.getFileSystem(hadoop).globStatus(path);
        return found == null
            ? List.of()
            : Arrays.stream(found)
                .filter(FileStatus::isFile)
                .map(file -> file.getPath().toString())
                .sorted()
                .toList();
      }
      return localGlob(Path.of(folder), rest);
    } catch (PatternSyntaxException e) {
      throw new InputException(
          InputException.quote(pattern) + " is not a valid glob: " + e.getDescription());
    } catch (UncheckedIOException e) {
      throw InputException.cannot("list", folder, Objects.requireNonNull(e.getCause()));
    } catch (IOException e) {
      throw InputException.cannot("list", folder, e);
    }
  }

  private static List<String> localGlob(Path folder, String pattern) throws IOException {
    if (!Files.isDirectory(folder)) {
      return List.of();
    }
    PathMatcher matcher =
        FileSystems.getDefault().getPathMatcher("glob:" + pattern.replace("**/", "{**/,}"));
    int depth = pattern.contains("**") ? Integer.MAX_VALUE : pattern.split("/", -1).length;
    try (Stream<Path> files = Files.walk(folder, depth, FileVisitOption.FOLLOW_LINKS)) {
      return files
          .filter(
              file ->
                  !Files.isDirectory(file)
                      && !file.getFileName().toString().startsWith(".")
                      && matcher.matches(folder.relativize(file)))
          .map(Path::toString)
          .sorted()
          .toList();
    }
  }

  /** A {@code file:} URI is a local path, which executors get from the driver like any other. */
  private static String plain(String location) {
    return location.startsWith("file:")
        ? new org.apache.hadoop.fs.Path(location).toUri().getPath()
        : location;
  }
}
