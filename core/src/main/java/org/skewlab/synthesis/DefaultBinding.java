package org.skewlab.synthesis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.skewlab.dataflow.DataFlowGraph;
import org.skewlab.dataflow.DataPath;
import org.skewlab.dataflow.Operation;
import org.skewlab.dataflow.UnitType;
import org.skewlab.input.Spelling;

/** Checks the units and registers that a file gives, and binds the rest by {@link LeftEdge}. */
final class DefaultBinding {
  private final DataPath.Behaviour behaviour;
  private final DataFlowGraph graph;
  private final List<UnitType> types;
  private final DataPath.Steps steps;
  private final Set<String> taken = new HashSet<>();

  DefaultBinding(DataPath.Behaviour behaviour, List<UnitType> types, DataPath.Steps steps) {
    this.behaviour = behaviour;
    this.graph = behaviour.graph();
    this.types = types;
    this.steps = steps;
    for (Operation operation : graph.operations()) {
      operation.given().unit().ifPresent(taken::add);
      operation.given().register().ifPresent(taken::add);
    }
  }

  DataPath within(UnitCounts counts) {
    checkUnitTypes();
    DataPath.Binding<String> none =
        new DataPath.Binding<>(List.of(), Collections.nCopies(graph.size(), DataPath.PORTS));
    DataPath path = DataPath.of(behaviour, steps, units(counts), none);
    return path.withRegisters(registers(new Lifetimes(path)));
  }

  private void checkUnitTypes() {
    Map<String, UnitType> named = new HashMap<>();
    for (int number = 0; number < graph.size(); number++) {
      UnitType type = types.get(number);
      Optional<String> unit = given(number).unit();
      if (unit.isPresent() && !named.computeIfAbsent(unit.get(), name -> type).equals(type)) {
        throw graph.error(
            number,
            name(number)
                + " needs a unit of type "
                + type.name()
                + ", which "
                + unit.get()
                + " is not");
      }
      if (number >= behaviour.source().size() && type.cycles() > 1) {
        throw graph.error(number, "this loop needs moves, so a move must take one cycle");
      }
    }
  }

  private DataPath.Binding<DataPath.Unit> units(UnitCounts counts) {
    List<DataPath.Unit> units = new ArrayList<>();
    Integer[] chosen = new Integer[graph.size()];
    for (UnitType type : behaviour.library().types()) {
      int[] members =
          IntStream.range(0, graph.size()).filter(i -> types.get(i).equals(type)).toArray();
      List<BitSet> busy =
          Arrays.stream(members)
              .mapToObj(
                  operation -> {
                    int start = steps.first().get(operation) - 1;
                    return LeftEdge.between(start, start + type.cycles(), steps.cycle());
                  })
              .toList();
      List<String> names = new ArrayList<>();
      int[] tracks = bind(members, busy, Operation.Given::unit, type.name(), names);
      int offset = units.size();
      names.forEach(name -> units.add(new DataPath.Unit(name, type, type.fastest())));
      Set<Integer> withModule = new HashSet<>();
      for (int i = 0; i < members.length; i++) {
        chosen[members[i]] = offset + tracks[i];
        applyModule(members[i], units, offset + tracks[i], withModule);
      }
      checkCount(type, counts.of(type).orElse(Integer.MAX_VALUE), members, tracks);
    }
    return new DataPath.Binding<>(units, List.of(chosen));
  }

  /** A list schedule keeps to the counts by itself, but for the moves that are added after it. */
  private void checkCount(UnitType type, int allowed, int[] members, int[] tracks) {
    for (int i = 0; i < members.length; i++) {
      if (tracks[i] >= allowed && given(members[i]).step().isPresent()) {
        throw graph.error(
            members[i],
            "the given schedule and binding need "
                + LeftEdge.count(tracks)
                + " units of type "
                + type.name()
                + ", but units allows "
                + allowed);
      }
    }
  }

  private void applyModule(int operation, List<DataPath.Unit> units, int unit, Set<Integer> set) {
    String module = given(operation).module().orElse(null);
    if (module == null) {
      return;
    }
    DataPath.Unit old = units.get(unit);
    List<String> names = old.type().variants().stream().map(UnitType.Variant::name).toList();
    if (!names.contains(module)) {
      throw graph.error(operation, Spelling.unknown(old.type().name() + " module", module, names));
    }
    if (!set.add(unit) && !old.variant().name().equals(module)) {
      throw graph.error(
          operation, old.name() + " cannot be both " + old.variant().name() + " and " + module);
    }
    units.set(
        unit,
        new DataPath.Unit(
            old.name(), old.type(), old.type().variants().get(names.indexOf(module))));
  }

  private DataPath.Binding<String> registers(Lifetimes lifetimes) {
    for (int number = 0; number < graph.size(); number++) {
      if (graph.uses(number).isEmpty() && given(number).register().isPresent()) {
        throw graph.error(
            number,
            "nothing reads "
                + name(number)
                + ", so it goes to the output ports; remove its register, or add an output node");
      }
    }
    List<String> names = new ArrayList<>();
    int[] tracks =
        bind(lifetimes.operations, lifetimes.held, Operation.Given::register, "R", names);
    return new DataPath.Binding<>(names, lifetimes.binding(tracks).chosen());
  }

  /** The members' tracks. It adds each track's name: the given one, or the prefix and a number. */
  private int[] bind(
      int[] members,
      List<BitSet> busy,
      Function<Operation.Given, Optional<String>> attribute,
      String prefix,
      List<String> names) {
    Map<String, List<Integer>> sharing = new HashMap<>();
    int[] tracks = new int[members.length];
    Arrays.fill(tracks, LeftEdge.OPEN);
    for (int i = 0; i < members.length; i++) {
      String name = attribute.apply(given(members[i])).orElse(null);
      if (name == null) {
        continue;
      }
      List<Integer> earlier = sharing.computeIfAbsent(name, first -> new ArrayList<>());
      for (int other : earlier) {
        if (busy.get(other).intersects(busy.get(i))) {
          throw graph.error(
              members[i],
              name(members[i])
                  + " and "
                  + name(members[other])
                  + " need "
                  + name
                  + " in the same step");
        }
      }
      if (earlier.isEmpty()) {
        names.add(name);
      }
      tracks[i] = earlier.isEmpty() ? names.size() - 1 : tracks[earlier.get(0)];
      earlier.add(i);
    }
    tracks = LeftEdge.complete(busy, tracks);
    for (int number = 1, count = LeftEdge.count(tracks); names.size() < count; number++) {
      if (taken.add(prefix + number)) {
        names.add(prefix + number);
      }
    }
    return tracks;
  }

  private Operation.Given given(int operation) {
    return graph.operation(operation).given();
  }

  private String name(int operation) {
    return graph.operation(operation).name();
  }
}
