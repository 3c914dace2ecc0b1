// Sends a file that is dropped on the page or chosen, and says what became of it.

import { request, setToken } from "./api.js";
import { caption, fill, h, notice, table } from "./dom.js";
import { amount, capital, plural } from "./format.js";
import { tokenField } from "./token.js";

const REJECTIONS_SHOWN = 20;

/** How a program gives a token, which the reader need not know. */
const HEADER_HINT = /, as "Authorization.*/;

/**
 * Sends dropped files from now on. Returns a function that opens a form, in which the reader can
 * first say what a file does not.
 */
export function acceptFiles() {
  const dialog = h("dialog", { id: "upload", "aria-label": "Add data" });
  document.body.append(dialog);

  function show(...content) {
    const close = h("button", { id: "close-upload", onclick: () => dialog.close() }, "Close");
    fill(dialog, content, h("div", { class: "actions" }, close));
    if (!dialog.open) {
      dialog.showModal();
    }
  }

  function openForm() {
    const onchange = (event) => sendEach([...event.target.files]);
    const picker = h("input", { id: "file", type: "file", multiple: true, onchange });
    const hint = h("small", {}, "CSV, Excel or JSON. It is sent as soon as you choose or drop it.");
    show(
      h("h2", {}, "Add data"),
      h("form", { id: "before-sending" }, readingFields({}), h("label", {}, "File", picker, hint)),
    );
  }

  async function sendEach(files) {
    const form = dialog.open && dialog.querySelector("#before-sending");
    const answers = form ? Object.fromEntries(new FormData(form)) : {};
    const parts = files.map((file) => h("section", {}, h("h2", {}, file.name), h("div")));
    show(parts);
    for (const [i, file] of files.entries()) {
      await send(file, parts[i].lastChild, answers);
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
  return openForm;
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
      notice("error", capital(refusal.message.replace(HEADER_HINT, "."))),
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
    status === 400 && readingFields(answers),
    h("button", { class: "primary" }, "Send again"),
  );
}

function readingFields(answers) {
  const field = (label, control, hint) => h("label", {}, label, control, h("small", {}, hint));
  const input = (name) => h("input", { name, value: answers[name], placeholder: "optional" });
  return [
    field("Region", input("region"), "For a file that names none, which otherwise goes to “all”."),
    field("Disease", input("disease"), "A preset's name, such as influenza, brings its defaults."),
    field(
      "Other options",
      h("textarea", { name: "options", rows: 2, placeholder: "optional" }, answers.options),
      "One a line, such as column=cases=positives or date-order=dmy.",
    ),
  ];
}
