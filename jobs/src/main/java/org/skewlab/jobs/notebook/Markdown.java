package org.skewlab.jobs.notebook;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.commonmark.Extension;
import org.commonmark.ext.gfm.tables.TablesExtension;
import org.commonmark.node.Code;
import org.commonmark.node.HtmlBlock;
import org.commonmark.node.HtmlInline;
import org.commonmark.node.Image;
import org.commonmark.node.Link;
import org.commonmark.node.LinkReferenceDefinition;
import org.commonmark.node.Node;
import org.commonmark.node.Paragraph;
import org.commonmark.node.SoftLineBreak;
import org.commonmark.node.Text;
import org.commonmark.parser.IncludeSourceSpans;
import org.commonmark.parser.Parser;
import org.commonmark.renderer.html.HtmlRenderer;
import org.commonmark.renderer.markdown.MarkdownRenderer;
import org.skewlab.input.SourceText;

/**
 * CommonMark with tables, made inert: HTML becomes text, and an image a link, so that an export
 * runs nothing and fetches nothing wherever it is shown.
 */
final class Markdown {
  private static final int DEEPEST = 64;
  private static final List<Extension> TABLES = List.of(TablesExtension.create());
  private static final Pattern HARMLESS_LINK =
      Pattern.compile("(?is)(https?://|mailto:).*|[^:/?#]*([/?#].*)?");
  private static final Pattern EMBEDDED_IMAGE =
      Pattern.compile("data:image/(png|jpeg|gif);base64,[A-Za-z0-9+/=]+");

  private Markdown() {}

  /** The top-level blocks. */
  static List<Node> blocks(SourceText source) {
    Node document =
        Parser.builder()
            .extensions(TABLES)
            .includeSourceSpans(IncludeSourceSpans.BLOCKS)
            .build()
            .parse(source.text());
    for (Node node : within(document)) {
      int depth = 0;
      for (Node above = node; above != null; above = above.getParent()) {
        if (++depth > DEEPEST) {
          throw source.error(line(node), "nested deeper than the limit of " + DEEPEST + " levels");
        }
      }
      if (node instanceof HtmlBlock html
          && !isComment(html.getLiteral())
          && html.getLiteral().contains("\n```")) {
        throw source.error(
            line(html), "this HTML swallows the cell after it; leave a blank line between them");
      }
      defuse(node);
    }
    return children(document);
  }

  /** A node and all below it, parents first. */
  static List<Node> within(Node root) {
    List<Node> nodes = new ArrayList<>(List.of(root));
    for (int next = 0; next < nodes.size(); next++) {
      nodes.addAll(children(nodes.get(next)));
    }
    return nodes;
  }

  static int line(Node node) {
    Node block = node;
    while (block.getSourceSpans().isEmpty() && block.getParent() != null) {
      block = block.getParent();
    }
    return block.getSourceSpans().isEmpty() ? 0 : block.getSourceSpans().get(0).getLineIndex() + 1;
  }

  /** The words, without their markup. */
  static String plain(Node node) {
    if (node instanceof Text text) {
      return text.getLiteral();
    } else if (node instanceof Code code) {
      return code.getLiteral();
    }
    return node instanceof SoftLineBreak
        ? " "
        : String.join("", children(node).stream().map(Markdown::plain).toList());
  }

  static String html(Node block) {
    return HtmlRenderer.builder().extensions(TABLES).build().render(block);
  }

  static String source(Node block) {
    return MarkdownRenderer.builder().extensions(TABLES).build().render(block).strip();
  }

  private static void defuse(Node node) {
    if (node instanceof HtmlBlock html) {
      Paragraph paragraph = new Paragraph();
      paragraph.appendChild(new Text(html.getLiteral().replace('\n', ' ').strip()));
      replace(node, isComment(html.getLiteral()) ? List.of() : List.of(paragraph));
    } else if (node instanceof HtmlInline html) {
      replace(
          node, isComment(html.getLiteral()) ? List.of() : List.of(new Text(html.getLiteral())));
    } else if (node instanceof LinkReferenceDefinition) {
      node.unlink();
    } else if (node instanceof Link link
        && !HARMLESS_LINK.matcher(link.getDestination()).matches()) {
      replace(node, children(node));
    } else if (node instanceof Image image
        && !EMBEDDED_IMAGE.matcher(image.getDestination()).matches()) {
      Link link = new Link(image.getDestination(), null);
      link.appendChild(new Text("image: " + plain(image)));
      replace(node, List.of(link));
      defuse(link);
    }
  }

  private static boolean isComment(String html) {
    String text = html.strip();
    return text.startsWith("<!--") && text.indexOf("-->") == text.length() - "-->".length();
  }

  private static void replace(Node node, List<Node> others) {
    others.forEach(node::insertBefore);
    node.unlink();
  }

  private static List<Node> children(Node node) {
    List<Node> children = new ArrayList<>();
    for (Node child = node.getFirstChild(); child != null; child = child.getNext()) {
      children.add(child);
    }
    return children;
  }
}
