/** Markdown with SQL and chart cells, run on a store and exported as HTML or for Jupyter. */
@NullMarked
package org.skewlab.jobs.notebook;

import org.jspecify.annotations.NullMarked;
