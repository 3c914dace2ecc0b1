// Builds elements. Text only ever becomes a text node, so no name can turn into markup.

const ROWS_SHOWN = 6;

/** An element. Attributes that begin with "on" are listeners; empty children are left out. */
export function h(tag, attributes = {}, ...children) {
  return build(document.createElement(tag), attributes, children);
}

export function svg(tag, attributes = {}, ...children) {
  return build(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

function build(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) {
      element.addEventListener(name.slice(2), value);
    } else if (name === "style") {
      Object.entries(value).forEach(([key, part]) => element.style.setProperty(key, part));
    } else if (value !== false && value != null) {
      element.setAttribute(name, value === true ? "" : value);
    }
  }
  element.append(...present(children));
  return element;
}

/** Replaces an element's children, and hands the focus on to the new control of the same id. */
export function fill(element, ...children) {
  const focused = element.contains(document.activeElement) && document.activeElement.id;
  element.replaceChildren(...present(children));
  if (focused) {
    document.getElementById(focused)?.focus({ preventScroll: true });
  }
}

export function card(id, title, ...children) {
  return h("section", { class: "card", id }, h("h2", {}, title), children);
}

export function notice(kind, ...children) {
  return h("p", { class: `notice ${kind}`, role: kind === "error" ? "alert" : "status" }, children);
}

export function caption(...children) {
  return h("p", { class: "caption" }, children);
}

/** A plain table. A heading that begins with "#" is that of a column of numbers. */
export function table(headings, rows) {
  const align = (i) => ({ class: headings[i].startsWith("#") && "number" });
  const head = headings.map((text, i) => h("th", align(i), text.replace(/^#/, "")));
  const body = rows.map((cells) =>
    h(
      "tr",
      {},
      cells.map((cell, i) => h("td", align(i), cell)),
    ),
  );
  return h(
    "div",
    { class: "scroll" },
    h("table", {}, h("thead", {}, h("tr", {}, head)), h("tbody", {}, body)),
  );
}

/** A table of the latest rows, with the earlier ones folded away. */
export function newestFirst(id, headings, rows, { fold }) {
  const newest = [...rows].reverse();
  const earlier = newest.splice(ROWS_SHOWN);
  return [
    table(headings, newest),
    earlier.length > 0 && fold(id, `${earlier.length} earlier`, table(headings, earlier)),
  ];
}

/** A variable of page.css, for a canvas. */
export function colour(name, opacity = 1) {
  const hex = getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();
  return (
    hex +
    Math.round(255 * opacity)
      .toString(16)
      .padStart(2, "0")
  );
}

/** Buttons of which one is pressed. */
export function choice(id, label, options, chosen, choose) {
  const buttons = options.map((option, i) =>
    h(
      "button",
      {
        id: `${id}-${i}`,
        "aria-pressed": String(option === chosen),
        onclick: () => choose(option),
      },
      option,
    ),
  );
  return h("div", { class: "choice", role: "group", "aria-label": label }, buttons);
}

export function save(name, blob) {
  const href = URL.createObjectURL(blob);
  h("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

function present(children) {
  return children
    .flat(Infinity)
    .filter((child) => child != null && child !== false && child !== "");
}
