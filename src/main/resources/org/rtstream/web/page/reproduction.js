// R over time, and the alerts that followed from it.

import { valueRange } from "./axes.js";
import { timeChart } from "./chart.js";
import { caption, card, h, newestFirst } from "./dom.js";
import { dayOf, longDate, percent, ratio } from "./format.js";
import { lastDay, uncertainFrom, valueOn } from "./tracks.js";

const STATES = {
  above: { words: "R above 1", colour: "growing", up: true },
  below: { words: "R below 1", colour: "declining", up: false },
  unknown: { words: "Too few counts", colour: "muted", up: false },
};

export function reproductionChart({ estimates, alerts }, { from, to, onZoom, known, small }) {
  const layer = (track, look) => ({
    ...look,
    track,
    remark: (day) => `, chance of growth ${percent(valueOn(track, "p_above_1", day))}`,
  });
  // An earlier estimate takes the smoother's place, as three curves with bounds cannot be read.
  const [main, smoothed] = estimates;
  const other = known?.estimates[0]
    ? layer(known.estimates[0], {
        label: `As known ${known.label}`,
        colour: "earlier",
        kind: "outline",
      })
    : smoothed &&
      layer(smoothed, { label: "Refitted with hindsight", colour: "smoother", kind: "outline" });
  const layers = [
    layer(main, { label: "Estimate", colour: "estimate", kind: "band" }),
    other,
  ].filter(Boolean);
  const marks = alerts.map((alert) => ({ day: dayOf(alert.as_of), ...STATES[alert.state] }));
  return timeChart({
    title: "R by day of infection",
    layers,
    from,
    to,
    onZoom,
    small,
    marks,
    range: valueRange(layers, from, to, { zero: false, include: [0.8, 1.2], headroom: 1.3 }),
    format: ratio,
    level: 1,
    shade: { from: uncertainFrom(main), to: lastDay(main) },
    keys: [
      { kind: "shade", colour: "uncertain", label: "Still uncertain" },
      ...(marks.some(({ day }) => day >= from && day <= to)
        ? [{ kind: "mark", colour: "growing", label: "Alert" }]
        : []),
    ],
  });
}

export function reproductionCard(sheet, view) {
  return card(
    "reproduction",
    "Reproduction number",
    reproductionChart(sheet, view),
    caption(
      "Above the line at 1, infections grow. The median, with 50% and 95% bands. ",
      (sheet.estimates.length > 1 || view.known) && "Dots mark the other curve’s 95% interval. ",
      `From ${longDate(uncertainFrom(sheet.estimates[0]))} on, not all infections are reported yet, so R may still move.`,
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
      : newestFirst("alerts", ["Data until", "State", "#R then", "#Chance of growth"], rows, view),
  );
}
