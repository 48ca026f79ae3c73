package org.skewlab.pipeline;

import java.util.Random;
import org.skewlab.netlist.Netlist;
import org.skewlab.testing.Circuits;

/**
 * Random logic without loops, in which the paths between two registers pass any number of others.
 */
final class RandomPipelines {
  private RandomPipelines() {}

  static Netlist of(Random random, int registers, int gates) {
    StringBuilder text = new StringBuilder("INPUT(a)\nINPUT(b)\nn0 = DFF(a)\nn1 = DFF(b)\n");
    int nets = 2 + registers + gates;
    int registersLeft = registers;
    for (int net = 2; net < nets; net++) {
      String near = "n" + (net - 1 - random.nextInt(2));
      if (random.nextInt(nets - net) < registersLeft) {
        registersLeft--;
        text.append("n" + net + " = DFF(" + near + ")\n");
      } else if (random.nextInt(3) > 0) {
        text.append("n" + net + " = NOT(" + near + ")\n");
      } else {
        text.append("n" + net + " = XOR(" + near + ", n" + random.nextInt(net) + ")\n");
      }
    }
    return Circuits.bench(
        text
            + "OUTPUT(p)\nOUTPUT(q)\np = NOT(y)\nq = NOT(z)\ny = DFF(n"
            + (nets - 1)
            + ")\nz = DFF(n"
            + (nets - 2)
            + ")\n");
  }
}
