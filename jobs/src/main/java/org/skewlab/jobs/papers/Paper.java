package org.skewlab.jobs.papers;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** One paper, the sweep that repeats its experiments, and the figures that are compared. */
public final class Paper {
  /** Whether the inputs and the models are the paper's. */
  enum Comparability {
    YES,
    ROUGHLY,
    NO;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /**
   * Who wrote it, and what stands for it here.
   *
   * @param method Markdown that names the method
   */
  record Reference(String authors, String title, String method) {}

  /**
   * The trials behind one column of ours.
   *
   * @param label Markdown that names their setting
   * @param condition SQL that picks them
   */
  record Choice(String label, String condition) {}

  /**
   * What is compared.
   *
   * @param best absent where the paper's algorithm is the best that the method has
   * @param figures the headline first
   */
  record Table(Choice algorithm, Optional<Choice> best, List<Figure> figures) {}

  final Reference reference;
  final Table table;
  final Comparability comparable;
  final String note;
  private final String name;
  private final Path config;

  Paper(
      String name,
      Path config,
      Reference reference,
      Table table,
      Comparability comparable,
      String note) {
    this.name = name;
    this.config = config;
    this.reference = reference;
    this.table = table;
    this.comparable = comparable;
    this.note = note;
  }

  /** That of its sweep file, without the extension. */
  public String name() {
    return name;
  }

  public Path config() {
    return config;
  }
}
