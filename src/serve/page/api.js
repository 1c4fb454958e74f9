// Requests to the server, which holds all the rules.

/**
 * @typedef {import("../../report/html/swaps.js").Swap} Swap
 * @typedef {{draft: import("./store.js").Draft, swaps?: Swap[]}} Question The board after these swaps.
 */

/** Throws an error whose message is fit to show. @param {string} name @param {object} body @param {AbortSignal} [signal] */
async function post(name, body, signal) {
  const request = { method: "POST", body: body instanceof Blob ? body : JSON.stringify(body), signal };
  const response = await fetch(`/api/${name}`, request).catch(() => {
    throw new Error("crushsat does not answer: start `crushsat serve` again");
  });
  if (!response.ok) throw new Error(await response.text());
  return response;
}

/** @param {string} name @param {object} body @returns {Promise<any>} */
export const ask = async (name, body) => (await post(name, body)).json();

/**
 * Passes on each line of a long answer as it comes. Aborting closes the connection, and that stops the work.
 * @param {string} name @param {Question} question @param {AbortSignal} signal @param {(line: any) => void} onLine
 */
export async function follow(name, question, signal, onLine) {
  const { body } = await post(name, question, signal);
  const reader = /** @type {ReadableStream} */ (body).pipeThrough(new TextDecoderStream()).getReader();
  for (let rest = ""; ; ) {
    const { value } = await reader.read().catch(() => ({ value: undefined }));
    if (value === undefined || signal.aborted) throw new Error("crushsat ended before it had answered");
    const lines = (rest + value).split("\n");
    rest = lines.pop() ?? "";
    for (const line of lines.map((text) => JSON.parse(text))) {
      if (line.error) throw new Error(line.error);
      onLine(line.known);
      if (line.isFinal) return;
    }
  }
}
