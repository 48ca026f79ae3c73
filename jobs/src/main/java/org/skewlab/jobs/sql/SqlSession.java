package org.skewlab.jobs.sql;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.parser.ParseException;
import org.skewlab.jobs.store.RunRecord;
import org.skewlab.jobs.store.Store;

/**
 * Answers queries on a store as it stood at one moment, until {@link #refresh} moves that moment
 * on. Datasets are lazy, so whatever makes and reads them belongs inside {@link #answer}.
 */
public final class SqlSession implements AutoCloseable {
  private static final int TRIES = 3;

  private final Store store;
  private final SparkLease lease;
  private final Tables tables;
  private Snapshot snapshot;

  private SqlSession(Store store, Snapshot snapshot, SparkLease lease) {
    this.store = store;
    this.snapshot = snapshot;
    this.lease = lease;
    tables = new Tables(lease.spark(), snapshot);
  }

  /** Starts Spark, unless this process is running it already. */
  public static SqlSession open(Store store) {
    Snapshot snapshot = Snapshot.of(store);
    try {
      return new SqlSession(store, snapshot, new SparkLease());
    } catch (RuntimeException e) {
      snapshot.close();
      throw e;
    }
  }

  public SparkSession spark() {
    return lease.spark();
  }

  /** The runs that queries see, oldest first. */
  public List<RunRecord> runs() {
    return snapshot.runs();
  }

  /** What a reader should know about each run that is not finished. */
  public List<String> warnings() {
    return runs().stream().filter(run -> !run.isFinished()).map(SqlSession::unfinished).toList();
  }

  /** The names of the store's tables and views, unquoted. */
  public List<String> tableNames() {
    return tables.names();
  }

  /** A table or a view, by its unquoted name. */
  public Dataset<Row> table(String name) {
    return tables.get(name);
  }

  public Dataset<Row> query(String statement) {
    return query(statement, Map.of());
  }

  /**
   * A statement in which {@code :name} stands for a value, which thus needs no quoting. One that
   * could write is refused.
   */
  public Dataset<Row> query(String statement, Map<String, ?> values) {
    try {
      ReadOnly.require(spark().sessionState().sqlParser().parsePlan(statement));
    } catch (ParseException e) {
      throw explain(e);
    }
    tables.registerFor(statement);
    return spark().sql(statement, new HashMap<String, Object>(values));
  }

  /**
   * Does work on Spark, and turns Spark's refusals into an {@code InputException}. Finishing a run
   * again replaces its files, so work that fails while the store changes is done again.
   */
  public <T> T answer(Supplier<T> work) {
    for (int attempt = 1; ; attempt++) {
      try {
        return work.get();
      } catch (Exception e) {
        // Scala throws checked exceptions without declaring them.
        if (attempt == TRIES || !snapshot.hasLostFiles()) {
          throw explain(e);
        }
        refresh();
      }
    }
  }

  /** What {@link #answer} would throw for this failure. */
  public RuntimeException explain(Exception failure) {
    return QueryErrors.explain(failure, tableNames());
  }

  /** Lets later queries see what the store has gained. */
  public void refresh() {
    if (!snapshot.isCurrent()) {
      Snapshot older = snapshot;
      snapshot = Snapshot.of(store);
      tables.moveTo(snapshot);
      older.close();
    }
  }

  @Override
  public void close() {
    lease.close();
    snapshot.close();
  }

  private static String unfinished(RunRecord run) {
    return "run "
        + run.run()
        + " is not finished; "
        + (run.files().isEmpty()
            ? "only its trials so far are shown"
            : "its rows are those of its last finish");
  }
}
