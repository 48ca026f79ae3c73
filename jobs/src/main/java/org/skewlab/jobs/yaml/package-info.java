/** Reads YAML files as trees whose every value knows its line. */
@NullMarked
package org.skewlab.jobs.yaml;

import org.jspecify.annotations.NullMarked;
