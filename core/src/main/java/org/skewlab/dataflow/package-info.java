/** Data-flow graphs, unit libraries, and the data paths that high-level synthesis makes of them. */
@NullMarked
package org.skewlab.dataflow;

import org.jspecify.annotations.NullMarked;
