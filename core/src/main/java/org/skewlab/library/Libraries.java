package org.skewlab.library;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.skewlab.input.InputException;

/**
 * The cell libraries of a design, sorted into corners: libraries with the same operating conditions
 * and different cells make one. Immutable and thread-safe, so one instance serves any number of
 * designs.
 */
public final class Libraries {

  /** A cell's outline in µm. */
  public record Size(double width, double height) {}

  private final List<Corner> corners;
  private final Map<String, Size> sizes = new HashMap<>();
  private final Header first;

  private Libraries(List<Library> files) {
    List<Corner> found = new ArrayList<>();
    for (Library file : files) {
      file.sizes.forEach(sizes::putIfAbsent);
      for (Corner part : file.parts) {
        found.stream()
            .filter(
                corner ->
                    corner.conditions().equals(part.conditions()) && !corner.sharesCellWith(part))
            .findFirst()
            .ifPresentOrElse(corner -> corner.absorb(part), () -> found.add(new Corner(part)));
      }
    }
    if (found.isEmpty()) {
      throw new InputException(
          "libraries holds no Liberty file; add one, or one of "
              + String.join(", ", Library.builtInNames()));
    }
    first = found.get(0).header();
    corners = completed(found);
  }

  /** Cells that are given under only one set of conditions serve in every corner. */
  private static List<Corner> completed(List<Corner> parts) {
    List<Corner> corners = new ArrayList<>();
    List<Corner> common = new ArrayList<>();
    for (Corner part : parts) {
      boolean repeated =
          parts.stream().anyMatch(other -> !other.equals(part) && other.sharesCellWith(part));
      (repeated ? corners : common).add(part);
    }
    if (corners.isEmpty()) {
      corners.add(common.remove(0));
    }
    corners.forEach(corner -> common.forEach(corner::absorb));
    return List.copyOf(corners);
  }

  public static Libraries of(List<Library> files) {
    return new Libraries(files);
  }

  /** The corners in the order of their first files. Area and power come from the first. */
  public List<Corner> corners() {
    return corners;
  }

  /** The buffers that every corner lets a tool pick, as the first has them, in its order. */
  public List<Cell> buffers() {
    return pickable(Cell::isBuffer);
  }

  /** Likewise the inverters. */
  public List<Cell> inverters() {
    return pickable(Cell::isInverter);
  }

  private List<Cell> pickable(Predicate<Cell> wanted) {
    return corners.get(0).cells().stream()
        .filter(wanted)
        .filter(
            cell ->
                corners.stream()
                    .allMatch(
                        corner ->
                            corner.usable(cell.name()).filter(Cell::isGeneralPurpose).isPresent()))
        .toList();
  }

  /** A cell's size, if a LEF file gives it. */
  public Optional<Size> size(String cell) {
    return Optional.ofNullable(sizes.get(cell));
  }

  /** The first library's time unit in ns, which SDC files use unless they name their own. */
  public double timeUnit() {
    return first.nanoseconds;
  }

  /** Likewise its capacitance unit, in pF. */
  public double capacitanceUnit() {
    return first.picofarads;
  }
}
