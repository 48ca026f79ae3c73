package org.skewlab.jobs.page;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Objects;

/** The scripts and styles that a page carries. */
final class Assets {
  private static final String ECHARTS = "/META-INF/resources/webjars/echarts/5.3.1/";

  private Assets() {}

  /** The chart library, with the notice that its licence asks for. */
  static String echarts() {
    return "/*\n"
        + read(Assets.class, ECHARTS + "NOTICE")
        + "*/"
        + read(Assets.class, ECHARTS + "dist/echarts.min.js");
  }

  /** A resource with the line ends that a browser gives it, since a script's hash must match. */
  static String read(Class<?> owner, String name) {
    try (InputStream in = Objects.requireNonNull(owner.getResourceAsStream(name), name)) {
      return new String(in.readAllBytes(), UTF_8).replaceAll("\r\n?", "\n");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
