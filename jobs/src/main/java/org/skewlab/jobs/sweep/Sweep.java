package org.skewlab.jobs.sweep;

import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.skewlab.format.CircuitFormat;
import org.skewlab.input.InputException;
import org.skewlab.input.SourceText;
import org.skewlab.jobs.store.RunRecord;
import org.skewlab.jobs.suite.SuiteFolder;
import org.skewlab.jobs.trial.Admission;
import org.skewlab.jobs.trial.CircuitInput;
import org.skewlab.jobs.trial.Digest;
import org.skewlab.jobs.trial.Methods;
import org.skewlab.jobs.yaml.YamlFields;
import org.skewlab.jobs.yaml.YamlFile;
import org.skewlab.jobs.yaml.YamlValue;

/**
 * A sweep file, read and checked.
 *
 * @param text the file as written
 * @param timeout how long one trial may take
 */
public record Sweep(String name, String location, String text, Duration timeout, Plan plan) {
  private static final Duration DEFAULT_TIMEOUT = Duration.ofMinutes(10);

  /** Reads a sweep file and pins every file that it names. Nothing runs. */
  public static Sweep read(
      String location,
      Methods methods,
      InputFiles files,
      SuiteFolder suites,
      Consumer<String> warnings) {
    SourceText source =
        SourceText.decode(
            location, files.bytes(location, YamlFile.SIZE_LIMIT), YamlFile.SIZE_LIMIT, warnings);
    YamlFields fields = YamlFile.parse(source).fields("name", "circuits", "timeout", "experiments");
    CircuitFinder finder = new CircuitFinder(location, files, suites);
    String name =
        fields
            .optional("name")
            .map(value -> value.as(RunRecord::checkedName))
            .orElseGet(() -> nameAfter(source));
    Duration timeout =
        fields.optional("timeout").map(value -> value.as(Durations::parse)).orElse(DEFAULT_TIMEOUT);
    YamlValue list = fields.required("experiments");
    List<ExperimentReader> readers =
        list.items().stream().map(entry -> new ExperimentReader(entry, methods, finder)).toList();
    boolean allHaveOwn = readers.stream().allMatch(reader -> reader.ownCircuits().isPresent());
    List<CircuitInput> circuits =
        allHaveOwn && fields.optional("circuits").isEmpty()
            ? List.of()
            : finder.circuits(fields.required("circuits"));
    Admission admission = new Admission(methods, files);
    Map<String, Experiment> experiments = new LinkedHashMap<>();
    for (int i = 0; i < readers.size(); i++) {
      Experiment experiment =
          readers
              .get(i)
              .read(
                  readers.get(i).ownCircuits().map(finder::circuits).orElse(circuits),
                  admission,
                  finder.libraries());
      if (experiments.put(experiment.name().toLowerCase(Locale.ROOT), experiment) != null) {
        throw list.items()
            .get(i)
            .error(
                "two experiments are called "
                    + InputException.quote(experiment.name())
                    + "; give each a name of its own");
      }
    }
    if (experiments.isEmpty()) {
      throw list.error(
          "there are no experiments; add one such as {name: periods, flow: [schedule]}");
    }
    Plan plan = list.blamed(() -> new Plan(List.copyOf(experiments.values()), finder.libraries()));
    return new Sweep(name, files.absolute(location), source.text(), timeout, plan);
  }

  private static String nameAfter(SourceText source) {
    try {
      return RunRecord.checkedName(CircuitFormat.circuitName(source.file()));
    } catch (InputException e) {
      throw source.error(0, "add a name key, since the file's name " + e.getMessage());
    }
  }

  /** Equal for two sweeps when their files, their inputs and their code are all the same. */
  public String fingerprint() {
    List<String> parts = new ArrayList<>(List.of(text));
    for (CircuitInput circuit : plan.circuits()) {
      parts.add(circuit.name());
      parts.addAll(circuit.identity());
    }
    new TreeMap<>(plan.libraries()).values().forEach(library -> parts.add(library.identity()));
    for (Experiment experiment : plan.experiments()) {
      parts.add(experiment.build());
      experiment.circuits().forEach(circuit -> parts.add(circuit.name()));
    }
    return Digest.of(parts);
  }
}
