/** Cell libraries from Liberty and LEF, in ns, pF, pJ, mW and µm whatever the files' units. */
@NullMarked
package org.skewlab.library;

import org.jspecify.annotations.NullMarked;
