/** The method {@code schedule}. */
@NullMarked
package org.skewlab.schedule;

import org.jspecify.annotations.NullMarked;
