// The inside of the model: what was never counted, the parameters, and how the fitting went.

import { valueRange } from "./axes.js";
import { curveChart, timeChart } from "./chart.js";
import { fitChart, isOnShow } from "./counts.js";
import { caption, card, choice, h, table } from "./dom.js";
import { amount, plural, withInterval } from "./format.js";
import { hasCounts } from "./tracks.js";
import { heading } from "./words.js";

export function hiddenCard(sheet, view) {
  const { from, last, log } = view;
  const { age } = view.chosen;
  const onAge = (group) => view.choose({ age: group });
  const to = Math.max(from, Math.min(view.to, last));
  const tracks = sheet.states.filter((track) => !isOnShow(sheet, track));
  if (tracks.length === 0) {
    return null;
  }
  const groups = d3.sort(new Set(tracks.map((track) => track.age)), (group) => group !== "all");
  const chosen = groups.includes(age) ? age : groups[0];
  const charts = tracks
    .filter((track) => track.age === chosen)
    .map((track) => {
      if (hasCounts(track)) {
        return fitChart(track, { from, to, log }, { small: true });
      }
      const layers = [{ track, label: "Estimate", kind: "band", colour: "estimate" }];
      const range = valueRange(layers, from, to, { log, zero: false });
      return timeChart({ title: heading(track.name), layers, from, to, range, log, small: true });
    });
  return card(
    "hidden",
    "What the model holds beyond the reports",
    groups.length > 1 &&
      h("div", { class: "toolbar" }, "Age", choice("age", "Age group", groups, chosen, onAge)),
    h("div", { class: "multiples" }, charts),
    caption("The median, with 50% and 95% bands."),
  );
}

export function parametersCard({ parameters }, { fold }) {
  if (parameters.length === 0) {
    return null;
  }
  const priors = parameters.some((parameter) => parameter.prior);
  const cell = (band) => (band ? withInterval(band, amount) : "–");
  const rows = parameters.map(({ name, prior, posterior }) =>
    priors
      ? [name, cell(prior), cell(posterior), shift(prior, posterior)]
      : [name, cell(posterior)],
  );
  const headings = priors
    ? ["Parameter", "#Prior", "#Posterior", "Prior above posterior"]
    : ["Parameter", "#Posterior"];
  const content = [table(headings, rows), caption("The median and the 95% interval.")];
  return card(
    "parameters",
    "Parameters",
    fold("parameters", plural(rows.length, "parameter"), content, priors),
  );
}

export function curvesCard({ curves }) {
  const charts = [...new Set(curves.map((curve) => curve.chart))].map((name) =>
    curveChart(curves.filter((curve) => curve.chart === name)),
  );
  return charts.length > 0 && card("curves", "Diagnostics", charts);
}

/** Both intervals on one scale, which shows how much the data has taught. */
function shift(prior, posterior) {
  if (prior?.q025 == null || posterior.q025 == null) {
    return null;
  }
  const low = Math.min(prior.q025, posterior.q025);
  const width = Math.max(prior.q975, posterior.q975) - low;
  const place = (value) => (100 * (value - low)) / width;
  const bar = (stage, { q025, q975 }) =>
    h("i", { class: stage, style: { left: `${place(q025)}%`, right: `${100 - place(q975)}%` } });
  return (
    width > 0 && h("div", { class: "shift" }, bar("prior", prior), bar("posterior", posterior))
  );
}
