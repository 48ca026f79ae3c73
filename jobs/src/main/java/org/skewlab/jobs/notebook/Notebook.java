package org.skewlab.jobs.notebook;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import org.skewlab.input.SourceText;
import org.skewlab.jobs.sql.SqlSession;
import org.skewlab.jobs.store.RunRecord;

/** A notebook that has been read; {@code docs/notebooks.md} describes the file. */
public final class Notebook {
  /** What a notebook is exported as. */
  public enum Format {
    HTML,
    IPYNB;

    /** The format that a file's extension asks for. */
    public static Format of(Path file) {
      return file.toString().toLowerCase(Locale.ROOT).endsWith(".ipynb") ? IPYNB : HTML;
    }
  }

  private static final int SIZE_LIMIT = 1 << 20;

  private final String file;
  private final String title;
  private final List<Cell> cells;

  Notebook(String file, String title, List<Cell> cells) {
    this.file = file;
    this.title = title;
    this.cells = cells;
  }

  /** Reads a file, and finds all the faults that take no store to find. */
  public static Notebook read(Path file, Consumer<String> warnings) {
    byte[] bytes = SourceText.bytesOf(file, SIZE_LIMIT);
    return new NotebookReader(
            SourceText.decode(file.toString(), bytes, SIZE_LIMIT, warnings), warnings)
        .read();
  }

  /**
   * Runs the cells, with {@code :run} standing for this run's name, and returns the file's text.
   */
  public String export(SqlSession session, RunRecord run, Format format) {
    String subtitle =
        String.format(
            Locale.ROOT,
            "Run %s, of %,d trial%s%s",
            run.run(),
            run.trials(),
            run.trials() == 1 ? "" : "s",
            run.isFinished() ? "" : ", which is not finished");
    return session.answer(
        () -> {
          Export export =
              format == Format.HTML
                  ? new HtmlExport(title, subtitle)
                  : new JupyterExport(title, subtitle);
          new Evaluation(file, session, run.run(), export).run(cells);
          return export.text();
        });
  }
}
