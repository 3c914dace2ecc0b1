// The daemon's page: follows its data, and takes files.

import { forgetToken, hasToken, read, request, setToken } from "./api.js";
import { start } from "./app.js";
import { fill, h, notice, save } from "./dom.js";
import { capital, seriesName } from "./format.js";
import { placesOf } from "./places.js";
import { dataAge, isStale } from "./series.js";
import { tokenField } from "./token.js";
import { QUANTILES, trackOf } from "./tracks.js";
import { acceptFiles } from "./upload.js";
import { newest } from "./words.js";

const CONNECTED = "Connected";
const PAUSE_MS = 1500;

/** After a slow update the page rests so many times as long, to spare a busy daemon. */
const RESTS = 3;
const LONGEST_PAUSE_MS = 20_000;

/** Regions are asked for by name only while that fits into any proxy's limit on an address. */
const LONGEST_QUERY = 3000;
const MOST_QUERIES = 8;

const addData = acceptFiles();
const status = h("span", { id: "status", class: "status" });
const banner = h("div", { id: "banner" });
const signOut = h("button", { id: "forget-token", hidden: true, onclick: leave }, "Forget token");

/** The revision of the daemon's data that is on show. */
let revision = null;

/** The parts of a sheet that take a replay, and so are fetched only when the counts have changed. */
let replayed = {};

/** The geography's version, and the promise of its places. */
let geography = {};

/** The row on show that has the newest data. */
let freshest = null;

const refresh = start({
  tools: [status, signOut, h("button", { id: "add", onclick: addData }, "Add data")],
  banner,
  period: "6 months",
  empty: welcome(),
  downloads: downloads([
    ["Table", "regions", ""],
    ["All estimates", "estimates", ""],
  ]),
  seriesDownloads(row) {
    const query = queryOf(row);
    const tables = [
      ["R", "estimates", `${query}&method=filter&method=smoother&`],
      ["Fit", "fits", `${query}&`],
      ["Forecast", "forecasts", `${query}&`],
      ["Alerts", "alerts", `${query}&`],
    ];
    return downloads(tables, `${seriesName(row)} `);
  },
  regions: async () => noteAge(await read("api/v1/regions")),
  places: () => (geography.places ??= read("page/places").then(placesOf)),
  results: (key) => read(`page/results?${queryOf(key)}`),
  glances,
  noteAge,
  knownOn,
  series,
  fail,
});
follow();

async function follow() {
  const began = performance.now();
  if (!document.hidden || revision === null) {
    await update();
  }
  const rest = RESTS * (performance.now() - began);
  setTimeout(follow, Math.min(LONGEST_PAUSE_MS, Math.max(PAUSE_MS, rest)));
}

async function update() {
  try {
    const pulse = await read("page/pulse");
    const hindered = pulse.obstacles.length > 0;
    report(
      hindered ? "Not ready" : CONNECTED,
      hindered && notice("warning", `New data may be held up: ${pulse.obstacles.join("; ")}.`),
    );
    if (pulse.geography !== geography.version) {
      geography = { version: pulse.geography };
      revision = null;
    }
    if (pulse.revision !== revision) {
      revision = pulse.revision;
      await refresh();
    }
  } catch (error) {
    fail(error);
  }
}

async function series(key, show) {
  const query = queryOf(key);
  const [row] = noteAge(await read(`api/v1/regions?${query}`));
  if (!row) {
    show();
    return;
  }
  const results = await read(`page/results?${query}`);
  if (replayed.query !== query) {
    replayed = { query, fit: { fitPending: true }, record: { recordPending: true } };
  }
  const mine = replayed;
  const version = results.countsId + results.settingsId;
  // A track record may come after newer results have, and is then shown with those.
  mine.show = () => show(row, { ...results, ...mine.fit, ...mine.record });
  mine.show();
  if (row.date && mine.fitVersion !== version) {
    mine.fit = await readOrExplain(`page/details?${query}`, "fitProblem");
    mine.fitVersion = version;
    mine.show();
  }
  // It can take long, so updates do not wait for it.
  if (row.date && mine.recordVersion !== version && !mine.replaying) {
    mine.replaying = true;
    readOrExplain(`page/record?${query}`, "recordProblem")
      .then((record) => {
        Object.assign(mine, { record, recordVersion: version });
        mine.show();
        // Counts that came meanwhile are caught up with at the next update.
        revision = mine.fitVersion === version ? revision : null;
      }, fail)
      .finally(() => (mine.replaying = false));
  }
}

/** The answer, or under the given name the reason why this series has none. */
function readOrExplain(path, name) {
  return read(path).catch((refusal) => {
    if (refusal.status !== 400 && refusal.status !== 404) {
      throw refusal;
    }
    return { [name]: refusal.message };
  });
}

async function glances(rows) {
  const queries = [""];
  for (const region of new Set(rows.map((row) => row.region))) {
    const pair = `${new URLSearchParams({ region })}&`;
    queries.push(queries.at(-1).length + pair.length > LONGEST_QUERY ? pair : queries.pop() + pair);
  }
  const wanted = queries.length > MOST_QUERIES ? [""] : queries;
  return (await Promise.all(wanted.map((query) => read(`page/glances?${query}`)))).flat();
}

async function knownOn(key, when) {
  const [estimates, forecasts] = await Promise.all(
    ["estimates", "forecasts"].map((table) =>
      readOrExplain(`api/v1/${table}?${queryOf(key)}&known_on=${when}`, "problem"),
    ),
  );
  const problem = estimates.problem ?? forecasts.problem;
  if (problem) {
    return { problem };
  }
  return {
    estimates: estimates.length > 0 ? [trackOf(estimates, [...QUANTILES, "p_above_1"])] : [],
    forecasts: d3
      .groups(forecasts, (row) => row.signal)
      .map(([signal, rows]) => ({ signal, ...trackOf(rows, [...QUANTILES, "mean"]) })),
  };
}

function fail(error) {
  revision = null;
  geography = {};
  if (error.status !== 401) {
    const outdated = "What is shown may be out of date. The page keeps trying.";
    report("Offline", notice("error", `${capital(error.message)}. ${outdated}`));
  } else if (!banner.querySelector("form")) {
    report("Locked", signIn(hasToken()));
  }
}

function report(state, message) {
  status.dataset.state = state;
  showStatus();
  signOut.hidden = !hasToken();
  document.body.classList.toggle("locked", state === "Locked");
  // A screen reader announces each new notice, so the same one stays.
  if (banner.textContent !== (message?.textContent ?? "")) {
    fill(banner, message);
  }
}

/** A connection says nothing of the data, so while all is well this gives the data's age. */
function showStatus() {
  const { state } = status.dataset;
  const dated = state === CONNECTED && freshest;
  status.textContent = dated ? `Latest data: ${dataAge(freshest)}` : state;
  status.classList.toggle("good", state === CONNECTED && !(dated && isStale(freshest)));
}

function noteAge(rows) {
  freshest = rows.length > 0 ? newest(rows) : null;
  showStatus();
  return rows;
}

function signIn(refused) {
  const submit = (event) => {
    event.preventDefault();
    setToken(new FormData(event.target).get("token").trim());
    fill(banner);
    [revision, geography] = [null, {}];
    update();
  };
  return h(
    "form",
    { id: "sign-in", class: "card narrow", onsubmit: submit },
    h("h2", {}, "These estimates need a token"),
    refused && notice("error", "That token is not known."),
    tokenField(),
    h("button", { class: "primary" }, "Show the estimates"),
  );
}

function leave() {
  forgetToken();
  location.reload();
}

function queryOf({ region, disease }) {
  return String(new URLSearchParams({ region, disease }));
}

/** Links to the API's tables. A link cannot carry a token, so with one the page fetches the file. */
function downloads(tables, prefix = "") {
  const links = tables.map(([label, table, query]) => {
    const href = `api/v1/${table}?${query}format=csv`;
    const download = `${prefix}${table}.csv`;
    const onclick = (event) => {
      if (hasToken()) {
        event.preventDefault();
        request(href, {})
          .then(async (response) => save(download, await response.blob()))
          .catch(fail);
      }
    };
    return h("a", { id: `csv-${table}`, href, download, onclick }, label);
  });
  return h("div", { class: "downloads" }, "CSV:", links);
}

function welcome() {
  const url = new URL(".", location).href.replace(/\/$/, "");
  return h(
    "section",
    { id: "empty", class: "card narrow" },
    h("h1", {}, "No data yet"),
    h("p", {}, "Drop a file of counts anywhere on this page: CSV, Excel or JSON. For example:"),
    h("pre", {}, "region,date,cases\nNorth,2024-03-01,120\nNorth,2024-03-02,134"),
    h("p", {}, "Or send it from a shell:"),
    h("pre", {}, `rtstream push feed.csv --url ${url}`),
    h("button", { class: "primary", onclick: addData }, "Add data"),
  );
}
