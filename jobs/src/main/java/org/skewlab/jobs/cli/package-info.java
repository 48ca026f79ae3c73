/** The {@code skewlab} command line. */
@NullMarked
package org.skewlab.jobs.cli;

import org.jspecify.annotations.NullMarked;
