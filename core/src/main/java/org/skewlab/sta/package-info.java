/** Static timing: from cells, libraries and constraints to delays and checks. */
@NullMarked
package org.skewlab.sta;

import org.jspecify.annotations.NullMarked;
