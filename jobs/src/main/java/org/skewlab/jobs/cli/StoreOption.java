package org.skewlab.jobs.cli;

import org.skewlab.jobs.spark.SparkSetup;
import org.skewlab.jobs.store.Store;
import picocli.CommandLine.Option;

/** The {@code --store} option. */
final class StoreOption {
  static final String DEFAULT = "results";

  @Option(
      names = "--store",
      paramLabel = "URI",
      description = "The result store: a folder or a Hadoop URI (default: results).")
  String location = DEFAULT;

  Store open() {
    return Store.existing(location, SparkSetup.hadoop());
  }

  /** The option as a suggested command must repeat it. */
  String repeated() {
    return location.equals(DEFAULT) ? "" : " --store " + Terminal.shell(location);
  }
}
