// Sends a file that is dropped on the page or chosen, and says what became of it.

import { request, setToken } from "./api.js";
import { caption, fill, h, notice, table } from "./dom.js";
import { amount, capital, plural } from "./format.js";
import { tokenField } from "./token.js";

const REJECTIONS_SHOWN = 20;

/** Takes dropped files from now on. Returns a function that lets the reader choose one. */
export function acceptFiles() {
  const dialog = h("dialog", { id: "upload", "aria-label": "Add data" });
  const picker = h("input", {
    id: "file",
    type: "file",
    hidden: true,
    onchange() {
      sendEach([...picker.files]);
      picker.value = "";
    },
  });
  picker.multiple = true;
  document.body.append(dialog, picker);

  async function sendEach(files) {
    const parts = files.map((file) => h("section", {}, h("h2", {}, file.name), h("div")));
    const close = h("button", { id: "close-upload", onclick: () => dialog.close() }, "Close");
    fill(dialog, parts, h("div", { class: "actions" }, close));
    dialog.open || dialog.showModal();
    for (const [i, file] of files.entries()) {
      await send(file, parts[i].lastChild, {});
    }
  }

  const carriesFiles = (event) => event.dataTransfer.types.includes("Files");
  const highlight = (on) => document.body.classList.toggle("dropping", on);
  addEventListener("dragover", (event) => {
    if (carriesFiles(event)) {
      event.preventDefault();
      highlight(true);
    }
  });
  addEventListener("dragleave", (event) => event.relatedTarget || highlight(false));
  addEventListener("drop", (event) => {
    highlight(false);
    if (event.dataTransfer.files.length > 0) {
      event.preventDefault();
      sendEach([...event.dataTransfer.files]);
    }
  });
  return () => picker.click();
}

async function send(file, place, answers) {
  fill(place, caption("Sending …"));
  try {
    const response = await request(`api/v1/observations?${parameters(answers)}`, {
      method: "POST",
      headers: { "Content-Type": "application/octet-stream" },
      body: file,
    });
    const receipt = await response.json();
    fill(place, verdict(receipt), particulars(receipt));
  } catch (refusal) {
    fill(
      place,
      notice("error", capital(refusal.message)),
      particulars(refusal.body ?? {}),
      retryForm(refusal, answers, (more) => send(file, place, { ...answers, ...more })),
    );
    place.querySelector("input")?.focus();
  }
}

/** The other options come as NAME=VALUE, one a line. */
function parameters({ region, disease, options = "" }) {
  const others = options
    .split("\n")
    .filter((line) => line.trim())
    .map((line) => {
      const [name, ...value] = line.trim().split("=");
      return [name.replace(/^--/, "").replaceAll("-", "_"), value.join("=")];
    });
  const named = Object.entries({ region, disease }).filter(([, value]) => value?.trim());
  return new URLSearchParams([...named, ...others]);
}

function verdict({ accepted, rejected }) {
  const stored = `${plural(accepted, "row")} stored`;
  return rejected === 0
    ? notice("success", `${stored}. The estimates follow by themselves.`)
    : notice("warning", `${stored}, and ${amount(rejected)} rejected.`);
}

function particulars({ how = [], warnings = [], rejections = [], rejected }) {
  const shown = rejections.slice(0, REJECTIONS_SHOWN).map(({ line, reason }) => [line, reason]);
  return [
    warnings.map((warning) => notice("warning", capital(warning))),
    shown.length > 0 && table(["#Line", "Why it was rejected"], shown),
    rejected > shown.length && caption(`And ${amount(rejected - shown.length)} more.`),
    how.length > 0 && [
      h("h3", {}, "How it was read"),
      h(
        "ul",
        {},
        how.map((line) => h("li", {}, line)),
      ),
    ],
  ];
}

function retryForm({ status }, answers, retry) {
  const field = (name, label, hint) =>
    h("label", {}, label, h("input", { name, value: answers[name] }), h("small", {}, hint));
  const submit = (event) => {
    event.preventDefault();
    const { token, ...more } = Object.fromEntries(new FormData(event.target));
    token && setToken(token.trim());
    retry(more);
  };
  return h(
    "form",
    { onsubmit: submit },
    (status === 401 || status === 403) && tokenField(),
    status === 400 && [
      field("region", "Region", "Names the region of a file that has none, or picks one of many."),
      field("disease", "Disease", "Optional."),
      h(
        "label",
        {},
        "Other options",
        h("textarea", { name: "options", rows: 2 }, answers.options),
        h("small", {}, "One a line, such as column=cases=positives or date-order=dmy."),
      ),
    ],
    h("button", { class: "primary" }, "Send again"),
  );
}
