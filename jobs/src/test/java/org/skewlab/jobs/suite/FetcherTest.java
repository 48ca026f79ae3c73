package org.skewlab.jobs.suite;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.skewlab.jobs.testing.ProbeMethod;
import org.skewlab.jobs.testing.Workspace;
import org.skewlab.jobs.trial.Digest;

class FetcherTest {
  private static final byte[] CONTENT = Workspace.LOOP.getBytes(UTF_8);

  @TempDir Path folder;
  private final Map<String, byte[]> served = new ConcurrentHashMap<>();
  private HttpServer server;
  private String url;
  private Manifest.Suite suite;

  @BeforeEach
  void serve() throws IOException {
    server = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 0);
    server.createContext(
        "/",
        exchange -> {
          byte[] body = served.get(exchange.getRequestURI().getPath());
          exchange.sendResponseHeaders(body == null ? 404 : 200, body == null ? -1 : body.length);
          exchange.getResponseBody().write(body == null ? new byte[0] : body);
          exchange.close();
        });
    server.start();
    url = "http://127.0.0.1:" + server.getAddress().getPort();
    suite =
        new Manifest.Suite(
            "tiny",
            "free",
            List.of(
                new Manifest.Entry(
                    "deep/loop.bench", url + "/pinned/loop.bench", Digest.of(CONTENT))));
  }

  @AfterEach
  void stop() {
    server.stop(0);
  }

  private int fetch(Optional<String> mirror) {
    return new Fetcher(new SuiteFolder(folder.resolve("suites")), mirror, line -> {}).fetch(suite);
  }

  @Test
  void downloadsWhatIsMissingAndNothingElse() {
    served.put("/pinned/loop.bench", CONTENT);
    assertThat(List.of(fetch(Optional.empty()), fetch(Optional.empty()))).containsExactly(1, 0);
    assertThat(folder.resolve("suites/tiny/deep/loop.bench")).hasBinaryContent(CONTENT);
  }

  @Test
  void aMirrorMayBeAUrl() {
    served.put("/mirror/tiny/deep/loop.bench", CONTENT);
    assertThat(fetch(Optional.of(url + "/mirror/"))).isOne();
  }

  @Test
  void aMirrorMayBeAFolderAndAChangedCopyIsKept() {
    Workspace files = new Workspace(folder);
    files.write("mirror/tiny/deep/loop.bench", Workspace.LOOP);
    files.write("suites/tiny/deep/loop.bench", "my edits");
    assertThat(fetch(Optional.of(files.path("mirror")))).isOne();
    assertThat(folder.resolve("suites/tiny/deep"))
        .isDirectoryContaining(file -> ProbeMethod.lines(file).equals(List.of("my edits")));
  }

  @Test
  void aWrongOrMissingFileIsRefusedAndNotKept() {
    assertThatThrownBy(() -> fetch(Optional.empty()))
        .hasMessageContainingAll("not found", "--from");
    served.put("/pinned/loop.bench", new byte[3]);
    assertThatThrownBy(() -> fetch(Optional.empty())).hasMessageContaining("not the manifest's");
    assertThat(folder).isEmptyDirectory();
  }

  @ParameterizedTest
  @CsvSource({"iscas89,48", "itc99,17"})
  void theManifestMatchesThePublicSuites(String name, int circuits) {
    SuiteFolder copy = new SuiteFolder(folder);
    new Fetcher(copy, Optional.of(Workspace.suite(name).getParent().toString()), line -> {})
        .fetch(Manifest.builtIn().named(name));
    assertThat(copy.circuits(name))
        .hasSize(circuits)
        .allMatch(file -> file.toString().endsWith(".bench"));
  }

  @ParameterizedTest
  @CsvSource({
    "blif,lgsynth91/s27.blif",
    "designs,nangate45_gcd/gcd.v",
    "liberty,nangate45/nangate45_typ.lib.gz"
  })
  void theManifestMatchesThePublicDesignsAndLibraries(String name, String file) {
    new Fetcher(
            new SuiteFolder(folder),
            Optional.of(Workspace.suite(name).getParent().toString()),
            line -> {})
        .fetch(Manifest.builtIn().named(name));
    assertThat(folder.resolve(name).resolve(file)).isRegularFile();
  }
}
