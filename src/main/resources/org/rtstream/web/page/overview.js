// All regions in a table that sorts and filters.

import { caption, fill, h } from "./dom.js";
import { amount, capital, interval, percent, plural, ratio, seriesName } from "./format.js";
import {
  TRENDS,
  addressOf,
  dataAge,
  isEstimated,
  isStale,
  settingsCard,
  tags,
  trendBadge,
  trendClass,
  trendOf,
} from "./series.js";

/** Thousands of rows would make every update and keystroke slow. */
const ROWS_AT_ONCE = 100;

/** The interval's picture runs from 1 / WIDEST to WIDEST, on a log scale. */
const WIDEST = 2.5;

const NAMES = new Intl.Collator(undefined, { numeric: true });
const byName = (a, b) => NAMES.compare(a.region, b.region) || NAMES.compare(a.disease, b.disease);

/** `value` is what a column sorts by, highest first; a row without one always comes last. */
const COLUMNS = [
  { id: "region", title: "Region", cell: nameCell },
  {
    id: "trend",
    title: "Trend",
    value: (row) => (isEstimated(row) ? row.q50 - 1e3 * TRENDS.indexOf(trendOf(row)) : null),
    cell: trendBadge,
  },
  { id: "r", title: "R", number: true, value: (row) => row.q50, cell: (row) => ratio(row.q50) },
  { id: "interval", title: "95% interval", number: true, cell: (row) => interval(row, ratio) },
  { id: "picture", title: scale, cell: picture },
  {
    id: "p",
    title: "P(R > 1)",
    number: true,
    value: (row) => row.p_above_1,
    cell: (row) => percent(row.p_above_1),
  },
  {
    id: "age",
    title: "Latest data",
    number: true,
    value: (row) => (row.last_date ? -Date.parse(row.last_date) : null),
    cell: (row) =>
      h("span", { class: isStale(row) && "stale", title: row.last_date }, dataAge(row)),
  },
];

/** The view keeps its filter and order while the rows change and while a region is shown. */
export function overview(source) {
  const state = { text: "", trend: null, column: COLUMNS[1], reversed: false, limit: ROWS_AT_ONCE };
  let rows = [];
  const summary = h("p", { class: "subtitle" });
  const tiles = h("div", { class: "tiles", role: "group", "aria-label": "Filter by trend" });
  const head = h("tr");
  const body = h("tbody");
  const foot = h("div", { class: "foot" });
  const settings = h("div");
  let settingsIds;
  const search = h("input", {
    id: "filter",
    type: "search",
    placeholder: "Filter regions",
    "aria-label": "Filter regions",
    oninput: () => change({ text: search.value, limit: ROWS_AT_ONCE }),
  });
  const element = h(
    "div",
    {},
    h("h1", {}, "Is the epidemic growing?"),
    summary,
    tiles,
    h(
      "section",
      { class: "card" },
      h("div", { class: "toolbar" }, search, source.downloads),
      h("div", { class: "scroll" }, h("table", { id: "regions" }, h("thead", {}, head), body)),
      foot,
    ),
    caption(
      "R is the number of people that one case infects, on each region's latest day. The trend ",
      "follows P(R > 1): growing above 90%, likely growing above 75%, likely declining up to 25%, ",
      "declining below 10%. Where counts are too few it is not estimated.",
    ),
    settings,
  );

  function change(changes) {
    Object.assign(state, changes);
    draw();
  }

  function draw() {
    const words = plain(state.text).split(/\s+/);
    const named = rows.filter((row) => words.every((word) => row.searchText.includes(word)));
    const found = named.filter((row) => !state.trend || trendOf(row) === state.trend);
    fill(summary, describe(rows));
    fill(
      tiles,
      TRENDS.map((trend) => tile(trend, named)),
    );
    fill(head, COLUMNS.map(header));
    fill(body, sorted(found, state).slice(0, state.limit).map(line));
    fill(
      foot,
      found.length === 0 && "No region matches.",
      found.length > state.limit && [
        `The first ${amount(state.limit)} of ${amount(found.length)}`,
        h("button", { id: "more", onclick: () => change({ limit: 2 * state.limit }) }, "Show more"),
      ],
    );
  }

  async function drawSettings() {
    const estimated = rows.filter((row) => row.date);
    const ids = [...new Set(estimated.map((row) => row.settings_id))];
    if (String(ids) !== settingsIds) {
      const several = [`There are ${ids.length} sets of settings. Each region shows its own.`];
      const lines = ids.length === 1 ? await source.settings(estimated[0]) : several;
      fill(settings, ids.length > 0 && settingsCard(lines));
      settingsIds = String(ids);
    }
  }

  function tile(trend, among) {
    const chosen = state.trend === trend;
    return h(
      "button",
      {
        id: `only-${trendClass(trend)}`,
        class: `tile ${trendClass(trend)}`,
        "aria-pressed": String(chosen),
        onclick: () => change({ trend: chosen ? null : trend }),
      },
      h("b", {}, amount(among.filter((row) => trendOf(row) === trend).length)),
      capital(trend.name),
    );
  }

  function header(column) {
    const chosen = state.column === column;
    const ascending = state.reversed === Boolean(column.value);
    const sort = () => change({ column, reversed: chosen && !state.reversed });
    const title = typeof column.title === "function" ? column.title() : column.title;
    return h(
      "th",
      { class: classOf(column), "aria-sort": chosen && (ascending ? "ascending" : "descending") },
      column.value || column.id === "region"
        ? h("button", { id: `sort-${column.id}`, onclick: sort }, title)
        : title,
    );
  }

  return {
    element,
    show(latest) {
      rows = latest.map((row) => ({ ...row, searchText: plain(seriesName(row)) })).sort(byName);
      draw();
      return drawSettings();
    },
  };
}

/** The rows come by name, and ties stay so. */
function sorted(rows, { column: { value }, reversed }) {
  if (!value) {
    return reversed ? rows.reverse() : rows;
  }
  const known = rows.filter((row) => value(row) != null);
  known.sort((a, b) => (reversed ? -1 : 1) * (value(b) - value(a)));
  return known.concat(rows.filter((row) => value(row) == null));
}

function describe(rows) {
  const count = (test) => rows.filter(test).length;
  const regions = new Set(rows.map((row) => row.region)).size;
  const alerts = count((row) => row.alert_state === "above");
  const stale = count(isStale);
  const problems = count((row) => row.problem);
  return [
    plural(regions, "region"),
    rows.length > regions && `${amount(rows.length)} series`,
    `${alerts === 0 ? "none" : amount(alerts)} on alert`,
    stale > 0 && `${amount(stale)} with old data`,
    problems > 0 && `${amount(problems)} with a problem`,
  ]
    .filter(Boolean)
    .join(" · ");
}

function line(row) {
  const cells = COLUMNS.map((column) => h("td", { class: classOf(column) }, column.cell(row)));
  return h("tr", { class: !isEstimated(row) && "faint" }, cells);
}

function nameCell(row) {
  const address = addressOf(row);
  return [
    h("a", { id: `open-${address.slice(1)}`, href: address }, h("bdi", {}, row.region)),
    row.disease && h("bdi", { class: "disease" }, row.disease),
    tags(row),
  ];
}

function scale() {
  const labels = [0.5, 1, 2].map((r) => h("span", { style: { left: `${place(r)}%` } }, r));
  return h("div", { class: "forest", "aria-hidden": "true" }, labels);
}

function picture(row) {
  const bar = (kind, low, high) =>
    h("i", { class: kind, style: { left: `${place(low)}%`, right: `${100 - place(high)}%` } });
  return h(
    "div",
    { class: `forest ${trendClass(trendOf(row))}`, "aria-hidden": "true" },
    row.q50 != null && [
      bar("outer", row.q025, row.q975),
      bar("inner", row.q25, row.q75),
      bar("median", row.q50, row.q50),
    ],
  );
}

const place = (r) => Math.max(0, Math.min(100, 50 + (50 * Math.log(r)) / Math.log(WIDEST)));

const classOf = (column) => `column-${column.id}${column.number ? " number" : ""}`;

/** Without case and accents, so that "sao" finds "São Paulo". */
const plain = (text) =>
  text
    .normalize("NFKD")
    .replace(/[\u0300-\u036f]/g, "")
    .toLowerCase();
