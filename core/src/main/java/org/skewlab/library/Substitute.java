package org.skewlab.library;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * A cell that can take another's place.
 *
 * @param pins for each pin of the other cell, the pin of this one that takes its net
 * @param aligned this cell in each corner, with its pins numbered as the other's are
 */
public record Substitute(Cell cell, List<Integer> pins, List<Cell> aligned) {
  public Substitute {
    pins = List.copyOf(pins);
    aligned = List.copyOf(aligned);
  }

  /**
   * The cell itself, and then every other gate or flip-flop that behaves like it, whatever the
   * names and the order of their pins. Cells that tools may not pick, or that a corner lacks, are
   * left out. Nothing replaces a pad, a cell between power domains, or one marked dont_touch.
   */
  public static List<Substitute> of(Cell original, Libraries libraries) {
    List<Substitute> found = new ArrayList<>();
    int[] same = IntStream.range(0, original.pins().size()).toArray();
    inAllCorners(original, same, libraries).ifPresent(found::add);
    for (Cell other : libraries.corners().get(0).cells()) {
      if (original.replaceable && !other.name().equals(original.name())) {
        PinMatching.of(original, other)
            .flatMap(pins -> inAllCorners(other, pins, libraries))
            .filter(each -> each.aligned.stream().allMatch(Cell::isGeneralPurpose))
            .ifPresent(found::add);
      }
    }
    return found;
  }

  private static Optional<Substitute> inAllCorners(Cell cell, int[] pins, Libraries libraries) {
    List<Cell> aligned = new ArrayList<>();
    for (Corner corner : libraries.corners()) {
      Optional<Cell> twin = corner.usable(cell.name()).filter(cell::hasPinsOf);
      if (twin.isEmpty()) {
        return Optional.empty();
      }
      aligned.add(twin.get().withPinOrder(pins));
    }
    return Optional.of(new Substitute(cell, Arrays.stream(pins).boxed().toList(), aligned));
  }
}
