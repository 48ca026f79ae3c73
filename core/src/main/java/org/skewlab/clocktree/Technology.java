package org.skewlab.clocktree;

import java.util.List;
import org.skewlab.clocknet.Wire;

/**
 * What a tree is built from, and the Elmore delays of those parts.
 *
 * @param buffers from the strongest to the weakest; none for a tree of wire alone
 * @param loadLimit a subtree with more capacitance than this gets a buffer
 * @param beta the weight of a buffer's penalty, in µm
 */
record Technology(Wire wire, List<Buffer> buffers, double loadLimit, double beta) {
  /** A buffer suits a load that adds at most this many times its own delay. */
  private static final double USUAL_EFFORT = 1.5;

  double wireDelay(double length, double load) {
    return wire.resistance() * length * (load + wire.capacitance() * length / 2);
  }

  double bufferDelay(Buffer buffer, double length, double load) {
    return buffer.delay(load + wire.capacitance() * length) + wireDelay(length, load);
  }

  /** The length of wire that adds this delay, between a driver's resistance and a load. */
  double lengthFor(double delay, double driver, double load) {
    double linear = wire.resistance() * load + driver * wire.capacitance();
    double square = 2 * wire.resistance() * wire.capacitance() * delay;
    return delay <= 0 ? 0 : 2 * delay / (linear + Math.sqrt(linear * linear + square));
  }

  boolean needsBuffer(Subtree subtree) {
    return (subtree.needsBuffer || subtree.load > loadLimit) && !buffers.isEmpty();
  }

  /** The weakest buffer that drives a load briskly, or else the strongest. */
  Buffer suiting(double load) {
    for (int rank = buffers.size() - 1; rank > 0; rank--) {
      Buffer buffer = buffers.get(rank);
      if (buffer.delay(load) <= (1 + USUAL_EFFORT) * buffers.get(0).delay(0)) {
        return buffer;
      }
    }
    return buffers.get(0);
  }

  /** The delay of a middling buffer at a third of the load limit; 0 without buffers. */
  double typicalDelay() {
    return buffers.isEmpty() ? 0 : buffers.get(buffers.size() / 2).delay(loadLimit / 3);
  }

  Subtree buffered(Subtree subtree, Buffer buffer, double length) {
    return subtree.behind(buffer, length, bufferDelay(buffer, length, subtree.load));
  }

  Subtree buffered(Subtree subtree) {
    return buffered(subtree, suiting(subtree.load), 0);
  }
}
