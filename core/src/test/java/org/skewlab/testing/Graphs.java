package org.skewlab.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import org.skewlab.check.Checker;
import org.skewlab.dataflow.DataFlowGraph;
import org.skewlab.dataflow.DataPath;
import org.skewlab.dataflow.UnitLibrary;
import org.skewlab.dataflow.UnitType;
import org.skewlab.design.Design;
import org.skewlab.design.Schedule;
import org.skewlab.exact.Rational;
import org.skewlab.method.Budget;
import org.skewlab.method.Result;
import org.skewlab.synthesis.Synthesis;

/** Data-flow graphs, unit libraries and data paths for tests. */
public final class Graphs {
  public static final Budget BUDGET = Budget.unlimited(1);

  /** The units of Huang, Cheng, Nieh and Yu's example. */
  public static final UnitLibrary PLAIN =
      library(type("add", 1, 3, 4, 1), type("mul", 1, 12, 16, 1));

  private Graphs() {}

  /** Reads the statements of a digraph. */
  public static DataFlowGraph graph(String statements) {
    return (DataFlowGraph) Circuits.parse("test.dot", "digraph {\n" + statements + "\n}");
  }

  public static DataPath path(String statements, UnitLibrary library) {
    return Synthesis.of(graph(statements), library, Optional.empty());
  }

  /** One of the papers' examples that the project ships. */
  public static DataPath example(String name, UnitLibrary library) {
    Path file =
        Path.of(System.getProperty("skewlab.home", "."), "data/graphs/examples", name + ".dot");
    return Synthesis.of((DataFlowGraph) Circuits.read(file), library, Optional.empty());
  }

  /** A type named after its one operation, with the min, max and leakage of each variant. */
  public static UnitType type(String kind, int cycles, int... figures) {
    List<UnitType.Variant> variants = new ArrayList<>();
    for (int i = 0; i < figures.length; i += 3) {
      variants.add(
          new UnitType.Variant(
              "v" + i / 3, delay(figures[i], figures[i + 1]), Rational.of(figures[i + 2])));
    }
    boolean large = kind.equals("mul");
    return new UnitType(
        kind,
        Set.of(kind),
        cycles,
        Rational.of(large ? 100 : 50),
        Rational.of(large ? 5 : 2),
        variants);
  }

  /** A library with multiplexers of delay 1 to 2, and the clock gate of Huang, Cheng and Pan. */
  public static UnitLibrary library(UnitType... types) {
    return new UnitLibrary(
        List.of(types),
        delay(1, 2),
        new UnitLibrary.ClockGate(Rational.of(10), Rational.ONE, Rational.ONE));
  }

  private static UnitType.Delay delay(int min, int max) {
    return new UnitType.Delay(Rational.of(min), Rational.of(max));
  }

  /** An adder and a multiplier of one or two cycles, each with up to three variants. */
  public static UnitLibrary randomLibrary(Random random) {
    return library(
        randomType("add", 1, 4, random), randomType("mul", 1 + random.nextInt(2), 14, random));
  }

  private static UnitType randomType(String kind, int cycles, int longest, Random random) {
    int[] figures = new int[3 * (1 + random.nextInt(3))];
    for (int i = 0; i < figures.length; i += 3) {
      figures[i + 1] = longest / 2 + random.nextInt(longest / 2 + 1);
      figures[i] = random.nextInt(figures[i + 1] + 1);
      figures[i + 2] = 1 + random.nextInt(20);
    }
    return type(kind, cycles, figures);
  }

  /** The statements of a random graph, with edges of up to this distance. */
  public static String randomStatements(Random random, int operations, int farthest) {
    StringBuilder text = new StringBuilder();
    for (int node = 0; node < operations; node++) {
      text.append("n%d [label=%s];\n".formatted(node, random.nextInt(3) == 0 ? "mul" : "add"));
    }
    for (int node = 0; node < operations; node++) {
      for (int operand = 0; operand < 2; operand++) {
        if (farthest > 0 && random.nextInt(6) == 0) {
          text.append(
              "n%d -> n%d [distance=%d];\n"
                  .formatted(random.nextInt(operations), node, 1 + random.nextInt(farthest)));
        } else if (node > 0 && random.nextInt(3) > 0) {
          text.append("n%d -> n%d;\n".formatted(random.nextInt(node), node));
        }
      }
    }
    return text.toString();
  }

  public static DataPath randomPath(Random random, int operations, int farthest) {
    return Synthesis.of(
        graph(randomStatements(random, operations, farthest)),
        randomLibrary(random),
        Optional.of(Integer.toString(1 + random.nextInt(3))));
  }

  /** All clocks at 0, at a period that no unit exceeds. */
  public static Design relaxed(DataPath path) {
    return Circuits.design(path)
        .withSchedule(Schedule.of(Rational.of(100), 1, new long[path.registerCount() + 1]));
  }

  /** A result's data path, once the checker has passed it. */
  public static DataPath checked(Result result) {
    assertThat(result.conflict()).isEmpty();
    Design design = result.design().orElseThrow();
    assertThat(Checker.fault(design)).isEmpty();
    return (DataPath) design.circuit();
  }

  public static Rational period(Result result) {
    return result.design().orElseThrow().schedule().orElseThrow().period();
  }

  public static double metric(Result result, String name) {
    return Objects.requireNonNull(result.metrics().get(name), name);
  }
}
