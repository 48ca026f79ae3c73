/** Event-driven simulation of library cells under a clock schedule. */
@NullMarked
package org.skewlab.simulation;

import org.jspecify.annotations.NullMarked;
