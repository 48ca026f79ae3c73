/** Runs general solvers for the methods, on one core and within a deterministic effort. */
@NullMarked
package org.skewlab.solver;

import org.jspecify.annotations.NullMarked;
