package org.skewlab.jobs.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import java.util.regex.Matcher;
import org.jsoup.Jsoup;
import org.jsoup.nodes.Element;
import org.skewlab.jobs.trial.Bundled;

/** Opens a page in headless Chromium, and acts on it as a reader would. */
public final class Browser {
  private Browser() {}

  /**
   * Runs a script on a copy of the page, and returns what it returns. {@code reader.js} has the
   * functions that it may use. An error anywhere in the page fails the test.
   */
  public static JsonNode run(String page, Path folder, String script)
      throws IOException, InterruptedException {
    Workspace.tool("chromium");
    String first = Bundled.text(Browser.class, "reader.js").replace("\r", "");
    String last = "reader.finish(() => {\n" + script + "\n});";
    // The page's policy stays in force, and admits only these two scripts more.
    String copy =
        page.replaceFirst("script-src ", "script-src " + hash(first) + hash(last))
                .replaceFirst(
                    "<body>", Matcher.quoteReplacement("<body><script>" + first + "</script>"))
            + "<script>"
            + last
            + "</script>";
    Path file = Files.writeString(Files.createTempFile(folder, "page", ".html"), copy);
    Outcome outcome =
        Child.run(
            folder,
            "chromium",
            "--headless",
            "--no-sandbox",
            "--disable-gpu",
            "--disable-background-networking",
            "--host-resolver-rules=MAP * ~NOTFOUND",
            "--user-data-dir=" + folder.resolve("profile"),
            "--window-size=1280,900",
            "--dump-dom",
            file.toUri().toString());
    Element answer = Jsoup.parse(outcome.expect(0).out()).getElementById("answer");
    assertThat(answer).as("the script's answer; Chromium said: %s", outcome.err()).isNotNull();
    JsonNode result = new ObjectMapper().readTree(answer.wholeText());
    assertThat(result.get("errors")).as("errors in the page").isEmpty();
    return result.path("value");
  }

  private static String hash(String script) {
    try {
      byte[] digest = MessageDigest.getInstance("SHA-256").digest(script.getBytes(UTF_8));
      return "'sha256-" + Base64.getEncoder().encodeToString(digest) + "' ";
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException(e);
    }
  }
}
