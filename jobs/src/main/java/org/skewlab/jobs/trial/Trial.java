package org.skewlab.jobs.trial;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import org.skewlab.library.Library;

/**
 * One flow on one circuit with one setting of its parameters.
 *
 * @param params every parameter but the seed, in canonical form, with defaults filled in
 * @param libraries the files that {@code libraries} and {@code unit_library} name, by those names
 * @param build the fingerprint of the code that runs this flow
 */
public record Trial(
    CircuitInput circuit,
    List<String> flow,
    SortedMap<String, String> params,
    long seed,
    Map<String, FileRef> libraries,
    String build)
    implements Serializable {
  private static final int ID_LENGTH = 32;

  /** A trial from settings that {@link Flow#complete} has filled in. */
  public static Trial of(
      CircuitInput circuit,
      List<String> flow,
      Map<String, String> settings,
      Map<String, FileRef> libraries,
      String build) {
    SortedMap<String, String> params = new TreeMap<>(settings);
    long seed = Long.parseLong(Objects.requireNonNull(params.remove(Flow.SEED)));
    Map<String, FileRef> used = new HashMap<>(libraries);
    List<String> names = Flow.libraryNames(params.get(Flow.LIBRARIES));
    used.keySet()
        .removeIf(name -> !names.contains(name) && !name.equals(params.get(Flow.UNIT_LIBRARY)));
    return new Trial(circuit, flow, params, seed, used, build);
  }

  /** Equal for two trials exactly when they must give the same row. */
  public String id() {
    List<String> parts = identityAfter(flow.size());
    parts.add(build);
    return Digest.of(parts).substring(0, ID_LENGTH);
  }

  public List<FileRef> files() {
    List<FileRef> files = circuit.files();
    files.addAll(libraries.values());
    return files;
  }

  /** The libraries in order: a built-in one by name, and a file by its content and its kind. */
  List<String> libraryIdentity() {
    List<String> parts = new ArrayList<>();
    for (String name : Flow.libraryNames(params.get(Flow.LIBRARIES))) {
      FileRef file = libraries.get(name);
      parts.add(file == null ? name : file.identity() + (Library.isLef(file.name()) ? ".lef" : ""));
    }
    return parts;
  }

  /** All that the design depends on after this many steps of the flow. */
  List<String> identityAfter(int steps) {
    List<String> methods = flow.subList(0, steps);
    List<String> parts = new ArrayList<>(circuit.identity());
    parts.add(String.join(",", libraryIdentity()));
    parts.add(String.join(",", methods));
    parts.add(steps == 0 ? "" : Long.toString(seed));
    for (Map.Entry<String, String> parameter : params.entrySet()) {
      String key = parameter.getKey();
      int dot = key.indexOf('.');
      if (dot < 0 ? !key.equals(Flow.LIBRARIES) : methods.contains(key.substring(0, dot))) {
        parts.add(key);
        FileRef file = key.equals(Flow.UNIT_LIBRARY) ? libraries.get(parameter.getValue()) : null;
        parts.add(file == null ? parameter.getValue() : file.identity());
      }
    }
    return parts;
  }
}
