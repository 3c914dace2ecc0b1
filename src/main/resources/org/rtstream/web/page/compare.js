// A few regions on the same axes.

import { valueRange } from "./axes.js";
import { timeChart } from "./chart.js";
import { caption, card, fill, h, table } from "./dom.js";
import { interval, percent, plain, ratio, seriesName } from "./format.js";
import { addressOf, compareAddress, dataAge, trendBadge } from "./series.js";
import { daysShown, timeControls } from "./toolbar.js";
import { lastDay } from "./tracks.js";
import { weeklyChart } from "./weekly.js";

/** Each has a colour and a dash of its own, so that colour alone never tells them apart. */
const DASHES = [[], [7, 3], [2, 3], [9, 3, 2, 3], [12, 5]];

/** The view keeps the reader's period and scale while regions come and go. */
export function compareView(source) {
  const state = { period: source.period, zoom: null, log: false };
  const names = h("datalist", { id: "region-names" });
  const field = h("input", {
    id: "compare-with",
    list: names.id,
    placeholder: "Add a region",
    "aria-label": "Add a region",
    onchange: add,
  });
  const [chips, body] = [h("span", { class: "chips" }), h("div")];
  const element = h(
    "div",
    {},
    h("nav", { class: "trail" }, h("a", { id: "back", href: "#" }, "← All regions")),
    h("h1", {}, "Regions compared"),
    h("div", { class: "toolbar" }, chips, field, names),
    body,
  );
  let shown;
  let candidates = [];

  function add() {
    const text = plain(field.value.trim());
    const row = candidates.find((one) => [seriesName(one), one.region].map(plain).includes(text));
    field.setCustomValidity(row || !text ? "" : "There is no such region, or it is shown already.");
    if (field.reportValidity() && row) {
      field.value = "";
      location.hash = compareAddress([...shown.rows, row]);
    }
  }

  function change(changes) {
    Object.assign(state, changes);
    draw();
  }

  function draw() {
    const { rows, sheets } = shown;
    const looks = rows.map((row, i) => ({
      label: seriesName(row),
      colour: `series-${i + 1}`,
      dash: DASHES[i],
    }));
    field.disabled = rows.length === DASHES.length;
    fill(
      chips,
      rows.map((row, i) =>
        h(
          "a",
          {
            class: "chip",
            style: { color: `var(--${looks[i].colour})` },
            href: compareAddress(rows.filter((other) => other !== row)),
            "aria-label": `Remove ${seriesName(row)}`,
          },
          h("bdi", {}, seriesName(row)),
          " ×",
        ),
      ),
    );
    const layers = sheets.flatMap(({ estimates = [] }, i) =>
      estimates.slice(0, 1).map((track) => ({ ...looks[i], track, kind: "core" })),
    );
    if (layers.length === 0) {
      fill(body, caption("Add a region that has estimates."));
      return;
    }
    const last = d3.max(layers, ({ track }) => lastDay(track));
    const days = daysShown(
      state,
      d3.min(layers, ({ track }) => track.first),
      last,
      last,
    );
    const view = { ...days, onZoom: (from, to) => change({ zoom: { from, to }, period: null }) };
    const range = valueRange(layers, days.from, days.to, {
      zero: false,
      include: [0.8, 1.2],
      headroom: 1,
    });
    const perHead = rows.every((row, i) => row.population && sheets[i].weekly?.people);
    const lines = sheets.map(({ weekly }, i) => ({
      ...weekly,
      ...looks[i],
      factor: perHead ? 1e5 / rows[i].population : 1,
    }));
    fill(
      body,
      h("div", { class: "toolbar" }, timeControls(state, change)),
      card(
        "reproduction",
        "Reproduction number",
        timeChart({
          ...view,
          title: "R by day of infection",
          layers,
          range,
          format: ratio,
          level: 1,
        }),
        caption("The median, with the 50% band. Above the line at 1, infections grow."),
      ),
      card(
        "counts",
        "Reports",
        [...d3.group(lines, (line) => line.signal).values()].map((same) =>
          weeklyChart(same, { ...view, log: state.log }, perHead ? " per 100,000" : ""),
        ),
      ),
      card(
        "compared",
        "Where they stand",
        table(
          ["Region", "Trend", "#R (95% interval)", "#Chance of growth", "#Latest data"],
          rows.map((row) => [
            h("a", { href: addressOf(row) }, h("bdi", {}, seriesName(row))),
            trendBadge(row),
            `${ratio(row.q50)} (${interval(row, ratio)})`,
            percent(row.p_above_1),
            dataAge(row),
          ]),
        ),
      ),
    );
  }

  return {
    element,
    async show(all, keys) {
      const byAddress = new Map(all.map((row) => [addressOf(row), row]));
      const rows = [...new Set(keys.map((key) => byAddress.get(addressOf(key))))]
        .filter(Boolean)
        .slice(0, DASHES.length);
      const sheets = await Promise.all(rows.map((row) => (row.date ? source.results(row) : {})));
      const text = JSON.stringify([rows, sheets, all.length]);
      if (text !== shown?.text) {
        shown = { rows, sheets, text };
        candidates = all.filter((row) => !rows.includes(row));
        fill(
          names,
          candidates.map((row) => h("option", { value: seriesName(row) })),
        );
        draw();
      }
    },
  };
}
