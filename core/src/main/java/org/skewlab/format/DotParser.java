package org.skewlab.format;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.skewlab.input.SourceText;

/**
 * Parses one Graphviz {@code digraph} into nodes and edges with their attributes. Subgraphs are
 * flattened. Unlike JGraphT's importer it keeps every line number, which errors need.
 */
final class DotParser {
  private static final int DEEPEST = 64;
  private static final int MOST_EDGES = 2_000_000;

  record Attribute(String value, int line) {}

  record Node(String name, int line, Map<String, Attribute> attributes) {}

  record Edge(String from, String to, Map<String, Attribute> attributes) {}

  record Graph(
      String name, Map<String, Attribute> attributes, List<Node> nodes, List<Edge> edges) {}

  /** The attributes in force within one pair of braces. */
  private record Scope(
      Map<String, Attribute> graph,
      Map<String, Attribute> node,
      Map<String, Attribute> edge,
      int depth) {
    Scope inner() {
      return new Scope(new HashMap<>(), new HashMap<>(node), new HashMap<>(edge), depth + 1);
    }
  }

  private final SourceText source;
  private final DotTokens tokens;
  private final Map<String, Node> nodes = new LinkedHashMap<>();
  private final List<Edge> edges = new ArrayList<>();
  private final Map<List<String>, Edge> strictEdges = new HashMap<>();
  private boolean strict;

  DotParser(SourceText source) {
    this.source = source;
    tokens = new DotTokens(source);
  }

  Graph parse() {
    if (tokens.atEnd()) {
      throw source.error(0, "the file is empty");
    }
    strict = tokens.accept("strict");
    if (tokens.sees("graph")) {
      throw source.error(tokens.line(), "data flow has a direction; write digraph, with -> edges");
    }
    tokens.expect("digraph");
    String name = tokens.seesIdentifier() ? tokens.identifier("a name") : "";
    Scope top = new Scope(new HashMap<>(), new HashMap<>(), new HashMap<>(), 0);
    block(top);
    tokens.accept(";");
    if (!tokens.atEnd()) {
      throw tokens.unexpected("the end of the file, which holds one graph");
    }
    return new Graph(name, top.graph(), List.copyOf(nodes.values()), edges);
  }

  /** Reads statements in braces, and returns the nodes that they name. */
  private Set<String> block(Scope scope) {
    if (scope.depth() > DEEPEST) {
      throw source.error(tokens.line(), "nested deeper than the limit of " + DEEPEST + " levels");
    }
    Set<String> named = new LinkedHashSet<>();
    tokens.expect("{");
    while (!tokens.accept("}")) {
      if (tokens.accept("graph")) {
        scope.graph().putAll(attributes());
      } else if (tokens.accept("node")) {
        scope.node().putAll(attributes());
      } else if (tokens.accept("edge")) {
        scope.edge().putAll(attributes());
      } else if (!tokens.accept(";")) {
        statement(scope, named);
      }
    }
    return named;
  }

  private void statement(Scope scope, Set<String> named) {
    List<Set<String>> ends = new ArrayList<>();
    if (seesSubgraph()) {
      ends.add(end(scope));
    } else {
      int line = tokens.line();
      String first = tokens.identifier("a node, an edge or \"}\"");
      if (tokens.accept("=")) {
        scope.graph().put(key(first), new Attribute(tokens.identifier("a value"), line));
        return;
      }
      ends.add(nodeList(first, line, scope));
    }
    while (tokens.accept("->")) {
      ends.add(end(scope));
    }
    if (tokens.sees("--")) {
      throw source.error(tokens.line(), "data flow has a direction; write -> in place of --");
    }
    ends.forEach(named::addAll);
    Map<String, Attribute> own = attributes();
    if (ends.size() == 1) {
      ends.get(0).forEach(name -> declare(name, 0, scope).attributes().putAll(own));
    }
    for (int i = 1; i < ends.size(); i++) {
      for (String from : ends.get(i - 1)) {
        ends.get(i).forEach(to -> connect(from, to, scope).attributes().putAll(own));
      }
    }
  }

  private Edge connect(String from, String to, Scope scope) {
    Edge edge = new Edge(from, to, new HashMap<>(scope.edge()));
    Edge earlier = strict ? strictEdges.putIfAbsent(List.of(from, to), edge) : null;
    if (earlier != null) {
      return earlier;
    }
    if (edges.size() == MOST_EDGES) {
      throw source.error(tokens.line(), "more than the limit of " + MOST_EDGES + " edges");
    }
    edges.add(edge);
    return edge;
  }

  private boolean seesSubgraph() {
    return tokens.sees("subgraph") || tokens.sees("{");
  }

  private Set<String> end(Scope scope) {
    if (!seesSubgraph()) {
      int line = tokens.line();
      return nodeList(tokens.identifier("a node"), line, scope);
    }
    if (tokens.accept("subgraph") && tokens.seesIdentifier()) {
      tokens.identifier("a name");
    }
    return block(scope.inner());
  }

  private Set<String> nodeList(String first, int line, Scope scope) {
    Set<String> names = new LinkedHashSet<>(List.of(declare(first, line, scope).name()));
    while (true) {
      if (tokens.accept(":")) {
        tokens.identifier("a port");
      } else if (tokens.accept(",")) {
        int next = tokens.line();
        names.add(declare(tokens.identifier("a node"), next, scope).name());
      } else {
        return names;
      }
    }
  }

  private Node declare(String name, int line, Scope scope) {
    return nodes.computeIfAbsent(name, absent -> new Node(name, line, new HashMap<>(scope.node())));
  }

  private Map<String, Attribute> attributes() {
    Map<String, Attribute> attributes = new HashMap<>();
    while (tokens.accept("[")) {
      while (!tokens.accept("]")) {
        int line = tokens.line();
        String key = tokens.identifier("an attribute or \"]\"");
        tokens.expect("=");
        attributes.put(key(key), new Attribute(tokens.identifier("a value"), line));
        if (!tokens.accept(",")) {
          tokens.accept(";");
        }
      }
    }
    return attributes;
  }

  private static String key(String typed) {
    return typed.strip().toLowerCase(Locale.ROOT);
  }
}
