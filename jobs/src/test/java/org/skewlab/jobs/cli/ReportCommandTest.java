package org.skewlab.jobs.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.skewlab.jobs.page.Page;
import org.skewlab.jobs.page.PageFile;
import org.skewlab.jobs.store.Store;
import org.skewlab.jobs.testing.Browser;
import org.skewlab.jobs.testing.Child;
import org.skewlab.jobs.testing.MadeUpStore;
import org.skewlab.jobs.testing.Workspace;

class ReportCommandTest {
  @TempDir Path folder;

  private Store oneRun() {
    MadeUpStore made = new MadeUpStore(folder.resolve("store"));
    made.finish(List.of(made.row("night", row -> {})));
    return made.store();
  }

  private String refusal(String... arguments) {
    return Cli.on(folder.resolve("store").toString(), arguments).expect(2).err();
  }

  @Test
  void badArgumentsAreRefusedAndNothingIsLost() {
    oneRun();
    Workspace files = new Workspace(folder);
    String sweep = files.write("sweep.yaml", "name: mine");
    String page = files.path("new/page.html");

    assertThat(refusal("report", "nihgt", "--output", page)).contains("did you mean \"night\"");
    assertThat(refusal("report", "--baseline", "none", "--output", page)).contains("\"none\"");
    assertThat(refusal("report", "--rules", sweep)).contains("add --baseline");
    assertThat(refusal("report", "--notebook", sweep, "--baseline", "night")).contains("notebook");
    assertThat(refusal("report", "--output", files.path("a.ipynb"))).contains("--notebook");
    assertThat(refusal("report", "--output", folder.toString())).contains("it is a folder");
    assertThat(refusal("report", "--output", sweep + "/a.html")).contains("is not a folder");
    assertThat(refusal("report", "--output", sweep)).contains("is not a report");
    assertThat(Path.of(sweep)).hasContent("name: mine");
    assertThat(folder.toFile().list()).containsExactlyInAnyOrder("store", "sweep.yaml");
  }

  @Test
  void aUsersOwnPageIsReplacedOnlyIfItIsNamed() throws IOException {
    Store store = oneRun();
    Path page = Files.writeString(folder.resolve("report.html"), "<p>mine</p>");

    assertThatThrownBy(() -> PageFile.at(page, false, store)).hasMessageContaining("not a report");
    PageFile.at(page, true, store).write(new Page("first", "").render());
    PageFile.at(page, false, store).write(new Page("second", "").render());
    assertThat(page).content(UTF_8).contains("<h1>second</h1>");
  }

  @Test
  @Tag("slow")
  void theCommandOnThePageReplaysItsTrial() throws Exception {
    Workspace files = new Workspace(folder);
    files.write("loop.bench", Workspace.LOOP);
    String sweep =
        files.write("s.yaml", "circuits: [loop.bench]\nexperiments: [{flow: [schedule]}]");
    String store = files.path("it's a $store");
    String page = files.path("out/page.html");
    Cli.on(store, "run", sweep).expect(0);
    Cli.on(store, "runs", "tag", "latest", "good").expect(0);

    assertThat(Cli.on(store, "report", "good", "--output", page).expect(0).lines())
        .containsExactly(page);
    assertThat(Path.of(page)).content(UTF_8).contains("33.3% shorter", "reaches its lower bound");
    String command =
        Browser.run(
                Files.readString(Path.of(page)),
                folder,
                "reader.click('#trials tr.unfolds'); return reader.texts('.detail pre code')[0];")
            .asText();
    String[] words =
        Child.run(folder, "bash", "-c", "skewlab() { printf '%s\\n' \"$@\"; }; " + command)
            .out()
            .split("\n");
    assertThat(Cli.run(words).expect(0).err()).contains("the result equals that of run s");
  }
}
