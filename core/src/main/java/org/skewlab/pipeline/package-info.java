/** Removing a pipeline's intermediate registers, which leaves multi-cycle paths. */
@NullMarked
package org.skewlab.pipeline;

import org.jspecify.annotations.NullMarked;
