package org.skewlab.jobs.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.util.List;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.parquet.conf.HadoopParquetConfiguration;
import org.apache.parquet.conf.ParquetConfiguration;
import org.skewlab.input.InputException;
import org.skewlab.jobs.trial.Digest;
import org.skewlab.jobs.trial.FileRef;
import org.skewlab.jobs.trial.TrialRow;

/**
 * A folder of results. {@code docs/tables.md} describes the layout.
 *
 * <p>No file is ever changed. Each is written under a name that readers ignore and then moved to a
 * name that is new. The move need not be atomic: an object store copies, and shows the copy only
 * once it is whole. Nothing moves a folder.
 */
public final class Store {
  /** The format that this code writes. */
  public static final int FORMAT = 1;

  private static final String FORMAT_FILE = "store.json";
  private static final Pattern FORMAT_NUMBER = Pattern.compile("\"format\"\\s*:\\s*(\\d{1,9})");

  private final FileSystem system;
  private final Path root;
  private final ParquetConfiguration parquetSettings;

  private Store(String location, Configuration hadoop) throws IOException {
    Path path =
        FileRef.isUri(location)
            ? new Path(location)
            : new Path(new File(location).getAbsoluteFile().toURI());
    system =
        "file".equals(path.toUri().getScheme())
            ? new PlainLocalFileSystem(hadoop)
            : path.getFileSystem(hadoop);
    root = system.makeQualified(path);
    Configuration settings = new Configuration(false);
    settings.setBoolean("parquet.avro.write-old-list-structure", false);
    settings.setBoolean("parquet.hadoop.vectored.io.enabled", false);
    parquetSettings = new HadoopParquetConfiguration(settings);
  }

  /** The store at a local path or a URI, which need not exist yet. Nothing is read. */
  public static Store at(String location, Configuration hadoop) {
    try {
      return new Store(location, hadoop);
    } catch (IOException e) {
      throw InputException.cannot("open the store", location, e);
    } catch (IllegalArgumentException e) {
      throw new InputException("cannot open the store " + location + ": " + e.getMessage());
    }
  }

  /** A store that must exist, in a format that this code reads. */
  public static Store existing(String location, Configuration hadoop) {
    Store store = at(location, hadoop);
    if (!store.exists()) {
      throw new InputException(
          "there is no store at " + store + "; run a sweep first, or name one with --store");
    }
    return store;
  }

  /** Whether there is a store here. One of a newer format is an error. */
  public boolean exists() {
    try (InputStream in = system.open(path(FORMAT_FILE))) {
      Matcher format = FORMAT_NUMBER.matcher(new String(in.readNBytes(4096), UTF_8));
      if (!format.find()) {
        throw new InputException(
            this + "/" + FORMAT_FILE + " states no format; is this a Skewlab store?");
      }
      if (Integer.parseInt(format.group(1)) > FORMAT) {
        throw new InputException(
            this
                + " has format "
                + format.group(1)
                + ", but this Skewlab reads up to format "
                + FORMAT
                + "; upgrade Skewlab");
      }
      return true;
    } catch (FileNotFoundException e) {
      return false;
    } catch (IOException e) {
      throw InputException.cannot("read the store", this, e);
    }
  }

  /** Makes the store, unless it exists. */
  public void create() {
    if (exists()) {
      return;
    }
    try {
      Path staged = staged();
      try (OutputStream out = system.create(staged, false)) {
        out.write(("{\"format\": " + FORMAT + "}\n").getBytes(UTF_8));
      }
      // Another run may have made the store meanwhile, which is as good.
      if (!system.rename(staged, path(FORMAT_FILE))) {
        system.delete(staged, false);
      }
    } catch (IOException e) {
      throw InputException.cannot("create the store", this, e);
    }
  }

  /** The location, in full, for executors. */
  public String uri() {
    return root.toString();
  }

  public boolean isLocal() {
    return system instanceof PlainLocalFileSystem;
  }

  public RunLog runs() {
    return new RunLog(this);
  }

  /** The journal of one attempt at a run. */
  public Journal journal(String run, String attempt) {
    return new Journal(this, new Path(journals(run), attempt));
  }

  /** The journals of all attempts at a run that have not been cleared away. */
  public List<Journal> journalsOf(String run) {
    return list(journals(run)).stream().map(folder -> new Journal(this, folder.getPath())).toList();
  }

  /** The URI of one of {@link RunRecord#files}. */
  public String trialFileUri(String name) {
    return trialFile(name).toString();
  }

  /** The rows of one of {@link RunRecord#files}. The stream must be closed. */
  public Stream<TrialRow> rows(String name) {
    try {
      return ParquetTable.TRIALS.read(this, trialFile(name));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The committed rows of a run. The stream must be closed. */
  public Stream<TrialRow> rows(RunRecord run) {
    return run.files().stream().flatMap(this::rows);
  }

  /** Removes a finished run's journals, and the files of its that it no longer names. */
  public void tidy(RunRecord run) {
    try {
      for (FileStatus file : list(path("trials"))) {
        String name = file.getPath().getName();
        if (name.startsWith(key(run.run()) + ".") && !run.files().contains(name)) {
          system.delete(file.getPath(), false);
        }
      }
      system.delete(journals(run.run()), true);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** A run's name made safe and unique for any file system, also one that ignores case. */
  static String key(String run) {
    String safe = run.replaceAll("[^A-Za-z0-9-]+", "-").replaceAll("^-", "x-");
    return safe.substring(0, Math.min(60, safe.length()))
        + "-"
        + Digest.of(List.of(run)).substring(0, 8);
  }

  static String unique() {
    return UUID.randomUUID().toString().replace("-", "").substring(16);
  }

  FileSystem fileSystem() {
    return system;
  }

  ParquetConfiguration parquetSettings() {
    return parquetSettings;
  }

  Path path(String name) {
    return new Path(root, name);
  }

  Path trialFile(String name) {
    return new Path(path("trials"), name);
  }

  /** A new name that no reader looks at. */
  Path staged() {
    return path("_journal/" + unique() + ".partial");
  }

  void move(Path from, Path to) throws IOException {
    if (!system.mkdirs(to.getParent()) || !system.rename(from, to)) {
      throw new IOException("cannot move " + from + " to " + to);
    }
  }

  /** Copies a file into a local folder, and returns false if it has gone. */
  boolean copy(Path file, java.nio.file.Path target) {
    try (InputStream in = system.open(file)) {
      Files.copy(in, target);
      return true;
    } catch (FileNotFoundException e) {
      return false;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** A folder's entries; none if it does not exist. */
  List<FileStatus> list(Path folder) {
    try {
      return List.of(system.listStatus(folder));
    } catch (FileNotFoundException e) {
      return List.of();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private Path journals(String run) {
    return path("_journal/" + key(run));
  }

  @Override
  public String toString() {
    return isLocal() ? root.toUri().getPath() : uri();
  }
}
