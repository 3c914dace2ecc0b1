// The report: the same view, on data that lies packed in the file itself.

import { start } from "./app.js";
import { fill, h, notice } from "./dom.js";
import { saveCsv } from "./files.js";
import { dayOf, isoDate, longDate, seriesName } from "./format.js";
import { placesOf } from "./places.js";
import { sameSeries } from "./series.js";
import { QUANTILES, integers, lastDay, valueOn } from "./tracks.js";

const { regions, remarks, places: listed } = await unpack("index");
const places = placesOf(listed);
const banner = h(
  "div",
  { id: "banner" },
  remarks.map((remark) => notice("info", remark)),
);
const newest = regions
  .map((row) => row.last_date ?? "")
  .sort()
  .at(-1);

const refresh = start({
  tools: h(
    "span",
    { class: "edition" },
    "Report",
    newest && ` on data until ${longDate(dayOf(newest))}`,
  ),
  banner,
  period: "All",
  only: regions.length === 1 ? regions[0] : null,
  empty: notice("warning", "No series was studied."),
  downloads: downloads([["Table", "regions", regionRows]]),
  seriesDownloads(row, sheet) {
    const tables = [
      ["R", "estimates", () => trackRows(row, sheet.estimates, ["method"], ["p_above_1"])],
      ["Fit", "states", () => trackRows(row, sheet.states, ["name", "age"], ["observed"])],
      ["Forecast", "forecasts", () => trackRows(row, sheet.forecasts, ["signal", "scenario"], [])],
    ];
    return downloads(tables, `${seriesName(row)} `);
  },
  regions: async () => regions,
  places: async () => places,
  results: sheetOf,
  recordFirst: true,
  async series(key, show) {
    const row = regions.find((one) => sameSeries(one, key));
    show(row, row?.date ? await sheetOf(row) : {});
  },
  fail,
});
refresh().catch(fail);

function fail(error) {
  fill(banner, notice("error", `This report cannot be read: ${error.message}`));
}

function sheetOf(key) {
  return unpack(`sheet-${regions.findIndex((row) => sameSeries(row, key))}`);
}

function unpack(id) {
  const bytes = Uint8Array.from(atob(document.getElementById(id).text), (c) => c.charCodeAt(0));
  return new Response(
    new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip")),
  ).json();
}

function regionRows() {
  const columns = [...new Set(regions.flatMap(Object.keys))].filter(
    (name) => name !== "glance" && name !== "scores",
  );
  return [columns, ...regions.map((row) => columns.map((column) => row[column]))];
}

function trackRows({ region, disease }, tracks, names, extras) {
  const columns = [...QUANTILES, ...extras];
  const rows = tracks.flatMap((track) =>
    integers(track.first, lastDay(track)).map((day) => [
      region,
      disease,
      isoDate(day),
      ...names.map((name) => track[name]),
      ...columns.map((column) => valueOn(track, column, day)),
    ]),
  );
  return [["region", "disease", "date", ...names, ...columns], ...rows];
}

function downloads(tables, prefix = "") {
  const buttons = tables.map(([label, table, rows]) =>
    h("button", { id: `csv-${table}`, onclick: () => saveCsv(prefix + table, rows()) }, label),
  );
  return h("div", { class: "downloads" }, "CSV:", buttons);
}
