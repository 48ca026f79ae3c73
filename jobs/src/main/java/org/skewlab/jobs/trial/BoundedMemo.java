package org.skewlab.jobs.trial;

import com.github.benmanes.caffeine.cache.AsyncCache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;

/** A {@link Memo} for many threads that keeps within a share of the heap. */
public final class BoundedMemo implements Memo {
  private record Key(Class<?> type, List<String> parts) {}

  private record Entry(Object value, int kibibytes) {}

  private final AsyncCache<Key, Entry> cache;

  public BoundedMemo(long bytes) {
    cache =
        Caffeine.newBuilder()
            .executor(Runnable::run)
            .maximumWeight(bytes >> 10)
            .<Key, Entry>weigher((key, entry) -> entry.kibibytes())
            .buildAsync();
  }

  /** A memo that may take a quarter of this JVM's heap. */
  public static BoundedMemo forThisHeap() {
    return new BoundedMemo(Runtime.getRuntime().maxMemory() / 4);
  }

  /** Computes outside any lock, so that a slow value holds up only those who need it. */
  @Override
  public <T> T get(List<String> key, Class<T> type, Supplier<T> compute, ToLongFunction<T> bytes) {
    Key typed = new Key(type, key);
    CompletableFuture<Entry> mine = new CompletableFuture<>();
    CompletableFuture<Entry> other = cache.asMap().putIfAbsent(typed, mine);
    if (other != null) {
      Entry entry = other.join();
      // A failure, such as another trial's deadline, is not this trial's answer.
      return entry != null ? type.cast(entry.value()) : compute.get();
    }
    Entry entry = null;
    try {
      T value = compute.get();
      entry =
          new Entry(value, (int) Math.min(Integer.MAX_VALUE, 1 + (bytes.applyAsLong(value) >> 10)));
      return value;
    } finally {
      mine.complete(entry);
    }
  }
}
