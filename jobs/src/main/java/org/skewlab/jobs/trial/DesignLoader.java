package org.skewlab.jobs.trial;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.skewlab.design.Design;
import org.skewlab.format.CircuitFormat;
import org.skewlab.input.InputException;
import org.skewlab.method.Budget;
import org.skewlab.netlist.Circuit;
import org.skewlab.netlist.Netlist;
import org.skewlab.netlist.PairTable;
import org.skewlab.timing.PeriodBounds;

/** Reads trials' designs, parsing each circuit once. */
final class DesignLoader {
  private static final int BYTES_A_NET = 120;

  /** A parsed file, or why it cannot be parsed, which is as well worth remembering. */
  private record Parsed(@Nullable Circuit circuit, List<String> warnings, String problem) {}

  private final FileRef.Source files;
  private final Memo memo;

  DesignLoader(FileRef.Source files, Memo memo) {
    this.files = files;
    this.memo = memo;
  }

  static long bytesOf(Circuit circuit) {
    return (long) BYTES_A_NET
        * (circuit instanceof Netlist netlist
            ? netlist.netCount()
            : ((PairTable) circuit).pairs().size());
  }

  LoadedDesign load(Trial trial, Budget budget) {
    List<String> key = trial.identityAfter(0);
    key.add(trial.circuit().netlist().name());
    return memo.get(
        key,
        LoadedDesign.class,
        () -> read(trial, budget),
        loaded -> bytesOf(loaded.design().circuit()));
  }

  private LoadedDesign read(Trial trial, Budget budget) {
    CircuitInput input = trial.circuit();
    if (trial.files().size() > 1 || trial.params().containsKey(Flow.LIBRARIES)) {
      throw new InputException(
          "cell libraries, SDC and DEF files are not supported; use delay_model unit or gate-type");
    }
    List<String> key = new ArrayList<>(input.identity());
    key.add(input.netlist().name());
    Parsed parsed =
        memo.get(
            key,
            Parsed.class,
            () -> parse(input),
            done -> done.circuit() == null ? 0 : bytesOf(done.circuit()));
    if (parsed.circuit() == null) {
      throw new InputException(parsed.problem());
    }
    SharedParameters shared = SharedParameters.DECLARATION.bind(trial.params());
    Design design = Design.of(parsed.circuit(), shared.delayModel(), shared.io());
    return new LoadedDesign(design, PeriodBounds.of(design, budget), parsed.warnings(), Map.of());
  }

  private Parsed parse(CircuitInput input) {
    List<String> warnings = new ArrayList<>();
    byte[] content = content(input.netlist());
    try {
      String file = input.netlist().name();
      return new Parsed(
          CircuitFormat.of(file)
              .read(file, content, Optional.ofNullable(input.top()), warnings::add),
          warnings,
          "");
    } catch (InputException e) {
      return new Parsed(null, warnings, String.valueOf(e.getMessage()));
    }
  }

  private byte[] content(FileRef file) {
    if (file.problem() != null) {
      throw new InputException(file.problem());
    }
    return files.read(file);
  }
}
