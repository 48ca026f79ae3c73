package org.skewlab.testing;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.skewlab.design.Design;

/** The public synthesised designs, with their libraries. */
public enum PublicDesign {
  NANGATE_GCD("nangate45_gcd", "gcd.v", "gcd.sdc", "gcd"),
  NANGATE_AES(
      "nangate45_aes_cipher_top", "aes_cipher_top.v", "aes_cipher_top.sdc", "aes_cipher_top"),
  NANGATE_IBEX("nangate45_ibex_core", "ibex_core.v", "ibex_core.sdc", "ibex_core"),
  SKY130_IBEX("sky130hd_ibex", "ibex_sky130hd.v", "ibex_sky130hd.sdc", "ibex_core"),
  ASAP7_GCD("asap7_gcd", "gcd_asap7.v", "gcd_asap7.sdc", "gcd"),
  ASAP7_AES("asap7_aes", "aes_asap7.v", "aes_asap7.sdc", "aes_cipher_top");

  private final String folder;
  private final String verilog;
  private final String sdc;
  private final String top;

  PublicDesign(String folder, String verilog, String sdc, String top) {
    this.folder = "designs/" + folder + "/";
    this.verilog = verilog;
    this.sdc = sdc;
    this.top = top;
  }

  public static Path nangate(String corner) {
    return PublicSuites.file("liberty/nangate45/nangate45_" + corner + ".lib.gz");
  }

  public List<Path> libraries() {
    if (name().startsWith("ASAP7")) {
      return Stream.of(
              "AO_RVT_TT_nldm_211120.lib.gz",
              "INVBUF_RVT_TT_nldm_220122.lib.gz",
              "OA_RVT_TT_nldm_211120.lib.gz",
              "SEQ_RVT_TT_nldm_220123.lib",
              "SIMPLE_RVT_TT_nldm_211120.lib.gz")
          .map(part -> PublicSuites.file("liberty/asap7/asap7sc7p5t_" + part))
          .toList();
    }
    return List.of(
        this == SKY130_IBEX
            ? PublicSuites.file("liberty/sky130hd/sky130hd_tt.lib.gz")
            : nangate("typ"));
  }

  public Path verilog() {
    return PublicSuites.file(folder + verilog);
  }

  public Path sdc() {
    return PublicSuites.file(folder + sdc);
  }

  public String top() {
    return top;
  }

  public Design read() {
    return Cells.design(
        Cells.file(verilog()), Cells.file(sdc()), Cells.libraries(libraries()), new ArrayList<>());
  }

  public OpenSta openSta(Path scratch) throws IOException {
    return new OpenSta(scratch, libraries(), verilog(), top);
  }
}
