package org.skewlab.jobs.run;

import java.util.List;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;
import org.skewlab.jobs.store.Store;
import org.skewlab.jobs.sweep.Sweep;
import org.skewlab.jobs.trial.FileRef;

/**
 * What {@code skewlab run} was asked to do.
 *
 * @param fresh whether to ignore the results of earlier runs
 * @param workerHeap the heap of each isolated worker, in bytes; 0 to share out the executor's
 */
public record RunRequest(
    Sweep sweep,
    Store store,
    Configuration hadoop,
    Optional<String> name,
    Optional<String> master,
    List<FileRef> plugins,
    boolean fresh,
    boolean isolate,
    long workerHeap) {}
