package org.skewlab.jobs.sql;

import java.util.ArrayList;
import java.util.List;
import scala.collection.Iterator;

/** Reads Scala's collections. Its own converters differ between 2.13 and Spark 3.5's 2.12. */
final class ScalaItems {
  private ScalaItems() {}

  static <T> List<T> of(Iterator<T> items) {
    List<T> list = new ArrayList<>();
    while (items.hasNext()) {
      list.add(items.next());
    }
    return list;
  }
}
