package org.skewlab.clocktree;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.skewlab.netlist.Point;

/**
 * A part of a clock tree whose nodes have no places yet. Wherever in its region the root goes, and
 * whenever from {@link #earliest} to {@link #latest} the clock reaches it, every sink below ticks
 * in time. Immutable.
 */
final class Subtree {
  /** A wire to a child, of at least this length. */
  record Branch(Subtree child, double length) {}

  final Region region;

  /** The capacitance that it presents to the wire above. */
  final double load;

  final double earliest;
  final double latest;

  /** Whether it gets a buffer whatever its load, as a cluster does. */
  final boolean needsBuffer;

  private final @Nullable Vertex finished;
  private final @Nullable Buffer buffer;
  private final @Nullable Branch first;
  private final @Nullable Branch second;

  private Subtree(
      Region region,
      double load,
      double earliest,
      double latest,
      boolean needsBuffer,
      @Nullable Vertex finished,
      @Nullable Buffer buffer,
      @Nullable Branch first,
      @Nullable Branch second) {
    this.region = region;
    this.load = load;
    // Rounding may turn a range of no width inside out.
    this.earliest = Region.smaller(earliest, (earliest + latest) / 2);
    this.latest = Region.larger(latest, this.earliest);
    this.needsBuffer = needsBuffer;
    this.finished = finished;
    this.buffer = buffer;
    this.first = first;
    this.second = second;
  }

  /** A pin, or a part of the tree that is finished. */
  static Subtree leaf(Vertex vertex, double load, double earliest, double latest) {
    return new Subtree(
        Region.of(vertex.at), load, earliest, latest, false, vertex, null, null, null);
  }

  static Subtree fork(
      Region region, double load, double earliest, double latest, Branch first, Branch second) {
    return new Subtree(region, load, earliest, latest, false, null, null, first, second);
  }

  /** This subtree behind a buffer and a wire, which together take this long. */
  Subtree behind(Buffer driver, double length, double delay) {
    return new Subtree(
        region.grown(length),
        driver.load(),
        earliest - delay,
        latest - delay,
        false,
        null,
        driver,
        new Branch(this, length),
        null);
  }

  /** This subtree at the end of a wire from a point, which must be long enough to reach it. */
  Subtree wiredTo(Point point, double length, Technology technology) {
    double delay = technology.wireDelay(length, load);
    return new Subtree(
        Region.of(point),
        load + technology.wire().capacitance() * length,
        earliest - delay,
        latest - delay,
        false,
        null,
        null,
        new Branch(this, length),
        null);
  }

  /** With its root at a point of its region. */
  Subtree fixedAt(Point point) {
    return new Subtree(
        Region.of(point), load, earliest, latest, needsBuffer, finished, buffer, first, second);
  }

  Subtree withRange(double from, double to) {
    return new Subtree(region, load, from, to, needsBuffer, finished, buffer, first, second);
  }

  Subtree needingBuffer() {
    return new Subtree(region, load, earliest, latest, true, finished, buffer, first, second);
  }

  double middle() {
    return (earliest + latest) / 2;
  }

  double halfWidth() {
    return (latest - earliest) / 2;
  }

  /** The vertex of a leaf. */
  Vertex vertex() {
    return Objects.requireNonNull(finished);
  }

  /** The top-down phase: each node goes to the point of its region that is nearest its parent. */
  Vertex embed(Point near) {
    record Pending(Subtree subtree, Vertex vertex) {}
    Vertex root = rootNear(near);
    Deque<Pending> pending = new ArrayDeque<>();
    pending.push(new Pending(this, root));
    while (!pending.isEmpty()) {
      Pending parent = pending.pop();
      for (Branch branch : new Branch[] {parent.subtree.first, parent.subtree.second}) {
        if (branch != null) {
          Vertex child = branch.child.rootNear(parent.vertex.at);
          parent.vertex.connect(child, branch.length);
          pending.push(new Pending(branch.child, child));
        }
      }
    }
    return root;
  }

  private Vertex rootNear(Point near) {
    if (finished != null) {
      return finished;
    }
    Point at = region.nearest(near);
    return buffer == null ? Vertex.branch(at) : Vertex.of(buffer, at);
  }
}
