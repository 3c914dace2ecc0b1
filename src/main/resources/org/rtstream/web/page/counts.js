// What was reported: against the fit, continued by the forecast, and where it was flagged.

import { valueRange } from "./axes.js";
import { timeChart } from "./chart.js";
import { caption, card, h, notice, table } from "./dom.js";
import { amount, capital, heading, interval, longDate } from "./format.js";
import { newestFirst } from "./reproduction.js";
import { QUANTILES, bandOn, hasCounts, lastDay, spacing, valueOn } from "./tracks.js";

const BASELINE = "baseline";
const DAYS_BEFORE_FORECAST = 42;

/** How far a steep forecast may stretch the axis beyond the counts. */
const FORECAST_ROOM = 2.5;
const LEVELS = /^(hospitalized|icu|active(_.*)?|wastewater|positives)$|_(total|percent|rate)$/;

const FLAGS = {
  outlier: "far from the fit, so given little weight",
  "level shift": "a lasting jump, which the model followed",
  waiting: "too low, so held back until the rest comes",
  "catch-up": "spread over the days that were waiting",
  incomplete: "still filling in",
  "long gap": "covers too many days to be used",
  correction: "below zero, so not used as a count",
  negative: "below zero, so not used as a count",
  excluded: "left out by the settings",
};

export function countsCard(sheet, view) {
  const reported = sheet.states.filter(hasCounts);
  const overall = reported.filter((track) => track.age === "all");
  const charts = (overall.length > 0 ? overall : reported).map((track) =>
    fitChart(track, view, { forecast: continues(sheet, track.name) && baselineOf(sheet, track) }),
  );
  return card(
    "counts",
    "Counts against the fit",
    sheet.fitProblem && notice("error", `The fit is not available: ${sheet.fitProblem}`),
    sheet.fitPending && charts.length === 0 && caption("Working out the fit …"),
    charts,
    charts.length > 0 &&
      caption(
        "Fit and forecast are medians, with 50% and 95% bands; what rises very far is cut off. Drag over a chart to zoom in.",
      ),
  );
}

/** A signal's counts and its fit, and its forecast if one is given. */
export function fitChart(track, { from, to, log, onZoom }, { forecast, small }) {
  const past = fitLayers(track);
  const layers = forecast ? [...past, forecastLayer(forecast)] : past;
  const options = { log, core: "q50", include: log ? [] : [1] };
  const range = valueRange(layers, from, to, options);
  if (!log && from <= lastDay(track)) {
    range[1] = Math.min(range[1], FORECAST_ROOM * valueRange(past, from, to, options)[1]);
  }
  const title =
    titleOf(track) +
    (perDay(track) ? "" : `, per ${spacing(track)} days`) +
    (isFitted(track) ? "" : " (not fitted)");
  return timeChart({ title, layers, from, to, range, log, onZoom, small });
}

/** Scenarios side by side on one scale, and the forecasts that continue no chart of counts. */
export function forecastCard(sheet, view) {
  const scenarios = new Set(sheet.forecasts.map((track) => track.scenario));
  const signals = [...new Set(sheet.forecasts.map((track) => track.signal))];
  if (signals.length === 0) {
    return null;
  }
  const apart = signals.filter((signal) => scenarios.size > 1 || !continues(sheet, signal));
  const rows = sheet.fitPending ? [] : apart.map((signal) => scenarioCharts(sheet, signal, view));
  return card(
    "forecast",
    scenarios.size > 1 ? "Forecast by scenario" : "Forecast",
    (scenarios.size > 1 ? rows : [rows]).map((charts) => h("div", { class: "multiples" }, charts)),
    forecastTable(sheet.forecasts, scenarios.size > 1),
    caption("What will be reported on that one day: the median and the 95% interval."),
  );
}

export function flagsCard(sheet, view) {
  const flagged = sheet.states
    .flatMap((track) => Object.keys(track.flags).map((day) => ({ track, day: Number(day) })))
    .sort((a, b) => a.day - b.day);
  const rows = flagged.map(({ track, day }) => [
    longDate(day),
    titleOf(track),
    amount(valueOn(track, "observed", day)),
    capital(track.flags[day]),
  ]);
  const meanings = Object.entries(FLAGS)
    .filter(([flag]) => flagged.some(({ track, day }) => track.flags[day] === flag))
    .map(([flag, meaning]) => `${capital(flag)}: ${meaning}.`);
  const none = sheet.states.length > 0 ? "None: every count was taken at face value." : "–";
  return card(
    "flags",
    "Flagged days",
    rows.length === 0
      ? caption(none)
      : newestFirst("flags", ["Date", "Signal", "#Reported", "Flag"], rows, view),
    meanings.length > 0 && caption(meanings.join(" ")),
  );
}

function scenarioCharts(sheet, signal, { last, log }) {
  const forecasts = sheet.forecasts.filter((track) => track.signal === signal);
  const past = continues(sheet, signal) ? fitLayers(countsOf(sheet, signal)) : [];
  const from = past.length > 0 ? last - DAYS_BEFORE_FORECAST : last + 1;
  const to = lastDay(forecasts[0]);
  const range = valueRange([...past, ...forecasts.map(forecastLayer)], from, to, { log });
  return forecasts.map((track) => {
    const title =
      heading(signal) +
      (LEVELS.test(signal) ? "" : " a day") +
      (forecasts.length > 1 ? `: ${track.scenario}` : "");
    const layers = [...past, forecastLayer(track)];
    return timeChart({ title, layers, from, to, range, log, small: true });
  });
}

function forecastTable(forecasts, withScenario) {
  const [{ first }] = forecasts;
  const last = lastDay(forecasts[0]);
  const days = [...[first + 6, first + 13].filter((day) => day < last), last];
  const bySignal = [...forecasts].sort((a, b) => a.signal.localeCompare(b.signal));
  return table(
    ["Signal", ...(withScenario ? ["Scenario"] : []), ...days.map((day) => `#${longDate(day)}`)],
    bySignal.map((track) => [
      heading(track.signal),
      ...(withScenario ? [track.scenario] : []),
      ...days.map((day) => forecastCell(bandOn(track, day))),
    ]),
  );
}

function forecastCell(band) {
  const people = (value) => amount(Math.round(value));
  return [people(band.q50), " ", h("span", { class: "bounds" }, `(${interval(band, people)})`)];
}

function fitLayers(track) {
  const flagged = track.observed.map((value, i) => (track.flags[track.first + i] ? value : null));
  const rings = {
    track: { first: track.first, observed: flagged },
    label: "Flagged",
    kind: "points",
    colour: "flag",
    ring: true,
    remark: (day) => track.flags[day],
  };
  const fit = perDay(track) ? track : onReportedDays(track);
  const bridge = 6 + spacing(track);
  return [
    isFitted(track) && { track: fit, label: "Fit", kind: "band", colour: "estimate", bridge },
    { track, label: "Reported", kind: "points", colour: "ink" },
    flagged.some((value) => value != null) && rings,
  ].filter(Boolean);
}

/** Between weekly reports a model may give its fit per day, which is not on their footing. */
function onReportedDays(track) {
  const masked = (column) => track[column].map((v, i) => (track.observed[i] == null ? null : v));
  return { first: track.first, ...Object.fromEntries(QUANTILES.map((q) => [q, masked(q)])) };
}

function forecastLayer(track) {
  return { track, label: "Forecast", kind: "band", colour: "forecast", dashed: true };
}

/** A forecast is for single days, so it cannot continue weekly sums. */
function continues(sheet, signal) {
  const counts = countsOf(sheet, signal);
  return counts !== undefined && perDay(counts);
}

const isFitted = (track) => track.q50.some((value) => value != null);

const perDay = (track) => LEVELS.test(track.name) || spacing(track) === 1;

const countsOf = (sheet, signal) =>
  sheet.states.find((track) => hasCounts(track) && track.name === signal && track.age === "all");

const baselineOf = (sheet, { name }) =>
  sheet.forecasts.find((track) => track.signal === name && track.scenario === BASELINE);

const titleOf = ({ name, age }) => heading(name) + (age === "all" ? "" : `, age ${age}`);
