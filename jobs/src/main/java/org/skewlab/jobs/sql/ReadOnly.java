package org.skewlab.jobs.sql;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.regex.Pattern;
import org.apache.spark.sql.catalyst.plans.logical.Command;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.ParsedStatement;
import org.skewlab.input.InputException;
import scala.Product;
import scala.collection.Iterator;

/**
 * Refuses a statement that could write, since Spark empties any folder that it is told to
 * overwrite. The plan is judged as parsed, because analysing it already runs some statements. Nodes
 * are known by name, as their classes differ between Spark 3.5 and 4.
 */
final class ReadOnly {
  /** The commands that change at most the session. Any other is refused. */
  private static final Pattern HARMLESS =
      Pattern.compile(
          "(Show|Describe|Explain)\\w+|CreateViewCommand|CreateTempViewUsing|DropView"
              + "|CacheTable(AsSelect)?|UncacheTable|ClearCacheCommand|(Set|Reset)Command"
              + "|(Create|Set|Drop)Variable|CreateSQLFunctionCommand|DropFunctionCommand");

  /** These are no commands to Spark, but write, or run what the plan does not show. */
  private static final Pattern UNSAFE =
      Pattern.compile("Insert\\w+|\\w*ExecuteImmediate\\w*|Compound\\w+|Call|\\w+Cursor");

  /** Where a statement can stand: behind WITH, and in a multi-insert. */
  private static final Pattern PREFIX = Pattern.compile("UnresolvedWith|Union");

  /** Inside a query this names a table. In a statement's place, it hides the statement. */
  private static final String IDENTIFIER_CLAUSE = "PlanWithUnresolvedIdentifier";

  /** A node, or a value that may hold nodes, and whether it is in a statement's place. */
  private record Part(Object value, boolean outermost) {}

  private ReadOnly() {}

  static void require(LogicalPlan parsed) {
    Deque<Part> parts = new ArrayDeque<>();
    parts.push(new Part(parsed, true));
    while (!parts.isEmpty()) {
      Part part = parts.pop();
      boolean outermost = part.outermost();
      if (part.value() instanceof LogicalPlan node) {
        if (mayWrite(node, outermost)) {
          throw new InputException(
              "Skewlab's SQL only reads, and this statement could write; save a result with"
                  + " `skewlab sql QUERY --output FILE`, or name it with `create temporary view`");
        }
        outermost &= PREFIX.matcher(node.nodeName()).matches();
      }
      // Not children(), which leaves out inner plans and has another type in Scala 2.12.
      if (part.value() instanceof scala.collection.Iterable<?> items) {
        push(items.iterator(), outermost, parts);
      } else if (part.value() instanceof Product fields) {
        push(fields.productIterator(), outermost, parts);
      }
    }
  }

  private static boolean mayWrite(LogicalPlan node, boolean outermost) {
    String name = node.nodeName().replace("$", "");
    if (node instanceof Command || node instanceof ParsedStatement) {
      return !HARMLESS.matcher(name).matches();
    }
    return UNSAFE.matcher(name).matches() || (outermost && name.equals(IDENTIFIER_CLAUSE));
  }

  private static void push(Iterator<?> values, boolean outermost, Deque<Part> parts) {
    for (Object value : ScalaItems.of(values)) {
      if (value != null) {
        parts.push(new Part(value, outermost));
      }
    }
  }
}
