// The choice of period and scale, which all charts of a view share.

import { choice } from "./dom.js";

const PERIODS = new Map([
  ["6 weeks", 42],
  ["6 months", 183],
  ["1 year", 365],
  ["All", Infinity],
]);
const SCALES = ["Linear", "Log"];

export function timeControls(state, change) {
  return [
    choice("period", "Period", [...PERIODS.keys()], state.period, (period) =>
      change({ period, zoom: null }),
    ),
    choice("scale", "Scale of the counts", SCALES, SCALES[Number(state.log)], (scale) =>
      change({ log: scale === "Log" }),
    ),
  ];
}

/** A period counts back from the `last` day of data. What is forecast lies between that and the `end`. */
export function daysShown({ zoom, period }, first, last, end) {
  return zoom ?? { from: Math.max(first, last - PERIODS.get(period) + 1), to: end };
}
