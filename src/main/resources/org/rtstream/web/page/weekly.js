// Weekly counts as lines, of one region or of several.

import { valueRange } from "./axes.js";
import { timeChart } from "./chart.js";
import { perPeriod } from "./words.js";

/** Each line has a sheet's weekly `values` of one signal, a label, a colour, and perhaps a `factor`. */
export function weeklyChart(lines, view, suffix = "") {
  const layers = lines
    .filter((line) => line.values)
    .map(({ values, end, estimated, factor = 1, ...look }) => {
      const observed = values.flatMap((value) => [
        ...Array(6).fill(null),
        value == null ? null : value * factor,
      ]);
      const remark = (day) => estimated && day === end && ", allowing for reports that are not in";
      return {
        ...look,
        track: { first: end - observed.length + 1, observed },
        kind: "line",
        bridge: 6,
        remark,
      };
    });
  if (layers.length === 0) {
    return null;
  }
  const { from, to, log } = view;
  const title = perPeriod(layers[0].signal, layers[0].summed, "week") + suffix;
  return timeChart({ ...view, title, layers, range: valueRange(layers, from, to, { log }) });
}
