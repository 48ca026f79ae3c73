package org.skewlab.jobs.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.skewlab.jobs.testing.Child;
import org.skewlab.jobs.testing.Workspace;

/** Types into real shells, where {@code skewlab} is a script that notes its arguments. */
class CompletionTest {
  /** The keys that are typed, and after the arrow the arguments that they must give. */
  private static final String BOTH_SHELLS =
      """
      skewlab so\t -> solve
      ./skewlab so\tsch\t -> solve|schedule
      A=1 skewlab data f\titc\t -> data|fetch|itc99
      skewlab data fetch itc99 iscas8\t -> data|fetch|itc99|iscas89
      skewlab data generate mul\t--timings g\t -> data|generate|multiplier|--timings|gentle
      skewlab run --dr\t--store my\t -> run|--dry-run|--store|my results
      skewlab run --store=my\t -> run|--store=my results
      skewlab run --fresh sw\t -> run|--fresh|sweep one.yaml
      skewlab run sweep\\ o\t -> run|sweep one.yaml
      skewlab run "sweep o\t -> run|sweep one.yaml
      skewlab run 'sweep o\t -> run|sweep one.yaml
      skewlab run ~/sw\t -> run|HOME/sweep one.yaml
      skewlab solve place,tre\tcirc\tit\t -> solve|place,tree|circuits/it's [1].bench
      skewlab solve --json --sdc x relocate,map,pl\t -> solve|--json|--sdc|x|relocate,map,place
      skewlab solve pad c -p del\tg\t -> solve|pad|c|-p|delay_model=gate-type
      skewlab solve pad,schedule c -p schedule.ob\tsl\t -> solve|pad,schedule|c|-p|schedule.objective=slack
      skewlab solve pad c -p schedule.ob\t -> solve|pad|c|-p|schedule.ob
      skewlab solve -p schedule.period=lo\t -> solve|-p|schedule.period=lower-bound
      skewlab solve map c -p libraries=generic-lvt,generic-h\t -> solve|map|c|-p|libraries=generic-lvt,generic-hvt
      skewlab solve map c -p libraries=a.lib,circ\tte\t -> solve|map|c|-p|libraries=a.lib,circuits/tech.lef
      skewlab solve map c -p unit_library=sw\t -> solve|map|c|-p|unit_library=sweep one.yaml
      skewlab sql --format c\t -> sql|--format|csv
      skewlab papers yod\t -> papers|yoda-delay-insertion
      skewlab report --baseline l\t--output sw\t -> report|--baseline|latest|--output|sweep one.yaml
      skewlab methods trim\t -> methods|trim-pipeline
      skewlab runs u\tla\t -> runs|untag|latest
      skewlab run -- --dr\t -> run|--|--dr
      skewlab replay sw\t -> replay|sw
      skewlab schema < sw\t--pl\tcirc\tte\t -> schema|--plugin|circuits/tech.lef
      """;

  /** Sends each line once the last has been run, since a terminal holds little. */
  private static final String ZSH_DRIVER =
      """
      zmodload zsh/zpty
      zpty shell zsh -f -i
      zpty -w shell "$1; ./skewlab"
      zpty -r shell seen '*NOTED*'
      while IFS= read -r line; do
        zpty -w shell "$line"
        zpty -r shell seen '*NOTED*'
      done <keys
      zpty -d shell
      """;

  private Workspace files;

  @BeforeEach
  void prepare(@TempDir Path folder) {
    files = new Workspace(folder);
    files.write("functions/_skewlab", Cli.run("completion").expect(0).out());
    String stub = files.write("skewlab", "#!/bin/sh\nIFS='|'; echo \"$*\" >>noted; echo NOTED\n");
    assertThat(Path.of(stub).toFile().setExecutable(true)).isTrue();
    for (String name :
        List.of(
            "sweep one.yaml",
            "my results/store.json",
            "my notes.txt",
            "circuits/it's [1].bench",
            "circuits/tech.lef")) {
      files.write(name, "");
    }
  }

  @Test
  void bashCompletes() throws Exception {
    assertThat(inBash(side(0))).containsExactlyElementsOf(side(1));
  }

  @Test
  void zshCompletes() throws Exception {
    assertThat(inZsh("source functions/_skewlab", side(0))).containsExactlyElementsOf(side(1));
  }

  @Test
  void zshFindsTheScriptAmongItsFunctions() throws Exception {
    assertThat(
            inZsh(
                "fpath+=(functions); autoload compinit; compinit -uD",
                List.of("skewlab so\tsch\t")))
        .containsExactly("solve|schedule");
  }

  /** Escape and an asterisk insert every completion. */
  @Test
  void bashOffersAllThatTheHelpLists() throws Exception {
    List<String> offered =
        inBash(List.of("skewlab \u001b*", "skewlab methods \u001b*", "skewlab run --\u001b*"));

    assertThat(offered.get(0).split("\\|"))
        .containsExactlyInAnyOrderElementsOf(found("(?s).*Commands:", "  ([a-z]+)  .*", "--help"));
    assertThat(offered.get(1).substring("methods|".length()).split("\\|"))
        .containsExactlyInAnyOrderElementsOf(found("^.*|(?s)\n\n.*", "([a-z-]+)  .*", "methods"));
    assertThat(offered.get(2).substring("run|".length()).split("\\|"))
        .containsExactlyInAnyOrderElementsOf(found("^", ".{6}(--[a-z-]+)[ =].*", "run", "--help"));
  }

  /** The group of each line that matches, in a command's output less a part. */
  private static List<String> found(String without, String line, String... command) {
    List<String> words =
        Cli.run(command)
            .out()
            .replaceAll(without, "")
            .lines()
            .filter(text -> text.matches(line))
            .map(text -> text.replaceAll(line, "$1"))
            .toList();
    assertThat(words).hasSizeGreaterThan(5);
    return words;
  }

  private static List<String> side(int side) {
    return BOTH_SHELLS.lines().map(line -> line.split(" -> ")[side]).toList();
  }

  private List<String> inBash(List<String> lines) throws IOException, InterruptedException {
    files.write("keys", "set -u; source functions/_skewlab\n" + String.join("\n", lines) + "\n");
    return run("bash", "-c", "bash --norc -i <keys");
  }

  private List<String> inZsh(String setup, List<String> lines)
      throws IOException, InterruptedException {
    Workspace.tool("zsh");
    files.write("keys", String.join("\n", lines) + "\n");
    List<String> noted = run("zsh", "-f", "-c", ZSH_DRIVER, "zsh", setup);
    return noted.subList(1, noted.size());
  }

  private List<String> run(String... shell) throws IOException, InterruptedException {
    String home = files.folder().toString();
    List<String> command =
        new ArrayList<>(
            List.of("env", "-i", "TERM=vt100", "HOME=" + home, "PATH=.:" + System.getenv("PATH")));
    command.addAll(List.of(shell));
    Child.run(files.folder(), command.toArray(String[]::new)).expect(0);
    // The shells differ in whether they leave the slash after a folder.
    return Files.readAllLines(files.folder().resolve("noted")).stream()
        .map(line -> line.replace(home, "HOME").replaceAll("/$", ""))
        .toList();
  }
}
