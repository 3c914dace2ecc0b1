// One series: where it stands, and then its charts and tables.

import { countsCard, forecastCard } from "./counts.js";
import { fill, h, notice } from "./dom.js";
import { flagsCard } from "./flags.js";
import {
  amount,
  capital,
  dayOf,
  diseaseName,
  interval,
  longDate,
  percent,
  plural,
  ratio,
} from "./format.js";
import { curvesCard, hiddenCard, parametersCard } from "./model.js";
import { recordCard } from "./record.js";
import { alertsCard, reproductionCard } from "./reproduction.js";
import {
  compareAddress,
  dataAge,
  isEstimated,
  isStale,
  levelAddress,
  settingsCard,
  tags,
  trail,
  trendBadge,
} from "./series.js";
import { daysShown, timeControls } from "./toolbar.js";
import { lastDay } from "./tracks.js";
import { finding, noun } from "./words.js";

const NOTHING = {
  estimates: [],
  forecasts: [],
  weeks: [],
  alerts: [],
  states: [],
  parameters: [],
  curves: [],
};

/** The view keeps the reader's choices while its data changes. */
export function regionView(source, alone) {
  const state = { period: source.period, zoom: null, log: false, known: null, open: {} };
  const [above, below] = [h("div"), h("div")];
  // The form outlasts every update, which would otherwise undo what the reader is typing.
  const [controls, links] = [h("div", { class: "controls" }), h("div", { class: "controls end" })];
  const toolbar = h("div", { class: "toolbar" }, controls, source.knownOn && earlierForm(), links);
  const element = h("div", {}, above, toolbar, below);
  let shown;

  function change(changes) {
    Object.assign(state, changes);
    draw();
  }

  function draw() {
    const { row, places } = shown;
    const sheet = { ...NOTHING, ...shown.sheet };
    const view = sheet.estimates.length > 0 && viewOf(sheet);
    const inside = places.children(row.region).length;
    fill(
      above,
      !alone && trail(row, places),
      h(
        "h1",
        {},
        h("bdi", {}, row.name),
        row.disease && h("bdi", { class: "disease" }, diseaseName(row.disease)),
        tags(row),
      ),
      row.date && [
        h("p", { id: "finding", class: "finding" }, finding({ ...row, disease: "" })),
        standing(row, sheet),
      ],
      notices(row, sheet),
    );
    toolbar.hidden = !view;
    fill(controls, timeControls(state, change));
    fill(
      links,
      !alone &&
        inside > 0 &&
        h("a", { id: "inside", href: levelAddress(row) }, `Its ${plural(inside, "region")}`),
      !alone &&
        h(
          "a",
          {
            id: "compare",
            href: compareAddress([
              row,
              ...(row.parent === undefined ? [] : [{ ...row, region: row.parent }]),
            ]),
          },
          "Compare",
        ),
      source.seriesDownloads(row, sheet),
    );
    const record = view && recordCard(sheet, view);
    fill(
      below,
      state.knownProblem && notice("warning", state.knownProblem),
      view && [
        source.recordFirst && record,
        reproductionCard(sheet, view),
        countsCard(sheet, view),
        forecastCard(sheet, view),
        h("div", { class: "pair" }, alertsCard(sheet, view), flagsCard(sheet, view)),
        !source.recordFirst && record,
        hiddenCard(sheet, view),
        parametersCard(sheet, view),
        curvesCard(sheet),
      ],
      sheet.settings && settingsCard(sheet.settings, "Settings in use", state.open),
    );
  }

  /** All charts share their days, so that a date stands at the same place in each. */
  function viewOf(sheet) {
    const last = lastDay(sheet.estimates[0]);
    const end = Math.max(last, ...sheet.forecasts.map(lastDay));
    return {
      ...daysShown(state, sheet.estimates[0].first, last, end),
      last,
      log: state.log,
      known: state.known,
      leading: sheet.weekly?.signal,
      chosen: state,
      choose: change,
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

  /** Asks what the daemon had published by the end of a day, or by a time of it. */
  function earlierForm() {
    const date = h("input", {
      id: "known-on",
      type: "date",
      onchange: () => overlay().catch(source.fail),
    });
    const time = h("input", {
      id: "known-at",
      type: "time",
      step: 1,
      hidden: true,
      "aria-label": "Time in UTC",
      title: "Optional: a time in UTC",
      onchange: () => overlay().catch(source.fail),
    });
    const chosen = () => date.value + (time.value && `T${time.value.padEnd(8, ":00")}Z`);

    async function overlay() {
      const when = chosen();
      time.hidden = !date.value;
      // While a year is being typed, it passes through 0002, 0020 and 0202.
      if (date.value < "1000") {
        change({ known: null, knownProblem: null });
        return;
      }
      const label = `on ${longDate(dayOf(date.value))}${time.value && `, ${time.value} UTC`}`;
      const { problem, ...known } = await source.knownOn(shown.row, when);
      if (when === chosen()) {
        const absent =
          !problem &&
          known.estimates.length === 0 &&
          `Nothing had been published for this region ${label}.`;
        change({
          known: problem || absent ? null : { ...known, label },
          knownProblem: problem ? `${capital(problem)}.` : absent,
        });
      }
    }

    return h(
      "div",
      { class: "controls" },
      h("label", { for: date.id }, "Overlay as known on"),
      date,
      time,
    );
  }

  return {
    element,
    show(row, sheet, places) {
      // Most updates concern other regions, and must not disturb the reader.
      const text = JSON.stringify([row, sheet]);
      if (text !== shown?.text) {
        shown = { row, sheet, places, text };
        draw();
      }
    },
  };
}

function standing(row, { weekly }) {
  const fact = (label, value, detail) =>
    h("div", {}, h("dt", {}, label), h("dd", {}, value), h("dd", { class: "detail" }, detail));
  const last = weekly?.values?.at(-1);
  const live = row.data_age_days != null;
  return h(
    "dl",
    { class: "card facts", id: "standing" },
    fact("Trend", trendBadge(row), `chance of growth: ${percent(row.p_above_1)}`),
    fact(`R on ${longDate(dayOf(row.date))}`, ratio(row.q50), `95%: ${interval(row, ratio)}`),
    last != null &&
      fact(
        `${capital(noun(weekly.signal))}, last week`,
        (weekly.estimated ? "≈ " : "") + amount(weekly.people ? Math.round(last) : last),
        weekly.people && row.population
          ? `${amount((1e5 * last) / row.population)} per 100,000`
          : `to ${longDate(weekly.end)}`,
      ),
    fact("Latest data", capital(dataAge(row)), live && longDate(dayOf(row.last_date))),
  );
}

function notices(row, sheet) {
  // The jump has a notice of its own.
  const notes = (sheet.notes ?? []).filter((note) => !note.startsWith("jump:"));
  const explained = notes.some((note) => note.startsWith("not estimated"));
  return [
    row.problem && notice("error", row.problem),
    !row.date && !row.problem && notice("info", "The first estimates are being worked out."),
    row.date &&
      !isEstimated(row) &&
      !explained &&
      notice("warning", "Recent counts are too few to name a trend, so R says little."),
    row.jump === true &&
      notice("warning", "The last counts are far above what was forecast, whatever R says."),
    isStale(row) &&
      notice("warning", "The latest data is old, so this is not the situation today."),
    row.date &&
      sheet.settingsId &&
      sheet.settingsId !== row.settings_id &&
      notice("warning", `These estimates come from settings ${row.settings_id}, not those below.`),
    row.verdict && notice("info", capital(row.verdict)),
    notes.length > 0 && notice("info", notes.map(sentence).join("\n")),
  ];
}

/** A note may begin with the name of a parameter, which keeps its spelling. */
const sentence = (note) => (/^\w*_/.test(note) ? note : capital(note));
