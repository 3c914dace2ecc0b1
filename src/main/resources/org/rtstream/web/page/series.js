// What the table and a region's own view both say about a series, and its address.

import { card, h } from "./dom.js";
import { capital, dayOf, longDate, plural } from "./format.js";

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

export const sameSeries = (a, b) => a.region === b.region && a.disease === b.disease;

/** In the fragment, so that it also works in a file and behind a proxy. */
export function addressOf({ region, disease }) {
  return `#${new URLSearchParams(disease ? { region, disease } : { region })}`;
}

export function seriesAt(fragment) {
  const address = new URLSearchParams(fragment.slice(1));
  return address.has("region")
    ? { region: address.get("region"), disease: address.get("disease") ?? "" }
    : null;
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
    row.problem && h("span", { class: "tag problem", title: row.problem }, "problem"),
    row.pending && h("span", { class: "tag" }, "updating"),
  ];
}

export function settingsCard(lines) {
  const items = lines.map((line) => h("li", {}, line));
  return card("settings", "Settings in use", h("ul", {}, items));
}

/** How old the data is; in a report, which has no today, its last date. */
export function dataAge(row) {
  const age = row.data_age_days;
  if (age == null) {
    return row.last_date ? longDate(dayOf(row.last_date)) : "–";
  }
  return age < 1 ? "today" : age === 1 ? "yesterday" : `${plural(age, "day")} ago`;
}
