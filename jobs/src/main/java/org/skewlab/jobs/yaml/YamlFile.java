package org.skewlab.jobs.yaml;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.skewlab.input.SourceText;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.api.lowlevel.Compose;
import org.snakeyaml.engine.v2.api.lowlevel.Parse;
import org.snakeyaml.engine.v2.events.CollectionEndEvent;
import org.snakeyaml.engine.v2.events.CollectionStartEvent;
import org.snakeyaml.engine.v2.events.Event;
import org.snakeyaml.engine.v2.exceptions.Mark;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;
import org.snakeyaml.engine.v2.schema.CoreSchema;

/** Parses one YAML document, within limits that are far above real use. */
public final class YamlFile {
  /** The largest file, in bytes. */
  public static final int SIZE_LIMIT = 16 << 20;

  private static final int DEEPEST = 32;
  private static final int MOST_ALIASES = 1000;

  /**
   * A first line with no colon is not a key; it is commented out, so that lines keep their numbers.
   */
  private static final Pattern TITLE = Pattern.compile("\\A(\\s*+)(?![#%{\\[-])[^:\\n]++\\n");

  private YamlFile() {}

  public static YamlValue parse(SourceText source) {
    String text = source.text();
    Matcher title = TITLE.matcher(text);
    if (title.lookingAt() && text.indexOf(':') > 0) {
      source.warn(
          (int) (title.group(1) + "x").lines().count(),
          "skipped what looks like a title; start it with # to make it a comment");
      text = title.group(1) + "#" + text.substring(title.end(1));
    }
    LoadSettings settings =
        LoadSettings.builder()
            .setSchema(new CoreSchema())
            .setCodePointLimit(SIZE_LIMIT)
            .setBufferSize(text.length() + 1)
            .setMaxAliasesForCollections(MOST_ALIASES)
            .build();
    try {
      checkLimits(source, new Parse(settings).parseString(text));
      return new YamlValue(
          source,
          new Compose(settings)
              .composeString(text)
              .orElseThrow(() -> source.error(0, "the file is empty")));
    } catch (MarkedYamlEngineException e) {
      int opened = lineOf(e.getContextMark());
      String advice =
          String.valueOf(e.getContext()).contains("alias")
              ? "put a glob that starts with * in quotes, as in '*.bench'"
              : "check the indentation, brackets and quotes, and whether the file is truncated";
      throw source.error(
          lineOf(e.getProblemMark()),
          "not valid YAML: "
              + e.getProblem().replaceAll("\\s+", " ")
              + (opened > 0 ? " (" + e.getContext() + " from line " + opened + ")" : "")
              + "; "
              + advice);
    } catch (YamlEngineException e) {
      throw source.error(0, "not valid YAML: " + e.getMessage());
    }
  }

  /** Walks the events, which takes no recursion and expands no alias. */
  private static void checkLimits(SourceText source, Iterable<Event> events) {
    int depth = 0;
    int aliases = 0;
    for (Event event : events) {
      depth +=
          event instanceof CollectionStartEvent ? 1 : event instanceof CollectionEndEvent ? -1 : 0;
      aliases += event.getEventId() == Event.ID.Alias ? 1 : 0;
      if (depth > DEEPEST || aliases > MOST_ALIASES) {
        throw source.error(
            lineOf(event.getStartMark()),
            depth > DEEPEST
                ? "nested deeper than the limit of " + DEEPEST + " levels"
                : "more than the limit of " + MOST_ALIASES + " aliases");
      }
    }
  }

  static int lineOf(Optional<Mark> mark) {
    return mark.map(place -> place.getLine() + 1).orElse(0);
  }
}
