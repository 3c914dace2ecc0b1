// R over time, and the alerts that followed from it.

import { valueRange } from "./axes.js";
import { key, timeChart } from "./chart.js";
import { caption, card, h, table } from "./dom.js";
import { dayOf, longDate, percent, ratio } from "./format.js";
import { lastDay, uncertainFrom, valueOn } from "./tracks.js";

const FILTERS = ["etkf", "enkf"];
const ROWS_SHOWN = 6;
const STATES = {
  above: { words: "R above 1", colour: "growing", up: true },
  below: { words: "R below 1", colour: "declining", up: false },
  unknown: { words: "Too few counts", colour: "muted", up: false },
};

export function reproductionCard({ estimates, alerts }, { from, to, onZoom }) {
  const layers = estimates.map((track, i) => ({
    track,
    label: `${FILTERS.includes(track.method) ? "Filter" : "Smoother"} (${track.method})`,
    kind: i === 0 ? "band" : "outline",
    colour: i === 0 ? "estimate" : "smoother",
    remark: (day) => `, P(R > 1): ${percent(valueOn(track, "p_above_1", day))}`,
  }));
  const shade = { from: uncertainFrom(estimates[0]), to: lastDay(estimates[0]) };
  const marks = alerts.map((alert) => ({ day: dayOf(alert.as_of), ...STATES[alert.state] }));
  return card(
    "reproduction",
    "Reproduction number",
    timeChart({
      title: "R by day of infection",
      layers,
      from,
      to,
      range: valueRange(layers, from, to, { zero: false, include: [0.8, 1.2] }),
      format: ratio,
      level: 1,
      shade,
      marks,
      keys: [
        key("shade", "uncertain", "Still uncertain"),
        marks.length > 0 && key("mark", "growing", "Alert"),
      ],
      onZoom,
    }),
    caption(
      "The median, with 50% and 95% bands. ",
      estimates.length > 1 && "Dots mark the smoother’s 95% interval. ",
      `From ${longDate(shade.from)} on, not all infections are reported yet, so R may still move.`,
    ),
  );
}

export function alertsCard({ alerts }, view) {
  const rows = alerts.map((alert) => [
    longDate(dayOf(alert.as_of)),
    h(
      "span",
      { style: { color: `var(--${STATES[alert.state].colour})` } },
      STATES[alert.state].words,
    ),
    ratio(alert.q50),
    percent(alert.p_above_1),
  ]);
  return card(
    "alerts",
    "Alerts",
    rows.length === 0
      ? caption("None so far.")
      : newestFirst("alerts", ["Data until", "State", "#R then", "#P(R > 1)"], rows, view),
  );
}

/** A table of the latest rows, with the earlier ones folded away. */
export function newestFirst(id, headings, rows, { fold }) {
  const newest = [...rows].reverse();
  const earlier = newest.splice(ROWS_SHOWN);
  return [
    table(headings, newest),
    earlier.length > 0 && fold(id, `${earlier.length} earlier`, table(headings, earlier)),
  ];
}
