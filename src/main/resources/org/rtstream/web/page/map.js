// Regions coloured by their trend.

import { colour, fill, h, svg } from "./dom.js";
import { saveButtons } from "./files.js";
import { capital, interval, ratio } from "./format.js";
import { outlines } from "./outlines.js";
import { TRENDS, trendBadge, trendClass, trendOf } from "./series.js";

const TITLE = "Trend by region";
const DIRECTIONS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

const LETTER_WIDTH = 5.5;

/** Borders would hide so many regions. */
const CROWDED = 400;

/** The map is laid out only when its regions change, as that is slow for thousands. */
export function mapView() {
  const drawing = svg("svg", {
    role: "group",
    "aria-label": `${TITLE}. Arrow keys move between regions.`,
    onkeydown: move,
  });
  const readout = h("div", { class: "readout", hidden: true });
  const keys = TRENDS.map((trend) => ({
    label: capital(trend.name),
    colour: `fill-${trendClass(trend)}`,
  }));
  const element = h(
    "figure",
    { id: "map", class: "card" },
    h("figcaption", {}, h("h3", {}, TITLE), saveButtons(TITLE, rows, picture)),
    h("div", { class: "canvas" }, drawing, readout),
    h(
      "div",
      { class: "keys" },
      TRENDS.map((trend) =>
        h(
          "span",
          { class: `key ${trendClass(trend)}` },
          h("i", { class: "swatch" }),
          capital(trend.name),
        ),
      ),
    ),
  );
  let areas = [];
  let laidOut = {};

  function layOut(places, ids) {
    const { width, height, laid } = outlines(ids.map(places.shape));
    laidOut = { places, ids: String(ids), width, height };
    areas = laid.map(({ path, centre }, i) => {
      const area = { id: ids[i], name: places.name(ids[i]), path, centre };
      const [enter, leave] = [() => point(area), () => (readout.hidden = true)];
      area.link = svg(
        "a",
        {
          tabindex: i === 0 ? 0 : -1,
          onpointerenter: enter,
          onfocus: enter,
          onpointerleave: leave,
          onblur: leave,
        },
        svg("path", { d: path }),
      );
      return area;
    });
    // Names are written on the map only if all have room.
    laidOut.named = laid.every(({ size }, i) => size > LETTER_WIDTH * areas[i].name.length)
      ? areas
      : [];
    drawing.setAttribute("viewBox", `0 0 ${width} ${height}`);
    drawing.classList.toggle("crowded", ids.length > CROWDED);
    fill(
      drawing,
      areas.map((area) => area.link),
      laidOut.named.map(({ name, centre: [x, y] }) =>
        svg("text", { x, y, "aria-hidden": "true" }, name),
      ),
      svg("path", { class: "pointed" }),
    );
  }

  function point({ name, row, path, centre }) {
    drawing.lastChild.setAttribute("d", path);
    fill(
      readout,
      h("strong", {}, name),
      h("div", {}, row ? trendBadge(row) : "No data"),
      row?.q50 != null && h("div", {}, `R ${ratio(row.q50)} (${interval(row, ratio)})`),
    );
    readout.hidden = false;
    const scale = drawing.clientWidth / laidOut.width;
    const room = drawing.clientWidth - readout.offsetWidth;
    readout.style.left = `${Math.max(0, Math.min(room, centre[0] * scale - readout.offsetWidth / 2))}px`;
    readout.style.top = `${centre[1] * scale + 18}px`;
  }

  /** The map is one stop for the Tab key. An arrow goes to the nearest region in its direction. */
  function move(event) {
    const [direction, from] = [
      DIRECTIONS[event.key],
      areas.find(({ link }) => link === event.target),
    ];
    if (direction && from) {
      event.preventDefault();
      const cost = ({ centre }) => {
        const [dx, dy] = centre.map((value, axis) => value - from.centre[axis]);
        const ahead = dx * direction[0] + dy * direction[1];
        return ahead > 0 ? (dx * dx + dy * dy) / ahead : undefined;
      };
      const next = areas[d3.minIndex(areas, cost)];
      if (next) {
        from.link.setAttribute("tabindex", -1);
        next.link.setAttribute("tabindex", 0);
        next.link.focus();
      }
    }
  }

  function rows() {
    const columns = ["date", "trend", "q50", "q025", "q975"];
    return [
      ["region", "name", ...columns],
      ...areas.map(({ id, name, row }) => [id, name, ...columns.map((c) => row?.[c])]),
    ];
  }

  function picture() {
    const paint = (context) => {
      Object.assign(context, {
        strokeStyle: colour("border"),
        lineWidth: areas.length > CROWDED ? 0.1 : 0.5,
      });
      const fills = new Map(TRENDS.map((trend, i) => [trend, colour(keys[i].colour)]));
      for (const { path, row } of areas) {
        context.fillStyle = fills.get(trendOf(row ?? {}));
        context.fill(new Path2D(path), "evenodd");
        context.stroke(new Path2D(path));
      }
      Object.assign(context, {
        textAlign: "center",
        textBaseline: "alphabetic",
        lineWidth: 3,
        lineJoin: "round",
        strokeStyle: colour("card"),
        fillStyle: colour("ink"),
      });
      for (const { name, centre } of laidOut.named) {
        context.strokeText(name, ...centre);
        context.fillText(name, ...centre);
      }
    };
    return { width: laidOut.width, height: laidOut.height, keys, paint };
  }

  return {
    element,

    /** `rowOf` gives a region's row, if any; `addressOf` where a row leads; `isFound` whether the table has it. */
    show(places, ids, { rowOf, addressOf, isFound }) {
      element.hidden = ids.length === 0;
      if (ids.length > 0 && (laidOut.places !== places || laidOut.ids !== String(ids))) {
        layOut(places, ids);
      }
      for (const area of areas) {
        const row = (area.row = rowOf(area.id));
        const trend = trendOf(row ?? {});
        area.link.setAttribute("class", trendClass(trend) + (isFound(row) ? "" : " dimmed"));
        area.link.setAttribute("aria-label", `${area.name}: ${row ? trend.name : "no data"}`);
        row ? area.link.setAttribute("href", addressOf(row)) : area.link.removeAttribute("href");
      }
    },
  };
}
