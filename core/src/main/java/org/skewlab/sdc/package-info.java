/** Timing constraints, and the part of Tcl that SDC files state them in. */
@NullMarked
package org.skewlab.sdc;

import org.jspecify.annotations.NullMarked;
