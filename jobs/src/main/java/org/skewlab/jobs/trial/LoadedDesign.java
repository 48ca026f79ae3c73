package org.skewlab.jobs.trial;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.skewlab.design.Design;
import org.skewlab.timing.PeriodBounds;

/**
 * A circuit as read, with its reference periods and what its readers had to say. Only a design with
 * libraries has a meter.
 */
record LoadedDesign(
    Design design,
    PeriodBounds bounds,
    List<String> warnings,
    Map<String, Double> metrics,
    @Nullable PowerMeter meter) {}
