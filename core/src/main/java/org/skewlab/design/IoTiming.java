package org.skewlab.design;

/** When primary inputs launch and primary outputs capture. */
public enum IoTiming {
  /** All at clock timing 0. */
  TIED,
  /** Each at a timing of its own, scheduled like a register's. */
  FREE
}
