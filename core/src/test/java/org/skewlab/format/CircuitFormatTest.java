package org.skewlab.format;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.zip.GZIPOutputStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.skewlab.check.Checker;
import org.skewlab.input.InputException;
import org.skewlab.method.Budget;
import org.skewlab.netlist.Circuit;
import org.skewlab.netlist.Netlist;
import org.skewlab.schedule.ScheduleMethod;
import org.skewlab.testing.Circuits;
import org.skewlab.testing.Mutations;
import org.skewlab.testing.Simulation;

class CircuitFormatTest {
  private static byte[] gzip(byte[] bytes, int copies) throws IOException {
    ByteArrayOutputStream member = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(member)) {
      out.write(bytes);
    }
    ByteArrayOutputStream joined = new ByteArrayOutputStream();
    for (int i = 0; i < copies; i++) {
      member.writeTo(joined);
    }
    return joined.toByteArray();
  }

  @ParameterizedTest
  @ValueSource(strings = {"sample.bench", "sample.blif", "sample.csv"})
  void howAFileWasSavedMakesNoDifference(String file) throws IOException {
    String text = Samples.BY_FILE.get(file);
    List<byte[]> variants =
        List.of(
            ("\ufeff" + text).getBytes(UTF_8),
            text.getBytes(StandardCharsets.UTF_16),
            text.getBytes(StandardCharsets.UTF_16LE),
            text.getBytes(StandardCharsets.UTF_16BE),
            ("\ufeff" + text).getBytes(Charset.forName("UTF-32LE")),
            text.getBytes(Charset.forName("windows-1252")),
            text.replace("\n", "\r\n").getBytes(UTF_8),
            text.replace("\n", "\r").getBytes(UTF_8),
            text.replace("\n", " \n\n").getBytes(UTF_8),
            text.strip().getBytes(UTF_8),
            ("Exported (draft), March\n\n" + text).getBytes(UTF_8),
            gzip(text.getBytes(UTF_8), 1));
    Set<String> clean = Circuits.contents(Circuits.parse(file, text));
    assertThat(variants)
        .allSatisfy(
            bytes ->
                assertThat(Circuits.contents(Circuits.parse(file, bytes, new ArrayList<>())))
                    .isEqualTo(clean));
  }

  @Test
  void guessingACodePageIsAWarning() {
    List<String> warnings = new ArrayList<>();
    Circuits.parse("old.bench", Samples.BENCH.getBytes(StandardCharsets.ISO_8859_1), warnings);
    assertThat(warnings).singleElement().asString().contains("old.bench", "Windows-1252");
  }

  @Test
  void damagedOversizedAndBinaryFilesAreRefused() throws IOException {
    byte[] packed = gzip(Samples.BENCH.getBytes(UTF_8), 1);
    assertThatThrownBy(() -> Circuits.parse("x.bench.gz", Arrays.copyOf(packed, 40), List.of()))
        .hasMessageContaining("truncated");
    byte[] bomb = gzip(new byte[1 << 20], 600);
    assertThatThrownBy(() -> Circuits.parse("x.bench.gz", bomb, List.of()))
        .hasMessageContaining("limit of 512 MiB");
    assertThatThrownBy(() -> Circuits.parse("x.csv", new byte[] {'P', 'K', 3, 4, 0}, List.of()))
        .hasMessageContaining("not a text file");
    assertThatThrownBy(() -> CircuitFormat.of("x.edif"))
        .hasMessageContaining(".bench, .blif, .v, .def, .csv, .sinks or .dot");
  }

  @ParameterizedTest
  @CsvSource({
    "sample.bench,out.bench",
    "sample.bench,out.blif.gz",
    "sample.blif,out.blif",
    "sample.blif,out.bench",
    "sample.csv,out.csv"
  })
  void whatIsWrittenReadsBackTheSame(String from, String to, @TempDir Path folder) {
    Circuit circuit = Circuits.parse(from, Samples.BY_FILE.get(from));
    CircuitFormat.of(to).write(circuit, folder.resolve(to));
    Circuit copy = Circuits.read(folder.resolve(to));
    assertThat(Circuits.contents(copy)).isEqualTo(Circuits.contents(circuit));
    if (circuit instanceof Netlist netlist) {
      Simulation.assertAlike(netlist, new Simulation((Netlist) copy)::step);
    }
  }

  @ParameterizedTest
  @CsvSource({"a/b/s208.1.bench,s208.1", "x.BLIF.gz,x", "pairs.csv,pairs"})
  void aCircuitIsNamedAfterItsFile(String file, String name) {
    assertThat(CircuitFormat.circuitName(file)).isEqualTo(name);
  }

  @Property(tries = 6000, seed = "8")
  void aMutatedFileGivesACheckedResultOrANamedError(@ForAll Random random) {
    String file = List.of("sample.bench", "sample.blif", "sample.csv").get(random.nextInt(3));
    String text = Mutations.of(Samples.BY_FILE.get(file), "\n\\\"#=,;.()- 019e", random);
    Circuit circuit;
    try {
      circuit = Circuits.parse(file, text);
    } catch (InputException e) {
      assertThat(e).hasMessageStartingWith(file + ":");
      return;
    }
    assertThat(
            new ScheduleMethod()
                .run(Circuits.design(circuit), Map.of(), Budget.unlimited(0))
                .design()
                .flatMap(Checker::fault))
        .isEmpty();
  }
}
