package org.skewlab.jobs.trial;

import java.util.Optional;
import org.skewlab.design.DelayModel;
import org.skewlab.design.IoTiming;
import org.skewlab.method.Parameter;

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
            meaning = "Built-in library names or Liberty files, separated by commas.")
        Optional<String> libraries,
    @Parameter(
            byDefault = "unit",
            meaning = "Where gate delays come from. With libraries, the default is library.")
        DelayModel delayModel) {
  static final ParameterRecord<SharedParameters> DECLARATION =
      new ParameterRecord<>("", SharedParameters.class);
}
