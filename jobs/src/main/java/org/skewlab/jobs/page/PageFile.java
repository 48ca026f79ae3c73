package org.skewlab.jobs.page;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.skewlab.input.InputException;
import org.skewlab.jobs.store.ExportFile;
import org.skewlab.jobs.store.Store;

/** Where a page goes. It takes the place of an earlier one, but not of a user's own file. */
public final class PageFile {
  /** Near the start of a file, this says that it was generated, and so may be replaced. */
  public static final String MARK = "skewlab-report";

  private static final int MARK_WITHIN = 1024;

  private final ExportFile file;

  private PageFile(ExportFile file) {
    this.file = file;
  }

  /**
   * A file that can be written without loss.
   *
   * @param chosen whether the user named it, which allows any HTML file to be replaced
   */
  public static PageFile at(Path path, boolean chosen, Store store) {
    ExportFile file = ExportFile.at(path, store);
    boolean replaceable = chosen && path.toString().matches("(?is).*\\.html?");
    if (Files.isRegularFile(path) && !replaceable && !isEmptyOrGenerated(path)) {
      throw new InputException(
          path + " exists and is not a report; remove it, or name another file with --output");
    }
    return new PageFile(file);
  }

  public void write(String text) {
    file.write(partial -> Files.write(partial, text.getBytes(UTF_8)));
  }

  private static boolean isEmptyOrGenerated(Path path) {
    try (InputStream in = Files.newInputStream(path)) {
      String start = new String(in.readNBytes(MARK_WITHIN), ISO_8859_1);
      return start.isEmpty() || start.matches("(?s)[<{].*\"" + MARK + "\".*");
    } catch (IOException e) {
      throw InputException.cannot("replace", path, e);
    }
  }
}
