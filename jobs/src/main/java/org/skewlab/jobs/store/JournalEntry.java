package org.skewlab.jobs.store;

import org.skewlab.jobs.trial.TrialRow;

/** A finished trial's row, with its slot in the plan of the attempt that wrote it. */
public record JournalEntry(int slot, TrialRow row) {}
