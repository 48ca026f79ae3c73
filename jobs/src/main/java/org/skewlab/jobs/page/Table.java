package org.skewlab.jobs.page;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Rows to show. Values are null, strings, numbers, booleans, lists and maps. */
public record Table(List<String> columns, List<List<@Nullable Object>> rows) {}
