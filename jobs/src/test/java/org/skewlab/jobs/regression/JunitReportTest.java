package org.skewlab.jobs.regression;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.util.List;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.w3c.dom.Document;
import org.w3c.dom.Element;

class JunitReportTest {
  @Test
  void aNameStaysTextAndLosesOnlyWhatXmlCannotHold() throws Exception {
    String name = "\"><b>&]]>--\u001b\u0000\uffff";
    Comparison comparison =
        Rows.compare(
            List.of(Rows.heuristic(name, 1, 100)),
            List.of(Rows.heuristic(name, 1, 150)),
            Rules.defaults());
    String xml = JunitReport.of(comparison, id -> "replay " + id);
    Document parsed =
        DocumentBuilderFactory.newDefaultInstance()
            .newDocumentBuilder()
            .parse(new ByteArrayInputStream(xml.getBytes(UTF_8)));
    Element only = (Element) parsed.getElementsByTagName("testcase").item(0);

    assertThat(only.getAttribute("name")).isEqualTo("\"><b>&]]>--???");
    assertThat(only.getTextContent()).contains("replay \"><b>&]]>--???");
    assertThat(parsed.getElementsByTagName("b").getLength()).isZero();
  }
}
