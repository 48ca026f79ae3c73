package org.skewlab.synthesis;

/** A relation between two values, by their numbers. */
interface ValuePairs {
  boolean holds(int first, int second);
}
