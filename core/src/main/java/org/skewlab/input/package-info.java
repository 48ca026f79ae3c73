/** What every reader of users' files shares: decoding, numbers, suggestions and errors. */
@NullMarked
package org.skewlab.input;

import org.jspecify.annotations.NullMarked;
