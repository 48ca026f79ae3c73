package org.skewlab.jobs.sql;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ScriptTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "select ';'",
        "select \"a;\", `b;``c`",
        "select 'it\\'s;', 'it''s;'",
        "select r'\\', `\\`",
        "select a or'\\';'",
        "select 1 -- it's;\n + 1",
        "select /* a /* b; */ ; */ 1",
        "select '--', '/*'",
        "select 1 +\n.5"
      })
  void onlyASemicolonOutsideQuotesAndCommentsEndsAStatement(String statement) {
    assertThat(new Script(statement, 1).isComplete()).isFalse();
    Script two = new Script(statement + "; select 2; -- done", 1);
    assertThat(two.isComplete()).isTrue();
    assertThat(two.statements()).extracting(Statement::text).containsExactly(statement, "select 2");
  }

  @ParameterizedTest
  @ValueSource(strings = {"select 'a;", "select `a;", "select 1 /* ;", "/* a;", "select '\\"})
  void whatIsLeftOpenIsIncompleteAndNotDropped(String text) {
    assertThat(new Script(text, 1).isComplete()).isFalse();
    assertThat(new Script(text, 1).statements()).containsExactly(new Statement(text, 1));
  }

  @Test
  void statementsAndCommandsKnowTheirLines() {
    assertThat(
            new Script("-- a\n\n.output it's.csv\nselect\n1;;\n/* b\n*/ select 2", 10).statements())
        .containsExactly(
            new Statement(".output it's.csv", 12),
            new Statement("select\n1", 13),
            new Statement("select 2", 16));
  }
}
