// The situation at a glance: a sentence, the top region's curves, a map and a table. With a
// geography it shows one level at a time.

import { caption, choice, fill, h } from "./dom.js";
import {
  amount,
  capital,
  dayOf,
  diseaseName,
  longDate,
  plain,
  plural,
  seriesName,
} from "./format.js";
import { byName, concern, listing } from "./listing.js";
import { mapView } from "./map.js";
import { reproductionChart } from "./reproduction.js";
import {
  TRENDS,
  addressOf,
  isStale,
  levelAddress,
  settingsCard,
  trail,
  trendClass,
  trendOf,
} from "./series.js";
import { lastDay } from "./tracks.js";
import { weeklyChart } from "./weekly.js";
import { finding, findingAmong, newest } from "./words.js";

const CURVE_DAYS = 182;

/** With a geography, `at` names the region whose inside is shown, and the disease. */
export function overview(source) {
  const state = { text: "", trend: null };
  const [lead, curves, settings] = [h("div"), h("section", { id: "top", class: "card" }), h("div")];
  const tiles = h("div", { class: "tiles", role: "group", "aria-label": "Filter by trend" });
  const map = mapView();
  const table = listing(refill);
  const search = h("input", {
    id: "filter",
    type: "search",
    placeholder: "Find a region",
    "aria-label": "Find a region",
    oninput: () => change({ text: search.value }),
  });
  const element = h(
    "div",
    {},
    lead,
    h("div", { class: "situation" }, curves, map.element),
    tiles,
    h(
      "section",
      { class: "card" },
      h("div", { class: "toolbar" }, search, source.downloads),
      table.element,
    ),
    caption(
      "R is the number of people that one case infects, with its 95% interval, on each region's ",
      "latest day. The trend follows the chance of growth, which is that of R being above 1: growing ",
      "over 90%, likely growing over 75%, likely declining up to 25%, declining under 10%. ",
      "≈ allows for reports that are not in yet.",
    ),
    settings,
  );

  /** The rows of the disease on show, and the part of them that this level has. */
  let level;
  let drawnCurves;

  /** Weekly counts by address. They stay on show until newer ones have come. */
  const glances = new Map();
  let asked = new Set();

  function change(changes) {
    Object.assign(state, changes);
    refill();
  }

  function refill() {
    drawTable().catch(source.fail);
  }

  async function drawTable() {
    const { places, rows, listed, mapped, disease } = level;
    const words = plain(state.text).split(/\s+/).filter(Boolean);
    const isNamed = (row) => words.every((word) => row.searchText.includes(word));
    const hasTrend = (row) => !state.trend || trendOf(row) === state.trend;
    const named = words.length > 0 ? rows.filter(isNamed) : listed;
    const found = named.filter(hasTrend);
    const byRegion = new Map(rows.map((row) => [row.region, row]));
    const context = {
      places,
      withDisease: disease === null,
      addressOf: (row) =>
        places.children(row.region).length > 0 ? levelAddress(row) : addressOf(row),
      rowOf: (id) => byRegion.get(id),
      isFound: (row) => (row ? isNamed(row) && hasTrend(row) : words.length === 0 && !state.trend),
    };
    found.forEach((row) => (row.glance = glances.get(addressOf(row)) ?? row.glance));
    fill(
      tiles,
      TRENDS.map((trend) => tile(trend, named)),
    );
    map.show(places, mapped, context);
    const wanted = table.show(found, context).filter((row) => !asked.has(addressOf(row)));
    if (source.glances && wanted.length > 0) {
      wanted.forEach((row) => asked.add(addressOf(row)));
      for (const glance of await source.glances(wanted)) {
        glances.set(addressOf(glance), glance);
      }
      await drawTable();
    }
  }

  async function drawCurves(row) {
    const mine = level;
    const sheet = row?.date ? await source.results(row) : {};
    const text = JSON.stringify([
      row && seriesName(row),
      sheet,
      matchMedia("(prefers-color-scheme: dark)").matches,
    ]);
    if (level !== mine || text === drawnCurves) {
      return;
    }
    drawnCurves = text;
    curves.hidden = !sheet.estimates?.length;
    fill(
      settings,
      sheet.settings && settingsCard(sheet.settings, `Settings in use for ${row.name}`),
    );
    if (!curves.hidden) {
      curves.dataset.subject = seriesName(row);
      const to = lastDay(sheet.estimates[0]);
      const view = { from: Math.max(sheet.estimates[0].first, to - CURVE_DAYS), to, small: true };
      fill(
        curves,
        h(
          "div",
          { class: "heading" },
          h(
            "h2",
            {},
            h("bdi", {}, row.name),
            row.disease && h("bdi", { class: "disease" }, diseaseName(row.disease)),
            row !== mine.top &&
              mine.rows.length > 1 &&
              h("span", { class: "disease" }, "has the most worrying trend"),
          ),
          h("a", { id: "details", href: addressOf(row) }, "Details and forecast ›"),
        ),
        h(
          "div",
          { class: "charts" },
          weeklyChart([{ ...sheet.weekly, label: "Reported", colour: "ink" }], view),
          reproductionChart({ estimates: sheet.estimates.slice(0, 1), alerts: [] }, view),
        ),
      );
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

  return {
    element,

    /** Draws at once, and promises what has to be fetched. */
    show(all, places, at) {
      const before = level;
      level = levelOf(all, places, at);
      const { top, listed, rows, disease, diseases } = level;
      source.noteAge?.(rows);
      if (before && before.top?.region !== top?.region) {
        Object.assign(state, { text: (search.value = ""), trend: null });
      }
      asked = new Set();
      const only = top ?? (rows.length === 1 ? rows[0] : null);
      const go = (name) =>
        (location.hash = levelAddress({
          region: at.region,
          disease: diseases.find((one) => labelOf(one) === name),
        }));
      document.title = top ? `${top.name} · rtstream` : "rtstream";
      fill(
        lead,
        top?.parent !== undefined && trail(top, places),
        h("h1", {}, only ? finding(only, ` in ${only.name}`) : findingAmong(listed)),
        h("p", { class: "subtitle" }, describe(level)),
        disease !== null &&
          diseases.length > 1 &&
          h(
            "div",
            { class: "toolbar" },
            choice("disease", "Disease", diseases.map(labelOf), labelOf(disease), go),
          ),
      );
      const { last_date: date } = newest(listed);
      map.element.dataset.subject = [
        top?.name,
        disease && diseaseName(disease),
        date && longDate(dayOf(date)),
      ]
        .filter(Boolean)
        .join(", ");
      const highest = d3.greatest(listed, (row) => concern(row) ?? -Infinity);
      return Promise.all([drawTable(), drawCurves(top ?? highest)]);
    },
  };
}

const labelOf = (disease) => diseaseName(disease) || "Unnamed disease";

/** Without a geography, every series is on the one level. With one, a map can show one disease only. */
function levelOf(all, places, at) {
  const diseases = d3.groupSort(
    all,
    (group) => -group.length,
    (row) => row.disease,
  );
  const disease = places.isEmpty ? null : diseases.includes(at.disease) ? at.disease : diseases[0];
  const rows = all
    .filter((row) => disease === null || row.disease === disease)
    .map((row) => ({ ...row, searchText: plain(`${row.name} ${row.region} ${row.disease}`) }))
    .sort(byName);
  const present = new Set(rows.map((row) => row.region));
  const inside = d3.group(rows, (row) =>
    places.ancestors(row.region).findLast((id) => present.has(id)),
  );
  const roots = inside.get(undefined);
  const parents = roots.filter((row) => inside.has(row.region));
  const asked = rows.find((row) => row.region === at.region && inside.has(row.region));
  const top = asked ?? (parents.length === 1 ? parents[0] : null);
  const beside =
    top === parents[0] && parents.length === 1 ? roots.filter((row) => row !== top) : [];
  const listed = top ? [...inside.get(top.region), ...beside].sort(byName) : roots;
  // A sibling without data still has its place on the map.
  const ids = listed.flatMap((row) => (row.parent === undefined ? [] : [row.parent]));
  const siblings = [...new Set(ids)].flatMap(places.children);
  const mapped = [...new Set(places.drawable([...siblings, ...listed.map((row) => row.region)]))];
  return { places, diseases, disease, rows, top, listed, mapped };
}

function describe({ top, rows, listed, mapped }) {
  const count = (test) => listed.filter(test).length;
  const regions = new Set(listed.map((row) => row.region)).size;
  const growing = (among) => among.filter((row) => trendOf(row).name.endsWith("growing")).length;
  const part = (among) => `${growing(among) === 0 ? "none" : amount(growing(among))} of`;
  // The map may show a finer level than the table, and tell another story.
  const [drawn, inTable] = [new Set(mapped), new Set(listed)];
  const onMap = rows.filter((row) => drawn.has(row.region));
  const finer = onMap.some((row) => !inTable.has(row))
    ? `, and in ${part(onMap)} the ${amount(onMap.length)} on the map`
    : "";
  const alerts = count((row) => row.alert_state === "above");
  const [stale, problems, latest] = [count(isStale), count((row) => row.problem), newest(listed)];
  return [
    top
      ? `Growing or likely growing in ${part(listed)} ${plural(regions, "region")}${finer}`
      : plural(regions, "region"),
    listed.length > regions && `${amount(listed.length)} series`,
    `${alerts === 0 ? "none" : amount(alerts)} on alert`,
    stale > 0 && stale < listed.length && `${amount(stale)} with old data`,
    problems > 0 && `${amount(problems)} with a problem`,
    latest.last_date && `data until ${longDate(dayOf(latest.last_date))}`,
  ]
    .filter(Boolean)
    .join(" · ");
}
