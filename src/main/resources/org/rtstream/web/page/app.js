// Shows the table or one series, as the address says. live.js and report.js each start it with a
// source of their own.

import { fill, h, notice } from "./dom.js";
import { seriesName } from "./format.js";
import { overview } from "./overview.js";
import { regionView } from "./region.js";
import { sameSeries, seriesAt } from "./series.js";

/**
 * A source has:
 * - `regions()`, which promises the rows of the table;
 * - `series(key, show)`, which calls `show(row, sheet)` as the parts arrive, or `show()` if there
 *   is no such series;
 * - `settings(key)`, which promises the settings of a series, a line each;
 * - `only`, the key of a series that is to be shown in place of the table;
 * - `period`, the stretch of time to show first;
 * - the elements `tools`, `banner`, `empty`, `downloads` and `seriesDownloads(row, sheet)`;
 * - `fail(error)`, for a failure that no caller hears of.
 *
 * Returns a function that shows the source's present data.
 */
export function start(source) {
  const main = h("main");
  const table = overview(source);
  const brand = h("a", { class: "brand", href: "#" }, "rtstream");
  document.body.append(h("header", {}, h("div", {}, brand, source.tools)), source.banner, main);
  let visit;
  let tableScroll = 0;

  function display(element) {
    if (main.firstChild !== element) {
      fill(main, element);
      scrollTo(0, element === table.element ? tableScroll : 0);
    }
  }

  async function refresh() {
    const mine = visit;
    if (mine.key) {
      await source.series(mine.key, (row, sheet) => {
        if (visit === mine) {
          row && mine.view.show(row, sheet);
          display(row ? mine.view.element : missing(mine.key));
        }
      });
      return;
    }
    const rows = await source.regions();
    if (visit === mine) {
      const complete = table.show(rows);
      display(rows.length > 0 ? table.element : source.empty);
      await complete;
    }
  }

  function arrive() {
    const key = seriesAt(location.hash) ?? source.only;
    if (main.firstChild === table.element) {
      tableScroll = scrollY;
    }
    visit = { key, view: key && regionView(source, source.only && sameSeries(key, source.only)) };
    document.title = key ? `${seriesName(key)} · rtstream` : "rtstream";
    fill(main, h("p", { class: "caption" }, "Loading …"));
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
    h("a", { class: "back", href: "#" }, "← All regions"),
    notice("warning", "There is no data for “", h("bdi", {}, seriesName(key)), "”."),
  );
}
