package org.skewlab.jobs.report;

import java.util.List;

/**
 * A trial, cut down to what varies in its experiment.
 *
 * @param file the hash of the circuit's file, since two files may share a name
 * @param setting the values of {@link Experiment#swept}
 * @param figures the values of {@link Experiment#figures}; NaN where it has none, or is not ok
 */
@SuppressWarnings("ArrayRecordComponent") // Points are never compared.
record Point(
    int experiment,
    String circuit,
    String file,
    List<String> setting,
    long seed,
    boolean ok,
    double[] figures) {

  boolean sharesCircuit(Point other) {
    return experiment == other.experiment
        && circuit.equals(other.circuit)
        && file.equals(other.file);
  }
}
