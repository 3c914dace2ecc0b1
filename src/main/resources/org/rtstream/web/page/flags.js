// The reports that were not taken at face value. Habits get a sentence, and only the rest a flag.

import { caption, card, newestFirst } from "./dom.js";
import { amount, capital, longDate, plural } from "./format.js";
import { valueOn } from "./tracks.js";
import { heading } from "./words.js";

const UNUSUAL = {
  outlier: "far from the fit, so given little weight",
  "level shift": "a lasting jump, which the model followed",
  "long gap": "covers too many days to be used",
  correction: "below zero, so not used as a count",
  negative: "below zero, so not used as a count",
  excluded: "left out by the settings",
};

export const isUnusual = (flag) => flag in UNUSUAL;

export function flagsCard(sheet, view) {
  const flagged = sheet.states.flatMap((track) =>
    Object.entries(track.flags).map(([day, flag]) => ({ track, day: Number(day), flag })),
  );
  const daysOf = (wanted) =>
    new Set(flagged.filter(({ flag }) => flag === wanted).map(({ day }) => day)).size;
  const unusual = d3.sort(
    flagged.filter(({ flag }) => isUnusual(flag)),
    ({ day }) => day,
  );
  const rows = unusual.map(({ track, day, flag }) => [
    longDate(day),
    heading(track.name) + (track.age === "all" ? "" : `, ${track.age}`),
    amount(valueOn(track, "observed", day)),
    capital(flag),
  ]);
  const notes = [
    ...Object.entries(UNUSUAL)
      .filter(([flag]) => daysOf(flag) > 0)
      .map(([flag, meaning]) => `${capital(flag)}: ${meaning}. `),
    daysOf("waiting") > 0 &&
      `On ${plural(daysOf("waiting"), "day")} little or nothing was reported until a later report caught up. That habit is allowed for, and such a report is drawn as its average. `,
    daysOf("incomplete") > 0 &&
      `Counts are still filling in for ${plural(daysOf("incomplete"), "date")}, which is allowed for.`,
  ].filter(Boolean);
  return card(
    "flags",
    "Unusual reports",
    rows.length === 0
      ? caption(sheet.states.length > 0 ? "None." : "–")
      : newestFirst("flags", ["Date", "Signal", "#Reported", "Why"], rows, view),
    notes.length > 0 && caption(notes),
  );
}
