package org.skewlab.padding;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import org.skewlab.design.DelayModel;
import org.skewlab.design.Design;
import org.skewlab.design.IoTiming;
import org.skewlab.exact.Rational;
import org.skewlab.input.Decimals;
import org.skewlab.testing.Circuits;
import org.skewlab.testing.PublicSuites;

/**
 * A row of {@code padding.tsv}: the least padding that an independent linear program found.
 *
 * @param published what Yoda, Takahashi and Kajitani insert, or the empty string
 */
record Reference(String file, String model, Rational period, double least, String published) {
  static List<Reference> all() {
    try (InputStream in = Reference.class.getResourceAsStream("/padding.tsv")) {
      return new String(in.readAllBytes(), UTF_8)
          .lines()
          .skip(1)
          .map(line -> line.split("\t", -1))
          .map(
              row ->
                  new Reference(
                      row[0],
                      row[1],
                      Decimals.parseFraction(row[2]),
                      Double.parseDouble(row[3]),
                      row[4]))
          .toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  Design design() {
    return Design.of(
        Circuits.read(PublicSuites.file(file)),
        model.equals("unit") ? DelayModel.UNIT : DelayModel.GATE_TYPE,
        IoTiming.TIED);
  }

  @Override
  public String toString() {
    return file.replaceAll(".*/|\\.bench", "") + " " + model;
  }
}
