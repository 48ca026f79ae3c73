/** The regression gate: compares two runs under a set of rules. */
@NullMarked
package org.skewlab.jobs.regression;

import org.jspecify.annotations.NullMarked;
