/** The methods {@code cluster} and {@code quantize}: schedules with few distinct timings. */
@NullMarked
package org.skewlab.clustering;

import org.jspecify.annotations.NullMarked;
