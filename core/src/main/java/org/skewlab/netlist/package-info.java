/** Circuits without delays or clock timings: gate-level netlists and register-pair tables. */
@NullMarked
package org.skewlab.netlist;

import org.jspecify.annotations.NullMarked;
