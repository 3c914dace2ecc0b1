// Saves what is shown: numbers as CSV, and a chart or a map as a picture.

import { colour, h, save } from "./dom.js";

const FONT = "system-ui, sans-serif";
const MARGIN = 16;
const LINE = 22;

/** A picture has at least so many pixels for each of the page's, to stay sharp on a slide. */
const SHARPNESS = 2;

export function saveCsv(name, rows) {
  const lines = rows.map((cells) => `${cells.map(csvCell).join(",")}\n`);
  save(`${name}.csv`, new Blob(lines, { type: "text/csv" }));
}

/**
 * The buttons that save a figure. `rows()` gives its numbers. `picture()` gives its `width` and
 * `height`, its `keys` with a label and a colour each, and `paint(context)`. What the figure
 * is of comes from the nearest `data-subject` around it, or else from the page's title.
 */
export function saveButtons(title, rows, picture) {
  const subject = () =>
    buttons.closest("[data-subject]")?.dataset.subject ??
    document.title.replace(/( · )?rtstream$/, "");
  const name = () => `${subject()} ${title}`.trim();
  const button = (label, what, onclick) =>
    h(
      "button",
      { id: `save-${label}-${title}`, "aria-label": `Save “${title}” as ${what}`, onclick },
      label,
    );
  const buttons = h(
    "span",
    { class: "save" },
    button("PNG", "a picture", () => savePicture(name(), title, subject(), picture())),
    button("CSV", "CSV", () => saveCsv(name(), rows())),
  );
  return buttons;
}

function savePicture(name, title, subject, { width, height, keys, paint }) {
  const canvas = h("canvas");
  const context = canvas.getContext("2d");
  context.font = `12px ${FONT}`;
  let [x, y] = [0, 2 * LINE];
  const placed = keys.map((key) => {
    const length = 34 + context.measureText(key.label).width;
    [x, y] = x > 0 && x + length > width ? [length, y + LINE] : [x + length, y];
    return { ...key, x: x - length, y };
  });
  const scale = Math.max(SHARPNESS, devicePixelRatio);
  canvas.width = scale * (width + 2 * MARGIN);
  canvas.height = scale * (y + LINE + height + 2 * MARGIN);
  context.fillStyle = colour("card");
  context.fillRect(0, 0, canvas.width, canvas.height);
  context.setTransform(scale, 0, 0, scale, scale * MARGIN, scale * MARGIN);
  context.textBaseline = "top";
  const write = (text, font, left, top) => {
    Object.assign(context, { font: `${font} ${FONT}`, fillStyle: colour("ink") });
    context.fillText(text, left, top, width - left);
  };
  write(title, "600 15px", 0, 0);
  write(subject, "12px", 0, LINE);
  for (const key of placed) {
    context.fillStyle = colour(key.colour);
    context.fillRect(key.x, key.y + 1, 14, 10);
    context.strokeStyle = colour("line");
    context.strokeRect(key.x, key.y + 1, 14, 10);
    write(key.label, "12px", key.x + 19, key.y);
  }
  context.translate(0, y + LINE);
  paint(context);
  canvas.toBlob((blob) => save(`${name}.png`, blob));
}

/** As in the command's own files, text that a spreadsheet would run gets an apostrophe. */
function csvCell(value) {
  if (typeof value !== "string") {
    return value ?? "";
  }
  const text = /^[=+@-]/.test(value) ? `'${value}` : value;
  return /[",;\x00-\x1f]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}
