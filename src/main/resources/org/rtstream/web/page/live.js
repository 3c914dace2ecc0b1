// The daemon's page: follows its data, and takes files.

import { forgetToken, hasToken, read, request, setToken } from "./api.js";
import { start } from "./app.js";
import { fill, h, notice, save } from "./dom.js";
import { capital, seriesName } from "./format.js";
import { tokenField } from "./token.js";
import { acceptFiles } from "./upload.js";

const PAUSE_MS = 1500;

/** After a slow update the page rests so many times as long, to spare a busy daemon. */
const RESTS = 3;
const LONGEST_PAUSE_MS = 20_000;

const addData = acceptFiles();
const status = h("span", { id: "status", class: "status" });
const banner = h("div", { id: "banner" });
const signOut = h("button", { id: "forget-token", hidden: true, onclick: leave }, "Forget token");

/** The revision of the daemon's data that is on show. */
let revision = null;

/** The latest fit, which takes a replay and so is fetched only when the counts have changed. */
let fit = {};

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
  regions: () => read("api/v1/regions"),
  settings: async (key) => (await read(`page/results?${queryOf(key)}`)).settings,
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
      hindered ? "Not ready" : "Live",
      hindered && notice("warning", `New data may be held up: ${pulse.obstacles.join("; ")}.`),
    );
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
  const [row] = await read(`api/v1/regions?${query}`);
  if (!row) {
    show();
    return;
  }
  const results = await read(`page/results?${query}`);
  const earlier = fit.query === query ? fit.details : { fitPending: true };
  const current = fit.query === query && fit.countsId === results.countsId;
  show(row, { ...results, ...earlier });
  if (!current && row.date) {
    const details = await read(`page/details?${query}`).catch((refusal) => {
      if (refusal.status !== 400) {
        throw refusal;
      }
      return { fitProblem: refusal.message };
    });
    fit = { query, countsId: results.countsId, details };
    show(row, { ...results, ...details });
  }
}

function fail(error) {
  revision = null;
  if (error.status !== 401) {
    const outdated = "What is shown may be out of date. The page keeps trying.";
    report("Offline", notice("error", `${capital(error.message)}. ${outdated}`));
  } else if (!banner.querySelector("form")) {
    report("Locked", signIn(hasToken()));
  }
}

function report(state, message) {
  status.textContent = state;
  status.classList.toggle("good", state === "Live");
  signOut.hidden = !hasToken();
  document.body.classList.toggle("locked", state === "Locked");
  // A screen reader announces each new notice, so the same one stays.
  if (banner.textContent !== (message?.textContent ?? "")) {
    fill(banner, message);
  }
}

function signIn(refused) {
  const submit = (event) => {
    event.preventDefault();
    setToken(new FormData(event.target).get("token").trim());
    fill(banner);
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
