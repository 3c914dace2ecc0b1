// One series: where it stands, and then its charts and tables.

import { countsCard, flagsCard, forecastCard } from "./counts.js";
import { choice, fill, h, notice } from "./dom.js";
import { capital, dayOf, interval, longDate, percent, ratio } from "./format.js";
import { curvesCard, hiddenCard, parametersCard } from "./model.js";
import { alertsCard, reproductionCard } from "./reproduction.js";
import { dataAge, isEstimated, isStale, settingsCard, tags, trendBadge } from "./series.js";
import { lastDay } from "./tracks.js";

const PERIODS = new Map([
  ["6 weeks", 42],
  ["6 months", 183],
  ["1 year", 365],
  ["All", Infinity],
]);
const SCALES = ["Linear", "Log"];
const NOTHING = {
  estimates: [],
  forecasts: [],
  alerts: [],
  states: [],
  parameters: [],
  curves: [],
};

/** The view keeps the reader's choices while its data changes. */
export function regionView(source, alone) {
  const state = { period: source.period, zoom: null, scale: SCALES[0], age: "all", open: {} };
  const element = h("div");
  let shown;

  function change(changes) {
    Object.assign(state, changes);
    draw();
  }

  function draw() {
    const { row } = shown;
    const sheet = { ...NOTHING, ...shown.sheet };
    const view = sheet.estimates.length > 0 && { ...span(sheet, state), ...controls(sheet) };
    fill(
      element,
      !alone && h("a", { id: "back", class: "back", href: "#" }, "← All regions"),
      h(
        "h1",
        {},
        h("bdi", {}, row.region),
        row.disease && h("bdi", { class: "disease" }, row.disease),
        tags(row),
      ),
      row.date && standing(row),
      notices(row, sheet),
      view && [
        toolbar(row, sheet),
        reproductionCard(sheet, view),
        countsCard(sheet, view),
        forecastCard(sheet, view),
        h("div", { class: "pair" }, alertsCard(sheet, view), flagsCard(sheet, view)),
        hiddenCard(sheet, view),
        parametersCard(sheet, view),
        curvesCard(sheet),
      ],
      sheet.settings && settingsCard(sheet.settings),
    );
  }

  function controls(sheet) {
    const ages = [...new Set(sheet.states.map((track) => track.age))];
    return {
      log: state.scale === "Log",
      age: ages.includes(state.age) ? state.age : ages[0],
      ages,
      onAge: (age) => change({ age }),
      onZoom: (from, to) => change({ zoom: { from, to }, period: null }),
      /** A part that the reader can open, and that stays so. */
      fold: (id, summary, content, open = false) =>
        h(
          "details",
          {
            open: state.open[id] ?? open,
            ontoggle: (event) => (state.open[id] = event.target.open),
          },
          h("summary", { id: `fold-${id}` }, summary),
          content,
        ),
    };
  }

  function toolbar(row, sheet) {
    const periods = [...PERIODS.keys()];
    return h(
      "div",
      { class: "toolbar" },
      choice("period", "Period", periods, state.period, (period) => change({ period, zoom: null })),
      choice("scale", "Scale of the counts", SCALES, state.scale, (scale) => change({ scale })),
      source.seriesDownloads(row, sheet),
    );
  }

  return {
    element,
    show(row, sheet) {
      // Most updates concern other regions, and must not disturb the reader.
      const text = JSON.stringify([row, sheet]);
      if (text !== shown?.text) {
        shown = { row, sheet, text };
        draw();
      }
    },
  };
}

/** The days shown. All charts share them, so that a date stands at the same place in each. */
function span(sheet, { zoom, period }) {
  const [{ first }] = sheet.estimates;
  const last = lastDay(sheet.estimates[0]);
  const days = zoom ?? {
    from: Math.max(first, last - PERIODS.get(period) + 1),
    to: Math.max(last, ...sheet.forecasts.map(lastDay)),
  };
  return { ...days, last };
}

function standing(row) {
  const fact = (label, value, detail) =>
    h("div", {}, h("dt", {}, label), h("dd", {}, value), h("dd", { class: "detail" }, detail));
  const live = row.data_age_days != null;
  return h(
    "dl",
    { class: "card facts", id: "standing" },
    fact(`R on ${longDate(dayOf(row.date))}`, ratio(row.q50), `95%: ${interval(row, ratio)}`),
    fact("Trend", trendBadge(row), `P(R > 1): ${percent(row.p_above_1)}`),
    fact("Growth per day", ...growth(row)),
    fact("Latest data", capital(dataAge(row)), live && longDate(dayOf(row.last_date))),
  );
}

function growth(row) {
  const rate = row.growth_rate;
  if (rate == null || !isEstimated(row)) {
    return ["–", ""];
  }
  const days = Math.round(Math.LN2 / Math.abs(rate));
  const clear = row.trend !== "not changing" && days <= 365;
  return [
    `${rate < 0 ? "−" : "+"}${Math.abs(100 * Math.expm1(rate)).toFixed(1)}%`,
    clear ? `${rate < 0 ? "halves" : "doubles"} in about ${days} days` : "no clear direction",
  ];
}

function notices(row, sheet) {
  const notes = sheet.notes ?? [];
  const explained = notes.some((note) => note.startsWith("not estimated"));
  return [
    row.problem && notice("error", row.problem),
    !row.date && !row.problem && notice("info", "The first estimates are being worked out."),
    row.date &&
      !isEstimated(row) &&
      !explained &&
      notice("warning", "Recent counts are too few to name a trend, so R says little."),
    isStale(row) &&
      notice("warning", "The latest data is old, so this is not the situation today."),
    row.date &&
      sheet.settingsId &&
      sheet.settingsId !== row.settings_id &&
      notice("warning", `These estimates come from settings ${row.settings_id}, not those below.`),
    notes.length > 0 && notice("info", notes.map(sentence).join("\n")),
  ];
}

/** A note may begin with the name of a parameter, which keeps its spelling. */
const sentence = (note) => (/^\w*_/.test(note) ? note : capital(note));
