package org.skewlab.jobs.trial;

import java.util.List;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;

/** Remembers what trials share, so that it is computed once. */
public interface Memo {
  /** Remembers nothing. */
  Memo NONE =
      new Memo() {
        @Override
        public <T> T get(
            List<String> key, Class<T> type, Supplier<T> compute, ToLongFunction<T> bytes) {
          return compute.get();
        }
      };

  /** The value of this type for the key; {@code bytes} estimates the heap that it holds. */
  <T> T get(List<String> key, Class<T> type, Supplier<T> compute, ToLongFunction<T> bytes);
}
