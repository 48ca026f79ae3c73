package org.skewlab.padding;

/** The amounts of delay that can be built at each site. */
interface Steps {
  /** Any amount at all. */
  Steps IDEAL =
      new Steps() {
        @Override
        public double floor(int site, double delay) {
          return delay;
        }

        @Override
        public double ceiling(int site, double delay) {
          return delay;
        }
      };

  /** The largest amount up to this one, which may be 0. */
  double floor(int site, double delay);

  /** The smallest amount from this one. */
  double ceiling(int site, double delay);
}
