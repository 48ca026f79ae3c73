/** One offline HTML file of text, tables and charts, on which reports and notebooks are built. */
@NullMarked
package org.skewlab.jobs.page;

import org.jspecify.annotations.NullMarked;
