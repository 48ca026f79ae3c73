/** Register relocation: retiming for circuits whose registers need not tick together. */
@NullMarked
package org.skewlab.retiming;

import org.jspecify.annotations.NullMarked;
