// The charts, drawn by uPlot. Colours are named after the variables in page.css.

import { dateAxis, logAxis } from "./axes.js";
import { colour, fill, h } from "./dom.js";
import { saveButtons } from "./files.js";
import { amount, fullDate, isoDate, tick, withInterval } from "./format.js";
import { QUANTILES, bandOn, integers, valueOn } from "./tracks.js";

const FONT = "12px system-ui, sans-serif";
export const DASH = [6, 4];
const CURVE_COLOURS = ["estimate", "smoother", "forecast", "flag", "muted"];

/** Holds a plot for as long as it is in the document, at whatever size the style sheet gives. */
class Plot extends HTMLElement {
  connectedCallback() {
    this.observer = new ResizeObserver(() => {
      const size = { width: this.clientWidth, height: this.clientHeight };
      if (this.plot) {
        this.plot.setSize(size);
      } else if (size.width > 0) {
        this.plot = new uPlot({ ...this.options, ...size }, this.data, this);
      }
    });
    this.observer.observe(this);
  }

  /** The arrow keys move the cursor from value to value, and with Shift by four weeks. */
  step(event) {
    const { plot } = this;
    const last = plot.data[0].length - 1;
    const sign = { ArrowLeft: -1, ArrowRight: 1, Home: 1, End: -1 }[event.key];
    if (sign) {
      event.preventDefault();
      const next = (plot.cursor.idx ?? last + 1) + sign * (event.shiftKey ? 28 : 1);
      const start = { Home: 0, End: last }[event.key] ?? Math.max(0, Math.min(last, next));
      const index = nearestWithData(
        plot,
        start,
        integers(0, last).map((i) => sign * i),
      );
      index === undefined ||
        plot.setCursor({ left: plot.valToPos(plot.data[0][index], "x"), top: 1 });
    }
  }

  disconnectedCallback() {
    this.observer.disconnect();
    this.plot?.destroy();
    this.plot = null;
  }
}
customElements.define("rt-plot", Plot);

/**
 * A chart over days.
 *
 * A layer has a label, a colour, a track and a kind: "band" (the median, and the 50% and 95%
 * bands), "core" (without the 95% band), "outline" (the median and the 95% bounds as lines), or
 * "points" or "line" (what was observed). It may have a dash, may bridge gaps of so many days, and may have a remark for a day.
 *
 * `level` is a line across the chart, `shade` a labelled stretch of days, and `marks` are days
 * with a colour and a direction. `onZoom` is given the days that the reader drags over.
 */
export function timeChart(spec) {
  const { title, layers, from, to, range, log, format = amount, small, onZoom } = spec;
  const x = integers(from, to);
  const data = [x];
  const series = [{}];
  const bands = [];
  for (const layer of layers) {
    // A log scale has no place for zero. A ring stays in sight, on the edge.
    const low = layer.ring ? range[0] : log ? range[0] / (isObserved(layer) ? 1 : 2) : -Infinity;
    const high = layer.ring ? range[1] : Infinity;
    const floor = (value) => (value == null ? null : Math.max(low, Math.min(high, value)));
    const start = series.length;
    for (const column of columnsOf(layer)) {
      data.push(
        bridged(
          x.map((day) => floor(valueOn(layer.track, column, day))),
          layer.bridge,
        ),
      );
      series.push(style(layer, column, x.length));
    }
    if (layer.kind === "band") {
      bands.push({ series: [start + 4, start], fill: colour(layer.colour, 0.14) });
    }
    if (layer.kind === "band" || layer.kind === "core") {
      bands.push({
        series: [start + 3, start + 1],
        fill: colour(layer.colour, layer.kind === "core" ? 0.13 : 0.24),
      });
    }
  }
  const readout = h("div", { class: "readout", hidden: true, "aria-live": "polite" });
  const options = {
    ...frame(dateAxis, log ? logAxis : {}),
    series,
    bands,
    scales: {
      x: { time: false, range: [from - 0.5, to + 0.5] },
      y: { range: () => range, distr: log ? 3 : 1 },
    },
    cursor: { y: false, points: { show: false }, drag: { x: Boolean(onZoom), setScale: false } },
    hooks: {
      drawClear: [(plot) => drawShade(plot, spec.shade)],
      draw: [(plot) => drawMarks(plot, spec)],
      setCursor: [(plot) => showDay(plot, readout, layers, format)],
      setSelect: [(plot) => zoom(plot, onZoom)],
    },
  };
  const rows = () => [
    [
      "date",
      ...layers.flatMap((layer) =>
        columnsOf(layer).map((column) =>
          isObserved(layer) ? layer.label : `${layer.label} ${column}`,
        ),
      ),
    ],
    ...x
      .map((day) => [
        isoDate(day),
        ...layers.flatMap((layer) =>
          columnsOf(layer).map((column) => valueOn(layer.track, column, day)),
        ),
      ])
      .filter((cells) => cells.slice(1).some((cell) => cell != null)),
  ];
  const keys = [...layers.map(lookOf), ...(spec.keys ?? [])];
  return figure({ title, small, options, data, keys, rows, readout });
}

/** Lines over any one axis, such as each start's cost against the step. */
export function curveChart(curves) {
  const [{ chart, axisX, axisY }] = curves;
  const colourOf = (i) => CURVE_COLOURS[i % CURVE_COLOURS.length];
  const lines = curves.map((_, i) => ({
    stroke: colour(colourOf(i)),
    width: 1.5,
    points: { show: false },
  }));
  const options = {
    ...frame({ label: axisX, labelFont: FONT, size: 30 }, { label: axisY, labelFont: FONT }),
    series: [{}, ...lines],
    scales: { x: { time: false } },
    cursor: { show: false },
  };
  const keys = curves.map(({ label }, i) => ({ kind: "outline", colour: colourOf(i), label }));
  const data = uPlot.join(curves.map(({ x, y }) => [x, y]));
  const rows = () => [[axisX, ...curves.map(({ label }) => label)], ...d3.transpose(data)];
  return figure({ title: chart, options, data, keys, rows });
}

const isObserved = (layer) => layer.kind === "points" || layer.kind === "line";

const columnsOf = (layer) => (isObserved(layer) ? ["observed"] : QUANTILES);

const lookOf = (layer) => ({ ...layer, kind: layer.ring ? "ring" : layer.kind });

/** An entry of a legend. */
function key({ kind, colour: name, label, dash }) {
  const line =
    dash?.length > 0 &&
    kind !== "band" &&
    h("i", {
      class: "dash",
      style: { color: `var(--${name})`, "--on": `${dash[0]}px`, "--off": `${dash[0] + dash[1]}px` },
    });
  return h(
    "span",
    { class: "key" },
    line || h("i", { class: kind, style: { color: `var(--${name})` } }),
    h("bdi", {}, label),
  );
}

function figure({ title, small, options, data, keys, rows, readout }) {
  const moves = readout && {
    id: `plot-${title}`,
    tabindex: 0,
    onkeydown: (event) => plot.step(event),
    onblur: () => plot.plot?.setCursor({ left: -10, top: -10 }),
  };
  const plot = h("rt-plot", { role: "group", "aria-label": title, ...moves }, readout);
  const picture = () => {
    const { width, height, ctx } = plot.plot;
    return {
      width,
      height,
      keys,
      paint: (context) => context.drawImage(ctx.canvas, 0, 0, width, height),
    };
  };
  return h(
    "figure",
    { class: small && "small" },
    h(
      "figcaption",
      {},
      h("h3", {}, title),
      !small && h("div", { class: "keys" }, keys.map(key)),
      saveButtons(title, rows, picture),
    ),
    Object.assign(plot, { options, data }),
  );
}

function frame(bottom, left) {
  const axis = {
    font: FONT,
    stroke: colour("muted"),
    grid: { stroke: colour("grid"), width: 1 },
    ticks: { show: false },
  };
  const values = (plot, splits) => splits.map((value) => tick(value));
  return {
    legend: { show: false },
    padding: [8, 18, 0, 0],
    axes: [
      { ...axis, size: 42, lineGap: 1.25, ...bottom },
      { ...axis, size: 54, space: 26, values, ...left },
    ],
  };
}

function style(layer, column, length) {
  const stroke = colour(layer.colour);
  if (layer.kind === "points") {
    const size = layer.ring ? 8 : (layer.size ?? (length > 500 ? 2 : length > 150 ? 3 : 4));
    const look = layer.ring ? { width: 1.5, fill: "transparent" } : { width: 0, fill: stroke };
    return { stroke, paths: () => null, points: { show: true, size, stroke, ...look } };
  }
  const line = { stroke, width: 0, points: { show: false } };
  if (column === "q50" || layer.kind === "line") {
    const area = layer.kind === "line" &&
      layer.colour === "ink" && { fill: colour("estimate", 0.1) };
    return { ...line, ...area, width: 1.75, dash: scaled(layer.dash ?? []) };
  }
  const bound = layer.kind === "outline" && (column === "q025" || column === "q975");
  return bound ? { ...line, width: 1, dash: scaled([2, 3]) } : line;
}

/** uPlot breaks a line at null, and draws it on through undefined. */
function bridged(values, longest = 0) {
  let previous = -Infinity;
  values.forEach((value, i) => {
    if (value != null) {
      if (i - previous - 1 <= longest) {
        values.fill(undefined, previous + 1, i);
      }
      previous = i;
    }
  });
  return values;
}

function drawShade(plot, shade) {
  if (shade) {
    const { ctx, bbox } = plot;
    const edge = (day) => plot.valToPos(day, "x", true);
    const left = Math.max(bbox.left, edge(shade.from - 0.5));
    const right = Math.min(bbox.left + bbox.width, edge(shade.to + 0.5));
    ctx.save();
    ctx.fillStyle = colour("uncertain");
    ctx.fillRect(left, bbox.top, Math.max(0, right - left), bbox.height);
    ctx.restore();
  }
}

function drawMarks(plot, { level, marks = [], from, to }) {
  const { ctx, bbox } = plot;
  const [unit] = scaled([1]);
  ctx.save();
  if (level != null) {
    ctx.fillStyle = colour("ink", 0.75);
    ctx.fillRect(bbox.left, Math.round(plot.valToPos(level, "y", true)), bbox.width, unit);
  }
  for (const mark of marks.filter(({ day }) => day >= from && day <= to)) {
    const x = plot.valToPos(mark.day, "x", true);
    const [tip, base] = (mark.up ? [10, 1] : [1, 10]).map((y) => bbox.top + bbox.height - y * unit);
    ctx.fillStyle = colour(mark.colour);
    ctx.fill(new Path2D(`M${x} ${tip}L${x - 5 * unit} ${base}h${10 * unit}z`));
  }
  ctx.restore();
}

function showDay(plot, readout, layers, format) {
  const day = plot.data[0][nearestWithData(plot, plot.cursor.idx, [0, -1, 1, -2, 2, -3, 3])];
  const lines = layers.flatMap((layer) => {
    const points = isObserved(layer);
    const value = valueOn(layer.track, points ? "observed" : "q50", day);
    if (value == null) {
      return [];
    }
    const text = points ? format(value) : withInterval(bandOn(layer.track, day), format);
    const said = layer.ring ? layer.remark(day) : [text, layer.remark?.(day)];
    return h("div", {}, key(lookOf(layer)), h("b", {}, said));
  });
  readout.hidden = lines.length === 0;
  if (lines.length > 0) {
    fill(readout, h("strong", {}, fullDate(day)), lines);
    const cursor = plot.over.offsetLeft + plot.cursor.left;
    const fits = cursor + 14 + readout.offsetWidth < plot.width;
    readout.style.left = `${Math.max(0, fits ? cursor + 14 : cursor - 14 - readout.offsetWidth)}px`;
  }
}

/** Weekly charts have a value only every seventh day. */
function nearestWithData(plot, index, offsets) {
  const hasData = (i) => plot.data.slice(1).some((line) => line[i] != null);
  return index == null ? undefined : offsets.map((offset) => index + offset).find(hasData);
}

function zoom(plot, onZoom) {
  const { left, width } = plot.select;
  const from = Math.ceil(plot.posToVal(left, "x"));
  const to = Math.floor(plot.posToVal(left + width, "x"));
  plot.setSelect({ width: 0, height: 0 }, false);
  if (to - from >= 3) {
    onZoom(from, to);
  }
}

const scaled = (lengths) => lengths.map((length) => length * devicePixelRatio);
