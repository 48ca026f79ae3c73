package org.skewlab.format;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.skewlab.clocknet.SinkList;
import org.skewlab.clocknet.SinkList.Sink;
import org.skewlab.clocknet.Wire;
import org.skewlab.clocktree.Trees;
import org.skewlab.design.Design;
import org.skewlab.generate.RandomSinks;
import org.skewlab.input.InputException;
import org.skewlab.netlist.PairTable;
import org.skewlab.netlist.Point;
import org.skewlab.testing.Circuits;
import org.skewlab.testing.PublicSuites;
import org.w3c.dom.Document;

class SinkListTest {
  private static final List<Sink> TWO =
      List.of(
          new Sink("a", new Point(1.5, 2), 0.05, 0), new Sink("b", new Point(1250, -4), 0.03, 0.5));

  @ParameterizedTest
  @ValueSource(
      strings = {
        "name,x,y,load,timing\na,1.5,2,50,0\nb,1250,-4,30,0.5\n",
        "Clock pins\n\n"
            + "Sink;X [µm];Y [µm];Cap (pF);Timing (ps)\r\n"
            + "a;1,5;2;0,05;0\r\n\r\n"
            + "b;1250;-4;0,03;500",
        "\ufefftiming\tload\ty_mm\tx_mm\tname\n"
            + "0\t50\t0.002\t0.0015\ta\n"
            + "# none\n"
            + ".5\t3e1\t-.004\t1.25\tb\n"
      })
  void csvIsReadAsPeopleSaveIt(String text) {
    assertThat(((SinkList) Circuits.parse("s.csv", text)).sinks()).isEqualTo(TWO);
  }

  @Test
  void theTextFormatIsInOhmsFaradsAndSeconds() {
    String text =
        """
        # Note : anything
        NumPins : 2
        PerUnitResistance : 0.003000
        PerUnitCapacitance : 2.000000e-17
        Sink : a
            Coordinate : 1.5 2
            Capacitive Load :  5.0e-14
        sink:b
            capacitive load: 3e-14  # small
            coordinate: 1250\t-4
            timing: 5e-10
        """;
    assertThat(Circuits.parse("folder/r9", text))
        .isEqualTo(
            new SinkList(
                TWO, Optional.empty(), Optional.of(new Wire(3e-6, 2e-5)), Optional.empty()));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "s.csv | name,x,y~a,1,2~ | :1: there is no column \"load\"",
        "s.csv | name,x,y,load,timng~a,1,2,3,4~ | did you mean \"timing\"",
        "s.csv | name,x,y,load~ | no sinks",
        "s.csv | name,x,y,load~a,1,2,3~a,4,5,6~ | :3: the sink \"a\" is listed twice",
        "s.csv | name,x,y,load~a,1,2,-3~ | load below 0",
        "s.csv | name,x,y,load~a,1,NaN,3~ | not a number",
        "s.csv | name,x,y,load~a,1,5,2,3~ | more fields",
        "s.csv | name;x;y;load~a;1,250;2;3~ | ambiguous",
        "s.csv | name;x;y;load~a;1,5;2.000;3~ | mix decimal commas and points",
        "s.csv | name,x_mm,y,load~a,1,2,3~ | \"y\" names no unit",
        "s.csv | name,x,y,load,timing~a,1,2,3 | has no \"timing\"",
        "s.csv | x,y,load,timing,earliest,latest~1,2,3,0,1,2~ | earliest <= timing",
        "s.sinks | NumPins : 2~Sink : 0~Coordinate : 1 2~Capacitive Load : 1e-14 | NumPins is 2",
        "s.sinks | Sink : 0~Coordinate : 1 2 | :1: the sink has no Capacitive Load",
        "s.sinks | Sink : 0~Coordinate : 1 2~Capacitive Load : 50 | above 1 nF",
        "s.sinks | Sink : 0~Cordinate : 1 2 | :2: unknown key",
        "s.sinks | Coordinate : 1 2 | before any line"
      })
  void faultsAreNamed(String file, String text, String message) {
    assertThatThrownBy(() -> Circuits.parse(file, text.replace('~', '\n')))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void aRowOfTotalsGetsAWarning() {
    List<String> warnings = new ArrayList<>();
    Circuits.parse("s.csv", "name,x,y,load\na,1,2,3\nTotal,1,2,3\n".getBytes(UTF_8), warnings);
    assertThat(warnings).singleElement().asString().contains("\"Total\" as a sink");
  }

  @Test
  void registersCalledXAndYStayAPairTable() {
    assertThat(Circuits.parse("t.csv", "x,y,1,2\ny,x,3,4\n")).isInstanceOf(PairTable.class);
    assertThat(Circuits.parse("t.csv", "from,to,min,max\nx,y,1,2\n")).isInstanceOf(PairTable.class);
  }

  @ParameterizedTest
  @ValueSource(strings = {"s.csv", "s.sinks.gz"})
  void whatIsWrittenIsReadBack(String name, @TempDir Path folder) {
    SinkList list = RandomSinks.of(50, 7001, 7000, RandomSinks.Timings.GENTLE, 3);
    CircuitFormat.of(name).write(list, folder.resolve(name));
    assertThat(Circuits.read(folder.resolve(name))).isEqualTo(list);
  }

  @ParameterizedTest
  @CsvSource({"r1,267", "r2,598", "r3,862", "r4,1903", "r5,3101"})
  void thePublicListsHaveTheirSinks(String name, int sinks) {
    assertThat(Circuits.read(PublicSuites.file("sinks/bst/" + name)).registerCount())
        .isEqualTo(sinks);
  }

  @Test
  void namesStayTextInThePicture(@TempDir Path folder) throws Exception {
    Design design =
        Circuits.design(
            Circuits.parse("s.csv", "name,x,y,load,timing\n<b>&%s\u0001,0,0,50,0\nb,9,9,50,1\n"));
    DesignFiles.write(Trees.designOf(Trees.build(design)), CircuitFormat.PAIR_TABLE, folder);
    Document picture =
        DocumentBuilderFactory.newInstance()
            .newDocumentBuilder()
            .parse(folder.resolve("tree.svg").toFile());
    assertThat(picture.getElementsByTagName("b").getLength()).isZero();
    assertThat(picture.getDocumentElement().getTextContent()).contains("<b>&%s");
    assertThat(folder.resolve("tree.json")).content(UTF_8).contains("\"<b>&%s\\u0001\"");
    DesignFiles.write(design, CircuitFormat.PAIR_TABLE, folder);
    assertThat(folder.resolve("tree.svg")).doesNotExist();
  }
}
