package org.skewlab.check;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.skewlab.dataflow.DataFlowGraph;
import org.skewlab.dataflow.DataPath;
import org.skewlab.dataflow.Operation;
import org.skewlab.dataflow.Robustness;
import org.skewlab.dataflow.Steering;
import org.skewlab.design.DelayModel;
import org.skewlab.design.Design;
import org.skewlab.design.IoTiming;
import org.skewlab.design.Schedule;
import org.skewlab.design.Tolerance;

/**
 * Checks a data path: that it can be built, that executing it gives the graph's own results, and
 * that its gated clock and its robustness are as claimed.
 */
final class DataPathChecker {
  private final DataPath path;
  private final DataFlowGraph graph;
  private final Schedule schedule;

  /** The schedule must have one timing for each register, and one for the ports. */
  DataPathChecker(DataPath path, Schedule schedule) {
    this.path = path;
    this.graph = path.graph();
    this.schedule = schedule;
  }

  Optional<String> fault() {
    return bindingFault()
        .or(
            () ->
                path.steering() instanceof Steering.Timed timed
                    ? multiplexerFault(timed)
                    : occupancyFault())
        .or(() -> path.gatedClock().flatMap(clock -> new GatedClockAudit(path, clock).fault()))
        .or(this::orderFault)
        .or(this::executionFault)
        .or(this::scheduleClaimFault);
  }

  private Optional<String> bindingFault() {
    for (int number = 0; number < graph.size(); number++) {
      Operation operation = graph.operation(number);
      DataPath.Unit unit = path.unit(number);
      if (!path.library().typeFor(operation.kind()).equals(Optional.of(unit.type()))
          || !unit.type().variants().contains(unit.variant())) {
        return Optional.of("the library has no " + unit.name() + " that runs " + operation.name());
      }
      if (graph.uses(number).isEmpty() != (path.capturingPoint(number) == path.registerCount())) {
        return Optional.of(
            operation.name() + " must go to a register if it is read, and else to the ports");
      }
    }
    return graph.isLoop() == path.steps().interval().isPresent()
        ? Optional.empty()
        : Optional.of("a loop, and only a loop, needs an interval");
  }

  private Optional<String> occupancyFault() {
    Map<List<Integer>, Integer> running = new HashMap<>();
    for (int operation = 0; operation < graph.size(); operation++) {
      if (path.firstStep(operation) < 1 || path.lastStep(operation) > path.steps().count()) {
        return Optional.of(name(operation) + " runs outside the schedule's steps");
      }
      for (int step = path.firstStep(operation); step <= path.lastStep(operation); step++) {
        Integer other =
            running.put(
                List.of(path.units().chosen().get(operation), step % path.steps().cycle()),
                operation);
        if (other != null) {
          return Optional.of(
              path.unit(operation).name()
                  + " runs both "
                  + name(other)
                  + " and "
                  + name(operation)
                  + " in step "
                  + step);
        }
      }
    }
    return Optional.empty();
  }

  private Optional<String> multiplexerFault(Steering.Timed timed) {
    if (timed.writes().size() != graph.size()
        || timed.margin().signum() < 0
        || IntStream.concat(
                timed.writes().stream().mapToInt(Integer::intValue),
                timed.multiplexers().stream()
                    .flatMap(multiplexer -> multiplexer.selections().stream())
                    .mapToInt(Steering.Selection::edge))
            .anyMatch(edge -> edge < 0 || edge > timed.steps())) {
      return Optional.of("the control signals do not fit the operations and the steps");
    }
    Set<Integer> steeredUnits = new HashSet<>();
    Set<Integer> steeredRegisters = new HashSet<>();
    for (Steering.Multiplexer multiplexer : timed.multiplexers()) {
      (multiplexer.feedsUnit() ? steeredUnits : steeredRegisters).add(multiplexer.resource());
    }
    Set<Integer> usedUnits = new HashSet<>();
    Map<Integer, Integer> feeder = new HashMap<>();
    for (int operation = 0; operation < graph.size(); operation++) {
      int unit = path.units().chosen().get(operation);
      int register = path.registers().chosen().get(operation);
      if (!usedUnits.add(unit) && !steeredUnits.contains(unit)) {
        return Optional.of(path.unit(operation).name() + " is shared, but has no multiplexer");
      }
      if (register != DataPath.PORTS
          && feeder.computeIfAbsent(register, first -> unit) != unit
          && !steeredRegisters.contains(register)) {
        return Optional.of(path.registerName(register) + " is shared, but has no multiplexer");
      }
    }
    return Optional.empty();
  }

  private Optional<String> orderFault() {
    if (path.robustness().orElse(null) instanceof Robustness.Ordered order
        && !order.registers().stream()
            .sorted()
            .toList()
            .equals(IntStream.range(0, path.registerCount()).boxed().toList())) {
      return Optional.of("the clocking order does not hold each register once");
    }
    return Optional.empty();
  }

  private Optional<String> executionFault() {
    if (schedule.period().signum() <= 0) {
      return Optional.of("the period is not positive");
    }
    GraphResults expected = new GraphResults(path);
    for (Corner corner : Corner.all(path, schedule)) {
      Optional<String> fault = new Execution(path, corner, expected).fault();
      if (fault.isPresent()) {
        return fault;
      }
    }
    return Optional.empty();
  }

  /** Safe ranges, a tolerance and a limiting cycle are claims about the register pairs. */
  private Optional<String> scheduleClaimFault() {
    boolean claims =
        schedule.limit().isPresent()
            || !schedule.tolerance().equals(Tolerance.NONE)
            || IntStream.range(0, schedule.pointCount())
                .anyMatch(point -> schedule.earliest(point) != schedule.latest(point));
    return claims
        ? Checker.fault(
            Design.of(path.pairs(), DelayModel.UNIT, IoTiming.TIED).withSchedule(schedule))
        : Optional.empty();
  }

  private String name(int operation) {
    return graph.operation(operation).name();
  }
}
