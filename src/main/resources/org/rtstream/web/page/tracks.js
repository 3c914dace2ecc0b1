// A track is a first day and an array for each column, with null for a day that has no value.

import { dayOf } from "./format.js";

export const QUANTILES = ["q025", "q25", "q50", "q75", "q975"];

const LEAST_UNCERTAIN_DAYS = 14;
const MOST_UNCERTAIN_DAYS = 28;
const WIDER = 1.25;

export const lastDay = (track) => track.first + (track.q50 ?? track.observed).length - 1;

export const valueOn = (track, column, day) => track[column]?.[day - track.first] ?? null;

export const bandOn = (track, day) =>
  Object.fromEntries(QUANTILES.map((column) => [column, valueOn(track, column, day)]));

export const integers = (from, to) => Array.from({ length: to - from + 1 }, (_, i) => from + i);

export const hasCounts = (track) => track.observed !== undefined;

/** Rows of the API with consecutive dates, as a track. */
export function trackOf(rows, columns) {
  const values = columns.map((column) => [column, rows.map((row) => row[column])]);
  return { first: dayOf(rows[0].date), ...Object.fromEntries(values) };
}

/**
 * The first of the last days, whose infections are not all reported yet. A longer delay than usual
 * shows in the band, whatever the model: it is clearly wider than in the weeks before.
 */
export function uncertainFrom(track) {
  const last = lastDay(track);
  const width = (day) => Math.log(valueOn(track, "q975", day) / valueOn(track, "q025", day));
  const earlier = integers(last - 2 * MOST_UNCERTAIN_DAYS, last - LEAST_UNCERTAIN_DAYS)
    .map(width)
    .filter(Number.isFinite)
    .sort((a, b) => a - b);
  const usual = earlier[earlier.length >> 1];
  let count = LEAST_UNCERTAIN_DAYS;
  while (count < MOST_UNCERTAIN_DAYS && width(last - count) > WIDER * usual) {
    count++;
  }
  return Math.max(track.first, last - count + 1);
}
