// Signals and findings in plain words.

import { amount, capital, dayOf, diseaseName, longDate, plural } from "./format.js";
import { isEstimated, isOld, trendOf } from "./series.js";

const SIGNALS = {
  imported_cases: "imported cases",
  admissions: "hospital admissions",
  hospitalized: "people in hospital",
  icu: "people in intensive care",
  active: "active cases",
  recovered: "recoveries",
  removed: "closed cases",
  wastewater: "virus in wastewater",
  ed_visits_percent: "share of emergency visits (%)",
  ili_rate: "rate of influenza-like illness",
  ili_percent: "share of visits for influenza-like illness (%)",
  positives: "positive tests",
};

/** What follows a figure in the table, where that is not the signal's name. */
const UNITS = {
  admissions: " admissions",
  hospitalized: " in hospital",
  icu: " in intensive care",
  wastewater: " in wastewater",
  ed_visits_percent: "% of visits",
  ili_percent: "% of visits",
  ili_rate: " (rate of illness)",
};

/** Beyond this a doubling time says nothing but "slowly". */
const LONGEST_DOUBLING_DAYS = 120;

/** A signal or a compartment, within a sentence. A symbol such as H1_det stays as it is. */
export function noun(name) {
  if (name.endsWith("_total")) {
    return `${noun(name.slice(0, -"_total".length))}, running total`;
  }
  const symbol = /^[A-Z]/.test(name) && name.length < 10;
  return Object.hasOwn(SIGNALS, name)
    ? SIGNALS[name]
    : symbol
      ? name
      : name
          .replaceAll("_", " ")
          .replace(/\bicu\b/, "ICU")
          .replace(/^r\b/, "R");
}

export const unit = (name) => UNITS[name] ?? ` ${noun(name)}`;

export const heading = (name) => capital(noun(name));

/** The title of a signal whose days may be summed. */
export const perPeriod = (name, summed, period) => heading(name) + (summed ? ` a ${period}` : "");

/** What one series is doing. `where` is a phrase such as " in Bavaria". */
export function finding(row, where = "") {
  if (!row.date) {
    return `There is no estimate${where} yet.`;
  }
  const { when, are } = tense(row);
  const infections = `${row.disease ? `${diseaseName(row.disease)} ` : ""}infections${where}`;
  if (!isEstimated(row)) {
    return capital(`${when}counts${where} ${are} too few to show a trend.`);
  }
  if (row.trend === "not changing") {
    return capital(`${when}${infections} ${are} not clearly growing or declining.`);
  }
  const growing = row.trend.endsWith("growing");
  const days = Math.max(1, Math.round(Math.LN2 / Math.abs(row.growth_rate)));
  const timed = row.growth_rate > 0 === growing && days <= LONGEST_DOUBLING_DAYS;
  const pace = timed
    ? `${growing ? "doubling" : "halving"} in about ${plural(days, "day")}`
    : "slowly";
  return capital(`${when}${infections} ${are} ${row.trend}, ${pace}.`);
}

/** What several series are doing. */
export function findingAmong(rows) {
  const { when, are } = tense(newest(rows));
  const count = (word) => rows.filter((row) => trendOf(row).name.endsWith(word)).length;
  const kind = new Set(rows.map((row) => row.region)).size < rows.length ? "series" : "regions";
  const among = (word) => {
    const part = count(word) === rows.length ? "all" : `${amount(count(word))} of`;
    return `${when}infections ${are} ${word} or likely ${word} in ${part} ${amount(rows.length)} ${kind}.`;
  };
  if (count("growing") > 0 || count("declining") > 0) {
    return capital(among(count("growing") > 0 ? "growing" : "declining"));
  }
  const state = rows.some(isEstimated)
    ? `infections ${are} not clearly growing`
    : "no trend can be told";
  return capital(`${when}${state} in any of the ${amount(rows.length)} ${kind}.`);
}

export const newest = (rows) =>
  rows.reduce((a, b) => ((b.last_date ?? "") > (a.last_date ?? "") ? b : a));

/** Old data does not speak of today. */
const tense = (row) =>
  isOld(row)
    ? { when: `on ${longDate(dayOf(row.last_date))}, `, are: "were" }
    : { when: "", are: "are" };
