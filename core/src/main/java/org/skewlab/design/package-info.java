/** A circuit with its delays, and with what methods have worked out for it. */
@NullMarked
package org.skewlab.design;

import org.jspecify.annotations.NullMarked;
