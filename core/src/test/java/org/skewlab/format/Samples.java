package org.skewlab.format;

import java.util.Map;

/** A small clean file in each format. */
final class Samples {
  static final String BENCH =
      """
      # a sample
      INPUT(a)
      INPUT(größe)
      OUTPUT(y)
      q = DFF(n)
      n = NAND(a, q, größe)
      y = XOR(n, q)
      """;

  static final String BLIF =
      """
      .model top
      .inputs a \\
        größe clk
      .outputs y
      .wire_load_slope 0.00
      .latch n q re clk 1
      .subckt half x=a y=q s=n
      .names n größe q y
      11- 1
      0-1 1
      .end
      .model half
      .inputs x y
      .outputs s
      .names x y t
      10 1
      01 1
      .names t s
      0 1
      .end
      """;

  static final String CSV =
      """
      from,to,min,max,setup_cycles,hold_cycles
      a,größe,0.5,1.25,1,0
      größe,(io),2.125,7,2,1
      (io),a,-0.1,3,1,0
      """;

  static final Map<String, String> BY_FILE =
      Map.of("sample.bench", BENCH, "sample.blif", BLIF, "sample.csv", CSV);

  private Samples() {}
}
