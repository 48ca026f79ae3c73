package org.skewlab.jobs.trial;

import java.util.Optional;
import org.skewlab.design.DelayModel;
import org.skewlab.design.IoTiming;
import org.skewlab.method.Parameter;
import org.skewlab.method.ParameterRecord;
import org.skewlab.power.Stimulus;

/** The parameters of every flow. */
record SharedParameters(
    @Parameter(byDefault = "1", meaning = "Seeds the methods' random choices.") long seed,
    @Parameter(
            byDefault = "tied",
            meaning =
                "tied: all inputs and outputs tick at timing 0. free: each is scheduled like a"
                    + " register.")
        IoTiming io,
    @Parameter(
            byDefault = "none",
            meaning = "Built-in library names, Liberty files and LEF files, separated by commas.")
        Optional<String> libraries,
    @Parameter(
            byDefault = "unit",
            meaning = "Where gate delays come from. With libraries, the default is library.")
        DelayModel delayModel,
    @Parameter(
            byDefault = "0.1",
            min = "0",
            max = "1",
            meaning = "With libraries: how often an input changes in a cycle, for power.")
        double activity,
    @Parameter(
            byDefault = "propagated",
            meaning =
                "With libraries. propagated: the nets' activities follow from the inputs'. uniform:"
                    + " every net but the clock has the inputs' activity.")
        Stimulus.Model activityModel,
    @Parameter(
            byDefault = "0.15",
            min = "0",
            max = "1000",
            meaning = "With libraries and a placement: the load of a wire, in fF a micrometre.")
        double wireCapacitance,
    @Parameter(
            byDefault = "none",
            meaning =
                "For data-flow graphs: a built-in unit library or a YAML file; by default "
                    + UnitLibraries.DEFAULT
                    + ".")
        Optional<String> unitLibrary,
    @Parameter(
            byDefault = "none",
            meaning =
                "For data-flow graphs: unit counts such as alu=2,mul=1, or one for every type; by"
                    + " default the fewest that cost no step.")
        Optional<String> units) {
  static final ParameterRecord<SharedParameters> DECLARATION =
      new ParameterRecord<>("", SharedParameters.class);
}
