// How the forecasts of past weeks turned out.

import { valueRange } from "./axes.js";
import { timeChart } from "./chart.js";
import { caption, card, choice, h, notice, table } from "./dom.js";
import { amount, plural, ratio } from "./format.js";
import { lastDay } from "./tracks.js";
import { heading, noun, perPeriod } from "./words.js";

const TITLE = "Track record of the forecasts";

export function recordCard({ record, recordPending, recordProblem }, view) {
  if (!record?.length) {
    const text = recordPending
      ? "Replaying past weeks …"
      : record && "It takes about five weeks of counts to score a forecast.";
    return (
      (text || recordProblem) &&
      card("record", TITLE, recordProblem ? notice("error", recordProblem) : caption(text))
    );
  }
  const { log, chosen, choose } = view;
  const scored =
    record.find(({ signal }) => heading(signal) === chosen.scored) ??
    d3.least(record, ({ signal }) => Number(signal !== view.leading));
  const ahead = ({ horizon }) => plural(horizon, "week");
  const track = scored.horizons.find((one) => ahead(one) === chosen.horizon) ?? scored.horizons[0];
  const layers = [
    { track, label: "Forecast", kind: "band", colour: "forecast", bridge: 6 },
    { track, label: "Then reported", kind: "points", colour: "ink", size: 5 },
  ];
  const [from, to] = [track.first - 3, lastDay(track) + 3];
  return card(
    "record",
    TITLE,
    h("p", { class: "verdict" }, verdict(scored)),
    h(
      "div",
      { class: "toolbar" },
      record.length > 1 &&
        choice(
          "scored",
          "Signal",
          record.map(({ signal }) => heading(signal)),
          heading(scored.signal),
          (name) => choose({ scored: name }),
        ),
      choice("horizon", "How far ahead", scored.horizons.map(ahead), ahead(track), (horizon) =>
        choose({ horizon }),
      ),
    ),
    timeChart({
      title: `${perPeriod(scored.signal, scored.summed, "week")}, as forecast ${ahead(track)} ahead`,
      layers,
      from,
      to,
      log,
      range: valueRange(layers, from, to, { log, core: "observed", headroom: 1.25 }),
    }),
    table(
      [
        "Ahead",
        "#Forecasts",
        "#Error",
        "#Error ÷ baseline",
        "#In the 50% band",
        "#In the 95% band",
      ],
      scored.horizons.map((one) => [
        ahead(one),
        amount(one.forecasts),
        ratio(one.wis),
        ratio(one.relative_wis),
        share(one.cover50),
        share(one.cover95),
      ]),
    ),
    caption(
      "Each week's forecast is made again with today's settings, from the counts that had been ",
      "published by then; where the feed does not say when that was, from the revised ones. The error is the ",
      "weighted interval score on a log scale. The baseline assumes that nothing changes.",
    ),
  );
}

const share = (fraction) => `${Math.round(100 * fraction)}%`;

function verdict({ signal, forecasts, relative_wis: relative, cover95 }) {
  const gain = Math.round(100 * Math.abs(1 - relative));
  const error =
    gain === 0 ? "the same as" : `${amount(gain)}% ${relative < 1 ? "smaller" : "larger"} than`;
  const compared =
    relative == null ? "" : `the error was ${error} that of assuming no change, and `;
  return `Over ${plural(forecasts, "forecast")} of ${noun(signal)}, ${compared}the 95% band held ${share(cover95)} of the outcomes.`;
}
