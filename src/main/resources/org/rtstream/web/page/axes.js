// Where a chart's axes begin and end, and how they are labelled.

import { dateOf, month, shortDate } from "./format.js";
import { integers } from "./tracks.js";

const LABEL_PIXELS = 68;
const DAYS_IN_MONTH = 30.4;
const MONDAY = 4;

/** How far a band's outer edge may stretch the axis beyond its inner one. */
const HEADROOM = 1.6;

export const dateAxis = {
  splits(plot, axis, from, to) {
    const least = ((to - from) * LABEL_PIXELS * devicePixelRatio) / plot.bbox.width;
    const all = integers(Math.ceil(from), Math.floor(to));
    const step = [1, 2, 7, 14].find((length) => length >= least);
    if (step) {
      return all.filter((day) => (day - MONDAY) % step === 0);
    }
    const months = [1, 2, 3, 6, 12, 24, 60].find((n) => n * DAYS_IN_MONTH >= least) ?? 120;
    return all.filter((day) => {
      const date = dateOf(day);
      const number = date.getUTCFullYear() * 12 + date.getUTCMonth();
      return date.getUTCDate() === 1 && number % months === 0;
    });
  },

  values(plot, splits) {
    const monthly = splits.every((day) => dateOf(day).getUTCDate() === 1);
    const years = splits.map((day) => dateOf(day).getUTCFullYear());
    return splits.map(
      (day, i) =>
        (monthly ? month(day) : shortDate(day)) +
        (years[i] === years[i - 1] ? "" : `\n${years[i]}`),
    );
  },
};

export const logAxis = {
  splits(plot, axis, low, high) {
    const decades = Math.log10(high / low);
    const digits = decades > 2 ? [1] : decades > 0.7 ? [1, 2, 5] : [1, 1.5, 2, 3, 5, 7];
    const stride = Math.ceil(decades / 6);
    return integers(Math.floor(Math.log10(low)), Math.ceil(Math.log10(high)))
      .filter((power) => power % stride === 0)
      .flatMap((power) => digits.map((digit) => digit * 10 ** power))
      .filter((value) => value >= low && value <= high);
  },
  filter: (plot, splits) => splits,
};

/**
 * The range that shows these layers between two days. A 95% band can be vast where little is
 * known, and is cut off rather than flatten all the rest. The quantile `core` is always whole.
 */
export function valueRange(layers, from, to, options) {
  const { log = false, zero = true, include = [], core = "q75", headroom = HEADROOM } = options;
  const shown = (...columns) =>
    layers
      .flatMap(({ track }) =>
        columns.flatMap(
          (column) =>
            track[column]?.slice(
              Math.max(0, from - track.first),
              Math.max(0, to - track.first + 1),
            ) ?? [],
        ),
      )
      .concat(include)
      .filter((value) => value != null && (!log || value > 0));
  const inner = shown("observed", "q25", core);
  if (inner.length === 0) {
    return log ? [1, 10] : [0, 1];
  }
  const outer = shown("observed", "q025", "q975").concat(inner);
  const top = Math.min(most(outer), Math.max(0, most(inner)) * (log ? 10 : headroom));
  if (log) {
    return [Math.max(least(outer), least(inner) / 3, Math.min(0.5, top / 1e3)) / 1.2, top * 1.2];
  }
  const bottom = zero
    ? Math.min(0, least(outer))
    : Math.max(least(outer), least(inner) - (headroom - 1) * Math.abs(least(inner)));
  const margin = 0.06 * (top - bottom || Math.abs(top) || 1);
  return [bottom < 0 ? bottom - margin : Math.max(0, bottom - margin), top + margin];
}

const most = (values) => values.reduce((a, b) => Math.max(a, b));
const least = (values) => values.reduce((a, b) => Math.min(a, b));
