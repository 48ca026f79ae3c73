/** The delays and checks of a netlist of cells, as plain data for the solvers and the checker. */
@NullMarked
package org.skewlab.delay;

import org.jspecify.annotations.NullMarked;
