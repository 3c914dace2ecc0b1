// The charts, drawn by uPlot. Colours are named after the variables in page.css.

import { dateAxis, logAxis } from "./axes.js";
import { fill, h } from "./dom.js";
import { amount, fullDate, tick, withInterval } from "./format.js";
import { QUANTILES, bandOn, integers, valueOn } from "./tracks.js";

const FONT = "12px system-ui, sans-serif";
const DASH = [6, 4];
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
 * bands), "outline" (the median and the 95% bounds as lines) or "points" (what was observed). It
 * may be dashed, may bridge gaps of so many days, and may have a remark for a day.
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
  const floor = (value) => (log && value != null ? Math.max(value, range[0] / 2) : value);
  for (const layer of layers) {
    const start = series.length;
    for (const column of layer.kind === "points" ? ["observed"] : QUANTILES) {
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
      bands.push({ series: [start + 3, start + 1], fill: colour(layer.colour, 0.24) });
    }
  }
  const readout = h("div", { class: "readout", hidden: true });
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
  const keys = layers.map(keyOf);
  return figure(title, small, options, data, !small && [keys, spec.keys], readout);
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
  const keys = curves.map((curve, i) => key("outline", colourOf(i), curve.label));
  return figure(chart, false, options, uPlot.join(curves.map(({ x, y }) => [x, y])), keys);
}

/** An entry of a legend. */
export function key(kind, name, label) {
  return h(
    "span",
    { class: "key" },
    h("i", { class: kind, style: { color: `var(--${name})` } }),
    label,
  );
}

const keyOf = (layer) => key(layer.ring ? "ring" : layer.kind, layer.colour, layer.label);

function figure(title, small, options, data, keys, readout) {
  const plot = h("rt-plot", { role: "img", "aria-label": title }, readout);
  return h(
    "figure",
    { class: small && "small" },
    h("figcaption", {}, h("h3", {}, title), keys && h("div", { class: "keys" }, keys)),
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
      { ...axis, size: 54, space: 34, values, ...left },
    ],
  };
}

function style(layer, column, length) {
  const stroke = colour(layer.colour);
  if (layer.kind === "points") {
    const size = layer.ring ? 8 : length > 500 ? 2 : length > 150 ? 3 : 4;
    const look = layer.ring ? { width: 1.5, fill: "transparent" } : { width: 0, fill: stroke };
    return { stroke, paths: () => null, points: { show: true, size, stroke, ...look } };
  }
  const line = { stroke, width: 0, points: { show: false } };
  if (column === "q50") {
    return { ...line, width: 1.75, dash: layer.dashed ? scaled(DASH) : [] };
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
  const day = plot.data[0][plot.cursor.idx];
  const lines = layers.flatMap((layer) => {
    const points = layer.kind === "points";
    const value = valueOn(layer.track, points ? "observed" : "q50", day);
    if (value == null) {
      return [];
    }
    const text = points ? format(value) : withInterval(bandOn(layer.track, day), format);
    const said = layer.ring ? layer.remark(day) : [text, layer.remark?.(day)];
    return h("div", {}, keyOf(layer), h("b", {}, said));
  });
  readout.hidden = lines.length === 0;
  if (lines.length > 0) {
    fill(readout, h("strong", {}, fullDate(day)), lines);
    const cursor = plot.over.offsetLeft + plot.cursor.left;
    const fits = cursor + 14 + readout.offsetWidth < plot.width;
    readout.style.left = `${Math.max(0, fits ? cursor + 14 : cursor - 14 - readout.offsetWidth)}px`;
  }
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

function colour(name, opacity = 1) {
  const hex = getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();
  return (
    hex +
    Math.round(255 * opacity)
      .toString(16)
      .padStart(2, "0")
  );
}
