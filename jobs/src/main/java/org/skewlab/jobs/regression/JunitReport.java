package org.skewlab.jobs.regression;

import java.io.StringWriter;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import javax.xml.stream.XMLOutputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamWriter;

/** A comparison as JUnit XML: a suite for each experiment, a case for each circuit and setting. */
public final class JunitReport {
  private static final Pattern NOT_XML =
      Pattern.compile("[^\\t\\n\\r\\x20-\\uD7FF\\uE000-\\uFFFD\\x{10000}-\\x{10FFFF}]");

  private JunitReport() {}

  /** {@code replay} gives the command that redoes a trial. */
  public static String of(Comparison comparison, UnaryOperator<String> replay) {
    Map<String, Map<String, List<Finding>>> suites = new LinkedHashMap<>();
    BiFunction<String, String, List<Finding>> testCase =
        (experiment, subject) ->
            suites
                .computeIfAbsent(
                    experiment.isEmpty() ? "comparison" : experiment, name -> new LinkedHashMap<>())
                .computeIfAbsent(subject, name -> new ArrayList<>());
    comparison
        .findings()
        .forEach(finding -> testCase.apply(finding.experiment(), finding.subject()).add(finding));
    comparison
        .subjects()
        .forEach(
            (experiment, subjects) ->
                subjects.forEach(
                    subject ->
                        suites
                            .computeIfAbsent(experiment, name -> new LinkedHashMap<>())
                            .putIfAbsent(subject, List.of())));
    StringWriter text = new StringWriter();
    try {
      XMLStreamWriter xml = XMLOutputFactory.newDefaultFactory().createXMLStreamWriter(text);
      xml.writeStartDocument("UTF-8", "1.0");
      open(
          xml,
          "testsuites",
          "skewlab compare",
          suites.values().stream().flatMap(cases -> cases.values().stream()).toList());
      for (Map.Entry<String, Map<String, List<Finding>>> suite : suites.entrySet()) {
        open(xml, "testsuite", suite.getKey(), suite.getValue().values());
        for (Map.Entry<String, List<Finding>> subject : suite.getValue().entrySet()) {
          writeCase(xml, suite.getKey(), subject.getKey(), subject.getValue(), replay);
        }
        xml.writeEndElement();
      }
      xml.writeEndDocument();
      xml.close();
    } catch (XMLStreamException e) {
      throw new IllegalStateException(e);
    }
    return text + "\n";
  }

  private static void open(
      XMLStreamWriter xml, String element, String name, Collection<List<Finding>> cases)
      throws XMLStreamException {
    xml.writeCharacters("\n");
    xml.writeStartElement(element);
    xml.writeAttribute("name", clean(name));
    xml.writeAttribute("tests", Integer.toString(cases.size()));
    xml.writeAttribute(
        "failures", Long.toString(cases.stream().filter(findings -> !findings.isEmpty()).count()));
    xml.writeAttribute("errors", "0");
  }

  private static void writeCase(
      XMLStreamWriter xml,
      String experiment,
      String subject,
      List<Finding> findings,
      UnaryOperator<String> replay)
      throws XMLStreamException {
    xml.writeCharacters("\n");
    xml.writeStartElement("testcase");
    xml.writeAttribute("classname", clean(experiment));
    xml.writeAttribute("name", clean(subject));
    if (!findings.isEmpty()) {
      xml.writeStartElement("failure");
      xml.writeAttribute("type", findings.get(0).kind().toString());
      xml.writeAttribute("message", clean(findings.get(0).description()));
      for (Finding finding : findings) {
        xml.writeCharacters(
            clean(
                finding.description()
                    + "\n"
                    + finding.trialId().map(id -> replay.apply(id) + "\n").orElse("")));
      }
      xml.writeEndElement();
    }
    xml.writeEndElement();
  }

  private static String clean(String text) {
    return NOT_XML.matcher(text).replaceAll("?");
  }
}
