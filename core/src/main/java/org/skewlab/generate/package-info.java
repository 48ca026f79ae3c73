/** Generates circuits of any size. */
@NullMarked
package org.skewlab.generate;

import org.jspecify.annotations.NullMarked;
