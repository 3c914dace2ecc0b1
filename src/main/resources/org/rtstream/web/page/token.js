// The field in which the reader gives a token.

import { h } from "./dom.js";

export function tokenField() {
  return h(
    "label",
    {},
    "Token",
    h("input", {
      name: "token",
      type: "password",
      required: true,
      pattern: "\\s*[!-~]+\\s*",
      autocomplete: "current-password",
    }),
    h("small", {}, "From whoever runs this daemon. It is kept until you close this tab."),
  );
}
