/** What a method implements, and what it is given and returns. */
@NullMarked
package org.skewlab.method;

import org.jspecify.annotations.NullMarked;
