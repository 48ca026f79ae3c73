package org.skewlab.library;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.skewlab.input.InputException;
import org.skewlab.input.SourceText;

/** The cells of all libraries that share one voltage, temperature and process. Thread-safe. */
public final class Corner {
  /** A cell's place in its file. It is read when first asked for, and only once. */
  private static final class Entry {
    final SourceText source;
    final Header header;
    final Group skimmed;
    private @Nullable Cell cell;
    private @Nullable String fault;

    Entry(SourceText source, Header header, Group skimmed) {
      this.source = source;
      this.header = header;
      this.skimmed = skimmed;
    }

    synchronized Optional<Cell> read() {
      if (cell == null && fault == null) {
        try {
          cell = new CellReader(header, LibertyParser.body(source, skimmed)).read();
        } catch (InputException e) {
          fault = e.getMessage();
        }
      }
      return Optional.ofNullable(cell);
    }

    synchronized Cell require() {
      return read().orElseThrow(() -> new InputException(String.valueOf(fault)));
    }
  }

  private final Header first;
  private final Map<String, Entry> entries = new LinkedHashMap<>();
  private @Nullable WireLoad wireLoad;

  /** The cells of one library. */
  Corner(SourceText source, Header header) {
    first = header;
    wireLoad = WireLoad.byDefault(header);
    for (Group cell : header.library.all("cell")) {
      Entry earlier = entries.putIfAbsent(cell.name(), new Entry(source, header, cell));
      if (earlier != null) {
        throw cell.error(
            "cell "
                + InputException.quote(cell.name())
                + " is also defined on line "
                + earlier.skimmed.line
                + "; remove one");
      }
    }
  }

  /** A copy that can absorb others, and shares the cells that have been read. */
  Corner(Corner part) {
    first = part.first;
    absorb(part);
  }

  boolean sharesCellWith(Corner other) {
    return !Collections.disjoint(entries.keySet(), other.entries.keySet());
  }

  void absorb(Corner other) {
    wireLoad = wireLoad != null ? wireLoad : other.wireLoad;
    other.entries.forEach(entries::putIfAbsent);
  }

  /** Voltage, temperature and process, in words. */
  public String conditions() {
    return first.conditions;
  }

  public double voltage() {
    return first.voltage;
  }

  public Set<String> cellNames() {
    return Collections.unmodifiableSet(entries.keySet());
  }

  /** The cell with this name; an {@link InputException} if it is malformed or cannot be timed. */
  public Optional<Cell> cell(String name) {
    return Optional.ofNullable(entries.get(name)).map(Entry::require);
  }

  /** The cell with this name, if it can be timed. */
  Optional<Cell> usable(String name) {
    return Optional.ofNullable(entries.get(name)).flatMap(Entry::read);
  }

  /** Every cell that can be timed, in the order of the files. */
  public List<Cell> cells() {
    return entries.values().stream().flatMap(entry -> entry.read().stream()).toList();
  }

  /** The capacitance of a wire to this many pins under the default wire-load model, or 0. */
  public double wireCapacitance(int fanout) {
    return wireLoad == null ? 0 : wireLoad.capacitance(fanout);
  }

  /** That wire's delay to a pin with this load, where the whole net has {@code netLoad}. */
  public double wireDelay(int fanout, double pinLoad, double netLoad) {
    return wireLoad == null ? 0 : wireLoad.delay(fanout, pinLoad, netLoad);
  }

  Header header() {
    return first;
  }
}
