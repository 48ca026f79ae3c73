/** Clock sinks, and the trees of wires and buffers that reach them. */
@NullMarked
package org.skewlab.clocknet;

import org.jspecify.annotations.NullMarked;
