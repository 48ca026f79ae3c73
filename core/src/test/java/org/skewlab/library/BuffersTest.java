package org.skewlab.library;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.skewlab.testing.Cells;

class BuffersTest {
  private static final String TYPICAL = Cells.wholeLibrary(1, 1);

  private static List<String> names(List<Cell> cells) {
    return cells.stream().map(Cell::name).toList();
  }

  @Test
  void buffersAndInvertersAreKnownByFunction() {
    assertThat(names(Cells.WHOLE.buffers()))
        .containsExactly("D1", "D2", "D3", "D4", "D5", "D6", "D7", "D8", "D9");
    assertThat(names(Cells.WHOLE.inverters())).containsExactly("INV");
  }

  @Test
  void everyCornerMustHaveThemAndAllowThem() {
    String slow =
        Cells.wholeLibrary(0.9, 2)
            .replace("cell (D2)", "cell (OTHER)")
            .replace("cell (D3) {", "cell (D3) { dont_use : true;")
            .replace("cell (INV) {", "cell (INV) { is_level_shifter : true;");
    Libraries both = Cells.libraries(TYPICAL, slow);
    assertThat(names(both.buffers())).containsExactly("D1", "D4", "D5", "D6", "D7", "D8", "D9");
    assertThat(both.inverters()).isEmpty();
    assertThat(both.corners().get(1).cell("D3").orElseThrow().isBuffer()).isTrue();
  }

  @Test
  void theInputMayBeEitherPin() {
    assertThat(Cells.WHOLE.buffers().get(0).soleInput()).isZero();
    Cell buffer = Cells.libraries(TYPICAL.replaceAll("\\bA\\b", "Z")).buffers().get(0);
    assertThat(buffer.soleInput()).isOne();
    assertThat(buffer.pins().get(1).name()).isEqualTo("Z");
  }
}
