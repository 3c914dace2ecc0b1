// Shows the overview, one series or a comparison, as the address says. live.js and report.js each
// start it with a source of their own.

import { compareView } from "./compare.js";
import { fill, h, notice } from "./dom.js";
import { seriesName } from "./format.js";
import { overview } from "./overview.js";
import { regionView } from "./region.js";
import { addressAt, sameSeries } from "./series.js";

/**
 * A source has:
 * - `regions()` and `places()`, which promise the rows of the table and the geography;
 * - `series(key, show)`, which calls `show(row, sheet)` as the parts arrive, or `show()` if there
 *   is no such series;
 * - `results(key)`, which promises the part of a sheet that is quick to get;
 * - `glances(rows)`, which promises the rows' last weeks, unless the rows bring them along;
 * - `knownOn(key, when)`, if it can promise the estimates and forecasts of an earlier time;
 * - `noteAge(rows)`, if it wants to hear which rows the overview shows;
 * - `only`, the key of a series that is to be shown in place of the overview;
 * - `period`, the stretch of time to show first, and `recordFirst`, to open with the track record;
 * - the elements `tools`, `banner`, `empty`, `downloads` and `seriesDownloads(row, sheet)`;
 * - `fail(error)`, for a failure that no caller hears of.
 *
 * Returns a function that shows the source's present data.
 */
export function start(source) {
  const main = h("main", { tabindex: -1 });
  const situation = overview(source);
  let comparison;
  const brand = h("a", { class: "brand", href: "#" }, "rtstream");
  document.body.append(h("header", {}, h("div", {}, brand, source.tools)), source.banner, main);
  let visit;

  /** By address, so that going back returns to the same line of the table. */
  const scrolled = new Map();

  function display(element) {
    if (main.firstChild !== element) {
      fill(main, element);
      scrollTo(0, element === situation.element ? (scrolled.get(visit.address) ?? 0) : 0);
      // The link that led here is gone, and the keyboard goes on from the new view.
      if (visit.followed) {
        main.focus({ preventScroll: true });
      }
    }
  }

  async function refresh() {
    const mine = visit;
    const places = await source.places();
    if (mine.key) {
      document.title = `${seriesName(places.locate(mine.key))} · rtstream`;
      await source.series(mine.key, (row, sheet) => {
        if (visit === mine) {
          row && mine.view.show(places.locate(row), sheet, places);
          display(row ? mine.view.element : missing(mine.key));
        }
      });
      return;
    }
    const rows = (await source.regions()).map(places.locate);
    if (visit !== mine) {
      return;
    }
    if (rows.length === 0) {
      display(source.empty);
    } else if (mine.compared) {
      document.title = "Regions compared · rtstream";
      display(mine.view.element);
      await mine.view.show(rows, mine.compared);
    } else {
      const complete = situation.show(rows, places, mine.level);
      display(situation.element);
      await complete;
    }
  }

  function arrive() {
    const { key = source.only, compared, level } = addressAt(location.hash);
    const stays = compared && visit?.compared;
    scrolled.set(visit?.address, scrollY);
    comparison = stays ? comparison : compared && compareView(source);
    const view = key ? regionView(source, source.only && sameSeries(key, source.only)) : comparison;
    visit = { address: location.hash, followed: Boolean(visit), key, compared, level, view };
    if (!stays) {
      fill(main, h("p", { class: "caption" }, "Loading …"));
    }
  }

  function restart() {
    arrive();
    refresh().catch(source.fail);
  }

  addEventListener("hashchange", restart);
  // A canvas does not follow the style sheet by itself.
  matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => {
    if (!matchMedia("print").matches) {
      restart();
    }
  });
  arrive();
  return refresh;
}

function missing(key) {
  return h(
    "div",
    { id: "missing" },
    h("nav", { class: "trail" }, h("a", { href: "#" }, "← All regions")),
    notice("warning", "There is no data for “", h("bdi", {}, seriesName(key)), "”."),
  );
}
