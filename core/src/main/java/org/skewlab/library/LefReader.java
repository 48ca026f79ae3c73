package org.skewlab.library;

import java.util.Map;
import org.skewlab.input.InputException;
import org.skewlab.input.SourceText;
import org.skewlab.input.Words;

/** Takes each macro's size from a LEF file, and passes over the rest. */
final class LefReader {
  private LefReader() {}

  static void read(SourceText source, Map<String, Libraries.Size> sizes) {
    Words words = new Words(source);
    boolean anything = false;
    while (!words.atEnd()) {
      String word = words.next();
      anything |= word.equals("MACRO") || word.equals("LAYER") || word.equals("SITE");
      if (word.equals("PROPERTYDEFINITIONS")) {
        words.skipSection(word);
      } else if (word.equals("MACRO")) {
        String name = words.next();
        int line = words.line();
        for (word = words.next(); !word.equals("SIZE"); word = words.next()) {
          if (word.equals("MACRO") || (word.equals("END") && words.take(name))) {
            throw source.error(
                line, "macro " + InputException.quote(name) + " has no SIZE; add one");
          }
        }
        double width = words.number();
        words.expect("BY");
        sizes.putIfAbsent(name, new Libraries.Size(width, words.number()));
        words.skipSection(name);
      }
    }
    if (!anything) {
      throw source.error(0, "there is no MACRO, LAYER or SITE; is this a LEF file?");
    }
  }
}
