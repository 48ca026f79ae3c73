package org.skewlab.jobs.testing;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.fs.FileUtil;
import org.skewlab.jobs.trial.Build;

/** Skewlab as unpacked from the archive that this build made. */
public final class Installation {
  private static Path home;

  private Installation() {}

  public static synchronized Path home() throws IOException, InterruptedException {
    if (home == null) {
      Path folder = Files.createTempDirectory("skewlab installed");
      Runtime.getRuntime().addShutdownHook(new Thread(() -> FileUtil.fullyDelete(folder.toFile())));
      String name = "skewlab-" + Build.version();
      Child.run(
              folder,
              "tar",
              "xf",
              Workspace.HOME.resolve("jobs/target/" + name + ".tar").toString())
          .expect(0);
      home = folder.resolve(name);
    }
    return home;
  }

  /** Starts the launcher in a workspace, with these further JVM options. */
  public static Child start(Workspace workspace, String options, String... arguments)
      throws IOException, InterruptedException {
    List<String> command = new ArrayList<>(List.of(home().resolve("skewlab").toString()));
    command.addAll(List.of(arguments));
    return new Child(
        workspace.folder(),
        Map.of("SKEWLAB_OPTS", "-Xmx600m -XX:TieredStopAtLevel=1 " + options),
        command);
  }

  public static Outcome run(Workspace workspace, String... arguments)
      throws IOException, InterruptedException {
    try (Child child = start(workspace, "", arguments)) {
      return child.finish();
    }
  }
}
