// What the table and a region's own view both say about a series, and its address.

import { h } from "./dom.js";
import { capital, dateOf, dayOf, longDate, plural } from "./format.js";

/** From the most worrying to the least. */
export const TRENDS = [
  { name: "growing", sign: "▲" },
  { name: "likely growing", sign: "△" },
  { name: "not changing", sign: "◇" },
  { name: "likely declining", sign: "▽" },
  { name: "declining", sign: "▼" },
  { name: "not estimated", sign: "○" },
];

/** Data is old when even a weekly feed that comes late would have renewed it. */
const STALE_DAYS = 14;

export const trendOf = (row) => TRENDS.find(({ name }) => name === row.trend) ?? TRENDS.at(-1);

export const trendClass = (trend) => trend.name.replace(" ", "-");

export const isEstimated = (row) => trendOf(row) !== TRENDS.at(-1);

export const isStale = (row) => row.data_age_days > STALE_DAYS;

/** The same by the reader's clock, which a report needs. */
export const isOld = (row) => Date.now() > dateOf(dayOf(row.last_date) + STALE_DAYS + 1);

export const sameSeries = (a, b) => a.region === b.region && a.disease === b.disease;

/** In the fragment, so that it also works in a file and behind a proxy. */
export function addressOf({ region, disease }) {
  return `#${new URLSearchParams(disease ? { region, disease } : { region })}`;
}

/** The overview of what lies inside a region, or without one of the top level. */
export function levelAddress({ region, disease }) {
  return `#${new URLSearchParams({ ...(region !== undefined && { in: region }), disease })}`.replace(
    /&disease=$/,
    "",
  );
}

export function compareAddress(keys) {
  const pairs = keys.flatMap(({ region, disease }) => [
    ["compare", region],
    ["disease", disease],
  ]);
  return `#${new URLSearchParams(pairs.length > 0 ? pairs : [["compare", ""]])}`;
}

/** The `key` of one series, those that are `compared`, or else the `level` of the overview. */
export function addressAt(fragment) {
  const address = new URLSearchParams(fragment.slice(1));
  const keyOf = (region, i = 0) => ({ region, disease: address.getAll("disease")[i] ?? "" });
  return {
    key: address.has("region") ? keyOf(address.get("region")) : undefined,
    compared: address.has("compare") && address.getAll("compare").map(keyOf),
    level: keyOf(address.get("in") ?? undefined),
  };
}

/** Links to the levels above a series. */
export function trail({ region, disease }, places) {
  const above = places.ancestors(region);
  const link = (id) =>
    h(
      "a",
      { id: id === above.at(-1) && "back", href: levelAddress({ region: id, disease }) },
      h("bdi", {}, places.name(id)),
    );
  return h(
    "nav",
    { class: "trail", "aria-label": "Regions above this one" },
    above.length === 0
      ? h("a", { id: "back", href: "#" }, "← All regions")
      : above.map((id) => [link(id), " › "]),
  );
}

export function trendBadge(row) {
  const trend = trendOf(row);
  return h(
    "span",
    { class: `trend ${trendClass(trend)}` },
    h("span", { "aria-hidden": "true" }, trend.sign),
    capital(trend.name),
  );
}

export function tags(row) {
  return [
    row.alert_state === "above" &&
      h("span", { class: "tag alert", title: "R is held to be above 1" }, "alert"),
    row.jump === true &&
      h(
        "span",
        { class: "tag alert", title: "The last counts are far above what was forecast" },
        "jump",
      ),
    row.problem && h("span", { class: "tag problem", title: row.problem }, "problem"),
    row.pending && h("span", { class: "tag" }, "updating"),
  ];
}

/** Folded away. `open` remembers whether the reader has opened it. */
export function settingsCard(lines, title, open = {}) {
  return h(
    "details",
    {
      id: "settings",
      class: "card",
      open: open.settings,
      ontoggle: (event) => (open.settings = event.target.open),
    },
    h("summary", { id: "fold-settings" }, title),
    h(
      "ul",
      {},
      lines.map((line) => h("li", {}, line)),
    ),
  );
}

/** How old the data is; in a report, which has no today, its last date. */
export function dataAge(row) {
  const age = row.data_age_days;
  if (age == null) {
    return row.last_date ? longDate(dayOf(row.last_date)) : "–";
  }
  const [count, unit] =
    age < 60 ? [age, "day"] : age < 730 ? [age / 30.4, "month"] : [age / 365, "year"];
  return age < 1 ? "today" : age === 1 ? "yesterday" : `${plural(Math.round(count), unit)} ago`;
}
