package org.skewlab.jobs.page;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Collectors;
import org.skewlab.jobs.trial.Digest;

/**
 * Builds a page from top to bottom. Every string is text, except that given to {@link #html}.
 *
 * <p>The page's security policy forbids all use of the network, and every script but its own.
 */
public final class Page {
  private static final String TEMPLATE =
      """
      <!DOCTYPE html>
      <html lang="en">
      <head>
      <meta charset="utf-8">
      <meta name="generator" content="%s">
      <meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src %s; \
      style-src 'unsafe-inline'; img-src data:; base-uri 'none'; form-action 'none'">
      <meta name="viewport" content="width=device-width, initial-scale=1">
      <link rel="icon" href="data:,">
      <title>%s</title>
      <style>
      %s</style>
      </head>
      <body>
      <header><p class="brand">Skewlab</p><h1>%s</h1><p class="subtitle">%s</p></header>
      %s
      <main>
      <noscript><p class="note">The tables and charts need JavaScript.</p></noscript>
      <section>
      %s</section>
      </main>
      %s
      </body>
      </html>
      """;

  private final String title;
  private final String subtitle;
  private final StringBuilder body = new StringBuilder();
  private final StringBuilder links = new StringBuilder();
  private final StringBuilder styles = new StringBuilder();
  private final StringBuilder scripts = new StringBuilder();

  public Page(String title, String subtitle) {
    this.title = title;
    this.subtitle = subtitle;
    use(Page.class, "page.css", "dom.js", "values.js", "filter.js", "csv.js", "table.js");
    use(Page.class, "plot.js", "heatmap.js", "charts.js");
  }

  /** Adds styles and scripts that lie beside a class. */
  public Page use(Class<?> owner, String... resources) {
    for (String name : resources) {
      (name.endsWith(".css") ? styles : scripts).append(Assets.read(owner, name));
    }
    return this;
  }

  /** Starts a section, and links to it from the top. */
  public Page section(String id, String heading) {
    links.append("<a href=\"#%s\">%s</a>".formatted(Html.text(id), Html.text(heading)));
    return html(
        "</section><section id=\"%s\"><h2>%s</h2>".formatted(Html.text(id), Html.text(heading)));
  }

  public Page heading(String text) {
    return html("<h3>" + Html.text(text) + "</h3>");
  }

  public Page paragraph(String text) {
    return html("<p>" + Html.text(text) + "</p>");
  }

  /** A remark that stands out, such as that only some rows are shown. */
  public Page note(String text) {
    return html("<p class=\"note\">" + Html.text(text) + "</p>");
  }

  /** A command or a query, with a button that copies it. */
  public Page code(String text) {
    return html("<pre class=\"copy\"><code>" + Html.text(text) + "</code></pre>");
  }

  /** Markup, in which the caller has escaped all text. */
  public Page html(String markup) {
    body.append(markup).append('\n');
    return this;
  }

  /** A table that the reader can sort, filter and save. */
  public Page table(Table table) {
    return widget("table", table);
  }

  public Page chart(Chart chart) {
    return widget("chart", chart);
  }

  /** Data that the script's function {@code widgets[name]} draws. */
  public Page widget(String name, Object data) {
    return html(
        "<div data-widget=\"%s\"><script type=\"application/json\">%s</script></div>"
            .formatted(Html.text(name), Html.json(data)));
  }

  public String render() {
    List<String> code = new ArrayList<>();
    if (body.indexOf("<div data-widget=") >= 0) {
      code.add(Assets.echarts());
    }
    code.add("'use strict';\n" + scripts + Assets.read(Page.class, "start.js"));
    return TEMPLATE.formatted(
        PageFile.MARK,
        code.stream().map(Page::hash).collect(Collectors.joining(" ")),
        Html.text(title),
        styles,
        Html.text(title),
        Html.text(subtitle),
        links.isEmpty() ? "" : "<nav><div>" + links + "</div></nav>",
        body,
        code.stream().map(text -> "<script>" + text + "</script>").collect(Collectors.joining()));
  }

  private static String hash(String script) {
    byte[] digest = HexFormat.of().parseHex(Digest.of(script.getBytes(UTF_8)));
    return "'sha256-" + Base64.getEncoder().encodeToString(digest) + "'";
  }
}
