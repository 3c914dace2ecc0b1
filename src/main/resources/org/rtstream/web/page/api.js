// Talks to the daemon, with the token that the reader has given in this tab.

const TOKEN = "rtstream-token";
const READ_TIMEOUT_MS = 120_000;

/** A refusal by the daemon. The status is 0 if it did not answer. */
export class Refusal extends Error {
  constructor(status, message, body = {}) {
    super(message);
    this.status = status;
    this.body = body;
  }
}

export const hasToken = () => sessionStorage.getItem(TOKEN) !== null;

export const setToken = (token) => sessionStorage.setItem(TOKEN, token);

export const forgetToken = () => sessionStorage.removeItem(TOKEN);

export async function request(path, options = { signal: AbortSignal.timeout(READ_TIMEOUT_MS) }) {
  // This header keeps the browser from asking for a password in a box of its own.
  const headers = { "X-Requested-With": "page", ...options.headers };
  if (hasToken()) {
    headers.Authorization = `Bearer ${sessionStorage.getItem(TOKEN)}`;
  }
  const response = await fetch(path, { ...options, headers }).catch(() => {
    throw new Refusal(0, "the daemon does not answer");
  });
  if (!response.ok) {
    const body = await response.json().catch(() => ({}));
    throw new Refusal(response.status, body.error ?? `status ${response.status}`, body);
  }
  return response;
}

export const read = async (path) => (await request(path)).json();
