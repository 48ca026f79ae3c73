package org.skewlab.timing;

import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import org.skewlab.design.DelayModel;
import org.skewlab.design.Design;
import org.skewlab.design.IoTiming;
import org.skewlab.design.Tolerance;
import org.skewlab.method.Budget;
import org.skewlab.testing.Circuits;
import org.skewlab.testing.PublicSuites;

/** The minimum period from a finished constraint graph, warm, working storage included. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Fork(1)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 3, time = 1)
public class MinimumPeriodBenchmark {
  @Param({"iscas89/s15850", "iscas89/s38417", "iscas89/s38584", "itc99/b17", "itc99/opt/b18_opt"})
  public String circuit;

  @Param({"UNIT", "GATE_TYPE"})
  public DelayModel model;

  private ConstraintGraph graph;

  static ConstraintGraph graphOf(String circuit, DelayModel model) {
    Design design =
        Design.of(Circuits.read(PublicSuites.file(circuit + ".bench")), model, IoTiming.TIED);
    return TimingConstraints.of(design, Tolerance.NONE).overPeriod().graph();
  }

  /** Builds the graph. */
  @Setup
  public void read() {
    graph = graphOf(circuit, model);
  }

  /** Finds the period and its limiting cycle. */
  @Benchmark
  public Object minimumPeriod() {
    return ParametricSearch.least(graph, Budget.unlimited(0));
  }
}
