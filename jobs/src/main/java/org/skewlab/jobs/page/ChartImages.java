package org.skewlab.jobs.page;

import org.jspecify.annotations.Nullable;
import org.mozilla.javascript.Context;
import org.mozilla.javascript.Function;
import org.mozilla.javascript.Scriptable;

/** Draws charts as SVG without a browser, by running ECharts' server-side renderer in Rhino. */
public final class ChartImages {
  private static final String SCRIPT = "image.js";

  /** Loading the library takes a second, so it waits for the first chart. */
  private @Nullable Scriptable scope;

  public String svg(Chart chart) {
    try (Context context = Context.enter()) {
      context.setLanguageVersion(Context.VERSION_ES6);
      // Compiling a megabyte of script would take longer than drawing.
      context.setInterpretedMode(true);
      if (scope == null) {
        scope = context.initSafeStandardObjects();
        context.evaluateString(scope, Assets.read(ChartImages.class, SCRIPT), SCRIPT, 1, null);
        context.evaluateString(scope, Assets.echarts(), "echarts", 1, null);
      }
      Function draw = (Function) scope.get("draw", scope);
      return Context.toString(draw.call(context, scope, scope, new Object[] {Html.json(chart)}));
    }
  }
}
