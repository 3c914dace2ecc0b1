// What was reported: against the fit, and continued by the forecast.

import { valueRange } from "./axes.js";
import { DASH, timeChart } from "./chart.js";
import { caption, card, h, notice, table } from "./dom.js";
import { isUnusual } from "./flags.js";
import { amount, interval, shortDate } from "./format.js";
import { QUANTILES, bandOn, hasCounts, integers, lastDay, valueOn } from "./tracks.js";
import { heading, perPeriod } from "./words.js";

const BASELINE = "baseline";
const DAYS_BEFORE_FORECAST = 56;
const GROUPS_SHOWN = 6;

/** How far a forecast's quantile may stretch the axis beyond the counts. Its 95% band never does. */
const ROOM = { q50: 1.5, q75: 1.3 };

/** Reports are drawn by the week if nearly all days are in reports that cover at least so many. */
const WEEKLY_DAYS = 5;

export function countsCard(sheet, view) {
  const [whole, parts] = [true, false].map((wanted) =>
    sheet.states.filter((track) => isOnShow(sheet, track) && (track.age === "all") === wanted),
  );
  const charts = whole.map((track) => fitChart(track, view, { sheet, scenario: BASELINE }));
  const small = parts.map((track) => fitChart(track, view, { small: parts.length > 1 }));
  const grid = (some) => h("div", { class: "multiples" }, some);
  return card(
    "counts",
    "Reports and forecast",
    sheet.fitProblem && notice("error", `The fit is not available: ${sheet.fitProblem}`),
    sheet.fitPending && caption("Working out the fit …"),
    charts,
    grid(small.slice(0, GROUPS_SHOWN)),
    small.length > GROUPS_SHOWN &&
      view.fold("groups", `${small.length - GROUPS_SHOWN} more`, grid(small.slice(GROUPS_SHOWN))),
    charts.length + small.length > 0 &&
      caption(
        "Fit and forecast are medians, with 50% and 95% bands; what rises very far is cut off. ",
        whole.some(isWastewater) &&
          "Wastewater is pooled over its sites and on a log scale, with non-detects on the lower edge. ",
        "Drag over a chart to zoom in.",
      ),
  );
}

/** A signal for all ages; or its groups, where it has nothing else. */
export function isOnShow({ states }, track) {
  const hasWhole = states.some(
    (other) => hasCounts(other) && other.name === track.name && other.age === "all",
  );
  return hasCounts(track) && (track.age === "all" || !hasWhole);
}

/** A signal's reports and its fit, and with a sheet its forecast. */
export function fitChart(track, view, { sheet, scenario, small, suffix = "", range }) {
  const { from, to, onZoom, known } = view;
  const log = view.log || isWastewater(track);
  const { past, weekly } = pastLayers(track, from, to);
  const forecast = sheet && forecastOf(sheet, track.name, scenario, weekly);
  const then = sheet && known?.forecasts.find(({ signal }) => signal === track.name);
  const layers = [
    ...past,
    forecast && forecastLayer(forecast),
    then && thenLayer(then, known, weekly && track.summed),
  ].filter(Boolean);
  const title =
    perPeriod(track.name, track.summed, weekly ? "week" : "day") +
    (track.age === "all" ? "" : `, age ${track.age}`) +
    suffix +
    (isFitted(track) ? "" : " (not fitted)");
  range ??= countRange(past, layers.slice(past.length), from, to, log);
  return timeChart({ title, layers, from, to, range, log, onZoom, small });
}

/** The weeks to come in a table, and scenarios side by side on one scale. */
export function forecastCard(sheet, view) {
  const several = new Set(sheet.forecasts.map((track) => track.scenario)).size > 1;
  const signals = [...new Set(sheet.forecasts.map((track) => track.signal))];
  if (signals.length === 0 || sheet.fitPending) {
    return null;
  }
  const rows = signals
    .filter((signal) => several || !countsOf(sheet, signal))
    .map((signal) => scenarioCharts(sheet, signal, view));
  return card(
    "forecast",
    several ? "Forecast by scenario" : "The weeks ahead",
    (several ? rows : [rows]).map((charts) => h("div", { class: "multiples" }, charts)),
    sheet.weeks.length > 0 && [
      forecastTable(sheet.weeks, several),
      caption(
        "What will be reported in each week: the median and the 95% interval. ",
        sheet.weeks.some((track) => !track.summed) &&
          "A number of patients is that of the week's last day; a share or a load is the week's mean.",
      ),
    ],
  );
}

function scenarioCharts(sheet, signal, { last, log }) {
  const forecasts = sheet.forecasts.filter((track) => track.signal === signal);
  const counts = countsOf(sheet, signal);
  const [from, to] = [counts ? last - DAYS_BEFORE_FORECAST : last + 1, lastDay(forecasts[0])];
  const { past = [], weekly } = counts ? pastLayers(counts, from, to) : {};
  const ahead = forecasts
    .map(({ scenario }) => forecastOf(sheet, signal, scenario, weekly))
    .filter(Boolean);
  const range = valueRange([...past, ...ahead.map(forecastLayer)], from, to, {
    log,
    headroom: 1.1,
  });
  return forecasts.map((track) => {
    const suffix = forecasts.length > 1 ? `: ${track.scenario}` : "";
    if (counts) {
      return fitChart(
        counts,
        { from, to, log },
        { sheet, scenario: track.scenario, small: true, suffix, range },
      );
    }
    const summed = sheet.weeks.find((weeks) => weeks.signal === signal)?.summed;
    const title = perPeriod(signal, summed, "day") + suffix;
    return timeChart({ title, layers: [forecastLayer(track)], from, to, range, log, small: true });
  });
}

function forecastTable(weeks, withScenario) {
  const all = integers(weeks[0].first, lastDay(weeks[0])).filter(
    (day) => valueOn(weeks[0], "q50", day) != null,
  );
  const ends = all.length > 4 ? [all[0], all[1], all[3], all.at(-1)] : all;
  const figure = (value) => amount(Number(value.toPrecision(value >= 100 ? 3 : 2)));
  const cell = (band) => [
    h("b", {}, figure(band.q50)),
    " ",
    h("span", { class: "bounds" }, `(${interval(band, figure)})`),
  ];
  return table(
    ["Week to", ...(withScenario ? ["Scenario"] : []), ...ends.map((day) => `#${shortDate(day)}`)],
    d3
      .sort(weeks, (track) => track.signal)
      .map((track) => [
        heading(track.signal),
        ...(withScenario ? [track.scenario] : []),
        ...ends.map((day) => cell(bandOn(track, day))),
      ]),
  );
}

/** The reports decide. A backlog or a steep forecast is cut off rather than flatten them. */
function countRange(past, ahead, from, to, log) {
  const usual = past
    .filter((layer) => !layer.ring)
    .map((layer) => ({ track: layer.usual ?? layer.track }));
  const options = { log, core: "q50", headroom: 1.1 };
  if (log || from > lastDay(past.at(-1).track)) {
    return valueRange([...usual, ...ahead], from, to, options);
  }
  const [bottom, top] = valueRange(usual, from, to, options);
  const highest = (column) =>
    d3.max(ahead, ({ track }) =>
      d3.max(integers(from, to), (day) => valueOn(track, column, day)),
    ) ?? 0;
  return [
    Math.max(0, bottom),
    Math.max(
      top,
      ...Object.entries(ROOM).map(([column, room]) => Math.min(room * top, 1.05 * highest(column))),
    ),
  ];
}

/**
 * Reports and fit on one footing, a day or a week. A report that covers other days, as after a
 * weekend without any, is drawn as their average. The zeros that waited for it are left out.
 */
function pastLayers(track, from, to) {
  const { first, flags, summed } = track;
  let waited = 0;
  const covered = track.observed.map((value, i) => {
    if (value == null || flags[first + i] === "waiting") {
      waited += value == null ? 0 : track.span[i];
      return null;
    }
    const days =
      track.span[i] + (flags[first + i] === "catch-up" || isUnusual(flags[first + i]) ? waited : 0);
    waited = 0;
    return days;
  });
  const inView = covered.slice(Math.max(0, from - first), Math.max(0, to - first + 1));
  const weekly = d3.sum(inView, (days) => (days >= WEEKLY_DAYS ? days : 0)) > 0.9 * d3.sum(inView);
  const unit = weekly ? 7 : 1;
  const scaled = (column, keep = () => true) =>
    track[column].map((value, i) =>
      value == null || covered[i] == null || !keep(flags[first + i])
        ? null
        : summed
          ? (value * unit) / covered[i]
          : value,
    );
  const fit = summed
    ? { first, ...Object.fromEntries(QUANTILES.map((q) => [q, scaled(q)])) }
    : track;
  const unusual = scaled("observed", isUnusual);
  const remark = (day) => {
    const [days, flag] = [covered[day - first], flags[day]];
    return [
      summed &&
        days !== unit &&
        `, from ${amount(valueOn(track, "observed", day))} over ${days} days`,
      flag === "incomplete" && ", still filling in",
    ];
  };
  const usual = { first, observed: scaled("observed", (flag) => !isUnusual(flag)) };
  const past = [
    isFitted(track) && {
      track: fit,
      label: "Fit",
      kind: "band",
      colour: "estimate",
      bridge: 6 + d3.max(inView.concat(1)),
    },
    {
      track: { first, observed: scaled("observed") },
      usual,
      label: "Reported",
      kind: "points",
      colour: "ink",
      size: weekly ? 5 : null,
      remark,
    },
    unusual.some((value) => value != null) && {
      track: { first, observed: unusual },
      label: "Unusual",
      kind: "points",
      colour: "flag",
      ring: true,
      remark: (day) => flags[day],
    },
  ];
  return { past: past.filter(Boolean), weekly };
}

function forecastOf(sheet, name, scenario, weekly) {
  return (weekly ? sheet.weeks : sheet.forecasts).find(
    (track) => track.signal === name && track.scenario === scenario,
  );
}

function forecastLayer(track) {
  return { track, label: "Forecast", kind: "band", colour: "forecast", dash: DASH, bridge: 6 };
}

/** Only daily quantiles were published, and those of a week do not follow from them. */
function thenLayer(track, { label }, byWeek) {
  const look = { label: `Forecast ${label}`, colour: "earlier" };
  const observed = track.mean.map((_, i) =>
    i % 7 === 6 ? d3.sum(track.mean.slice(i - 6, i + 1)) : null,
  );
  return byWeek
    ? {
        ...look,
        label: `Mean forecast ${label}`,
        track: { first: track.first, observed, q50: observed },
        kind: "line",
        bridge: 6,
      }
    : { ...look, track, kind: "outline" };
}

const isFitted = (track) => track.q50.some((value) => value != null);

const isWastewater = (track) => track.name === "wastewater";

const countsOf = (sheet, signal) =>
  sheet.states.find((track) => hasCounts(track) && track.name === signal && track.age === "all");
