package org.skewlab.clocktree;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.function.Function;
import org.skewlab.clocknet.ClockTree;
import org.skewlab.design.DelayModel;
import org.skewlab.design.Design;
import org.skewlab.design.IoTiming;
import org.skewlab.method.Result;
import org.skewlab.netlist.CellNetlist;
import org.skewlab.netlist.Circuit;
import org.skewlab.netlist.Netlist;
import org.skewlab.netlist.Placement;
import org.skewlab.netlist.Point;
import org.skewlab.placement.PlaceMethod;
import org.skewlab.schedule.ScheduleMethod;
import org.skewlab.testing.Cells;
import org.skewlab.testing.Settings;

/** Places designs, and builds their trees with settings such as {@code algorithm=dme}. */
public final class Trees {
  static final List<String> ALGORITHMS =
      List.of("best", "dme", "zero-skew", "clustered", "levelled", "variation");

  /** A loop of two registers, with a long and a short half. */
  static final String LOOP =
      """
      module loop (clk); input clk;
        DFF_X1_SVT a (.CK(clk), .D(back), .Q(qa));
        DLY_X1_SVT d1 (.A(qa), .Y(n1)); DLY_X1_SVT d2 (.A(n1), .Y(n2)); DLY_X1_SVT d3 (.A(n2), .Y(n3));
        DFF_X1_SVT b (.CK(clk), .D(n3), .Q(qb));
        DLY_X1_SVT d4 (.A(qb), .Y(back));
      endmodule
      """;

  private Trees() {}

  static Design scheduled(Design design, String... settings) {
    return designOf(Settings.run(new ScheduleMethod(), design, 1, settings));
  }

  static double period(Result result) {
    return Cells.period(designOf(result));
  }

  static Design verilog(String text) {
    return Cells.design(text, "", Cells.SVT);
  }

  public static Result build(Design design, String... settings) {
    return Settings.run(new TreeMethod(), design, 1, settings);
  }

  static Design placed(Design design, long seed, String... settings) {
    return designOf(Settings.run(new PlaceMethod(), design, seed, settings));
  }

  /** Gates as cells of the built-in library. */
  public static Design cells(Circuit gates) {
    return Design.of(
        CellNetlist.bind((Netlist) gates, Cells.SVT), DelayModel.LIBRARY, IoTiming.TIED);
  }

  /** The cells in these places, and the rest at the origin. */
  static Design placedAt(Design design, Map<String, Point> places) {
    return placedBy(design, name -> places.getOrDefault(name, new Point(0, 0)));
  }

  public static Design scattered(Design design, Random random) {
    return placedBy(design, name -> new Point(random.nextInt(40), random.nextInt(40)));
  }

  private static Design placedBy(Design design, Function<String, Point> place) {
    CellNetlist netlist = (CellNetlist) design.circuit();
    Map<String, Placement.Spot> spots = new HashMap<>();
    for (int instance = 0; instance < netlist.instanceCount(); instance++) {
      Point at = place.apply(netlist.instanceName(instance));
      spots.put(netlist.instanceName(instance), new Placement.Spot(at.x(), at.y(), "N", false, ""));
    }
    return design.withPlacement(new Placement(spots, Map.of(), 1000, List.of()));
  }

  public static Design designOf(Result result) {
    return result.design().orElseThrow(() -> new AssertionError(result.conflict()));
  }

  static ClockTree treeOf(Result result) {
    return designOf(result).tree().orElseThrow();
  }

  static double wire(Result result) {
    return treeOf(result).wirelength();
  }

  static double metric(Result result, String name) {
    return Objects.requireNonNull(result.metrics().get(name), name);
  }
}
