/** Public benchmark suites: where they come from, and where they are kept. */
@NullMarked
package org.skewlab.jobs.suite;

import org.jspecify.annotations.NullMarked;
