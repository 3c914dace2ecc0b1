// Regions in a table that sorts.

import { fill, h, svg } from "./dom.js";
import { amount, dayOf, diseaseName, interval, longDate, percent, ratio, tick } from "./format.js";
import { TRENDS, dataAge, isEstimated, isStale, tags, trendBadge, trendOf } from "./series.js";
import { unit } from "./words.js";

/** Thousands of rows would make every update and keystroke slow. */
const ROWS_AT_ONCE = 100;
const SPARK = { width: 96, height: 26, weeks: 12 };
const NAMES = new Intl.Collator(undefined, { numeric: true });

export const byName = (a, b) =>
  NAMES.compare(a.name, b.name) || NAMES.compare(a.disease, b.disease);

/** Higher for a more worrying trend; null where there is none. */
export const concern = (row) =>
  isEstimated(row) ? row.q50 - 1e3 * TRENDS.indexOf(trendOf(row)) : null;

const lastWeek = (row) => row.glance?.values?.at(-1) ?? null;

const rate = (row) =>
  row.glance?.people && row.population && lastWeek(row) != null
    ? (1e5 * lastWeek(row)) / row.population
    : null;

/**
 * `value` is what a column sorts by, highest first; a row without one always comes last. A column
 * with `needs` is left out unless some row has that, and one with `glance` sorts by the weekly counts.
 */
const COLUMNS = [
  { id: "region", title: "Region", cell: nameCell },
  { id: "trend", title: "Trend", value: concern, cell: trendBadge },
  {
    id: "r",
    title: () => ["R", h("span", { class: "wide-only" }, " (95% interval)")],
    number: true,
    value: (row) => row.q50,
    cell: rCell,
  },
  {
    id: "p",
    title: "Chance of growth",
    number: true,
    value: (row) => row.p_above_1,
    cell: (row) => percent(row.p_above_1),
  },
  { id: "spark", title: `${SPARK.weeks} weeks`, cell: sparkline },
  { id: "week", title: "Last week", number: true, glance: true, value: lastWeek, cell: weekCell },
  {
    id: "rate",
    title: "Per 100,000",
    number: true,
    glance: true,
    needs: "population",
    value: rate,
    cell: rateCell,
  },
  {
    id: "error",
    title: "Error ÷ baseline",
    number: true,
    needs: "scores",
    value: (row) => row.scores?.relative_wis,
    cell: (row) => ratio(row.scores?.relative_wis),
  },
  {
    id: "age",
    title: "Latest data",
    number: true,
    value: (row) => (row.last_date ? -dayOf(row.last_date) : null),
    cell: (row) =>
      h("span", { class: isStale(row) && "stale", title: row.last_date }, dataAge(row)),
  },
];

/** The table keeps its order while its rows change. `onChange` is called when the reader changes it. */
export function listing(onChange) {
  const state = { column: COLUMNS[1], reversed: false, limit: ROWS_AT_ONCE };
  const [head, body, foot] = [h("tr"), h("tbody"), h("div", { class: "foot" })];
  const table = h("table", { id: "regions" }, h("thead", {}, head), body);

  function change(changes) {
    Object.assign(state, changes);
    onChange();
  }

  function header(column) {
    const chosen = state.column === column;
    const ascending = state.reversed === Boolean(column.value);
    const title = typeof column.title === "function" ? column.title() : column.title;
    const sort = () => change({ column, reversed: chosen && !state.reversed });
    return h(
      "th",
      {
        class: classOf(column),
        scope: "col",
        "aria-sort": chosen && (ascending ? "ascending" : "descending"),
      },
      column.value || column.id === "region"
        ? h("button", { id: `sort-${column.id}`, onclick: sort }, title)
        : title,
    );
  }

  return {
    element: h("div", {}, h("div", { class: "scroll" }, table), foot),

    /** Shows rows that come by name, and returns those whose weekly counts it needs. */
    show(rows, context) {
      const columns = COLUMNS.filter(({ needs }) => !needs || rows.some((row) => row[needs]));
      const shown = sorted(rows, state).slice(0, state.limit);
      const line = (row) =>
        h(
          "tr",
          { class: !isEstimated(row) && "faint" },
          columns.map((column) => h("td", { class: classOf(column) }, column.cell(row, context))),
        );
      fill(head, columns.map(header));
      fill(body, shown.map(line));
      fill(
        foot,
        rows.length === 0 && "No region matches.",
        rows.length > state.limit && [
          `The first ${amount(state.limit)} of ${amount(rows.length)}`,
          h(
            "button",
            { id: "more", onclick: () => change({ limit: 2 * state.limit }) },
            "Show more",
          ),
        ],
      );
      return state.column.glance ? rows : shown;
    },
  };
}

/** Ties stay in order of name. */
function sorted(rows, { column: { value }, reversed }) {
  if (!value) {
    return reversed ? [...rows].reverse() : rows;
  }
  const known = rows.filter((row) => value(row) != null);
  known.sort((a, b) => (reversed ? -1 : 1) * (value(b) - value(a)));
  return known.concat(rows.filter((row) => value(row) == null));
}

function nameCell(row, { addressOf, places, withDisease }) {
  const address = addressOf(row);
  const inside = places.children(row.region).length;
  return [
    h("a", { id: `open-${address.slice(1)}`, href: address }, h("bdi", {}, row.name)),
    withDisease && row.disease && h("bdi", { class: "disease" }, diseaseName(row.disease)),
    inside > 0 && h("span", { class: "inside" }, `${amount(inside)} inside ›`),
    // A tag that comes and goes would make the lines jump.
    tags({ ...row, pending: row.pending && !row.date }),
  ];
}

function rCell(row) {
  return [
    h("b", {}, ratio(row.q50)),
    " ",
    row.q50 != null && h("span", { class: "bounds" }, `(${interval(row, ratio)})`),
  ];
}

function weekCell(row) {
  const { glance } = row;
  if (lastWeek(row) == null) {
    return glance ? "–" : "";
  }
  const value = (glance.people ? amount : tick)(
    glance.people ? Math.round(lastWeek(row)) : lastWeek(row),
  );
  const title = `In the week to ${longDate(glance.end)}${glance.estimated ? ", allowing for reports that are not in" : ""}`;
  return h(
    "span",
    { title },
    glance.estimated && "≈ ",
    value,
    h("span", { class: "unit" }, unit(glance.signal)),
  );
}

function rateCell(row) {
  return (
    rate(row) != null && [
      rate(row) < 100 ? rate(row).toFixed(1) : amount(rate(row)),
      h("span", { class: "unit narrow-only" }, " per 100,000"),
    ]
  );
}

/** From zero, so that a wobble does not look like a wave. */
function sparkline({ glance }) {
  const values = glance?.values ?? [];
  const top = Math.max(...values) || 1;
  const points = values
    .map((value, i) => [
      2 + ((SPARK.width - 5) * (SPARK.weeks - values.length + i)) / (SPARK.weeks - 1),
      value == null ? null : SPARK.height - 2 - ((SPARK.height - 5) * value) / top,
    ])
    .filter(([, y]) => y != null);
  if (points.length === 0) {
    return null;
  }
  const [x, y] = points.at(-1);
  return svg(
    "svg",
    {
      class: "spark",
      width: SPARK.width,
      height: SPARK.height,
      role: "img",
      "aria-label": `By week: ${values.map(amount).join("; ")}`,
    },
    svg("polygon", {
      points: [[points[0][0], SPARK.height - 2], ...points, [x, SPARK.height - 2]].join(" "),
    }),
    svg("polyline", { points: points.join(" ") }),
    svg("circle", { cx: x, cy: y, r: 2.2 }),
  );
}

const classOf = (column) => `column-${column.id}${column.number ? " number" : ""}`;
