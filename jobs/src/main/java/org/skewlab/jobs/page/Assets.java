package org.skewlab.jobs.page;

import org.skewlab.jobs.trial.Bundled;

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
    return Bundled.text(owner, name).replaceAll("\r\n?", "\n");
  }
}
