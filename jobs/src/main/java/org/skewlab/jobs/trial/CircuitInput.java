package org.skewlab.jobs.trial;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.skewlab.format.CircuitFormat;

/** A circuit's files, and the name that its rows carry. */
public record CircuitInput(
    String name,
    FileRef netlist,
    @Nullable FileRef sdc,
    @Nullable FileRef def,
    @Nullable String top)
    implements Serializable {
  public List<FileRef> files() {
    List<FileRef> files = new ArrayList<>(List.of(netlist));
    Optional.ofNullable(sdc).ifPresent(files::add);
    Optional.ofNullable(def).ifPresent(files::add);
    return files;
  }

  /** Everything about these files that can change a result; their names cannot. */
  public List<String> identity() {
    return List.of(
        netlist.identity(),
        CircuitFormat.recognise(netlist.name()).map(CircuitFormat::name).orElse(""),
        sdc == null ? "" : sdc.identity(),
        def == null ? "" : def.identity(),
        top == null ? "" : top);
  }
}
