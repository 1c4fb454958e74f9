// The card that says what happened.

import { element, make } from "../../report/html/dom.js";

/** @typedef {"plain" | "good" | "bad" | "unsure"} Tone */

/** @param {number} count @param {string} noun */
export const counted = (count, noun) => `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;

/** A first word that looks like a file's name stays as it is. @param {string} text */
const capitalised = (text) => text.replace(/^[a-z](?=[a-z]*:? )/, (letter) => letter.toUpperCase());

/** The library's messages are clauses with `code` in them. Further lines quote a file. @param {string} message */
export function paragraph(message) {
  const [clause, ...quoted] = message.split("\n");
  const sentence = capitalised(clause) + (/[.?!]$/.test(clause) ? "" : ".");
  const parts = sentence.split(/`([^`]+)`/).map((part, index) => (index % 2 ? make("code", {}, part) : part));
  return make("p", {}, ...parts, ...(quoted.length ? [make("samp", {}, quoted.join("\n"))] : []));
}

/** @param {Tone} tone @param {string} heading @param {...(string | Node | null | undefined)} details */
export function say(tone, heading, ...details) {
  const nodes = details.flatMap((detail) => (typeof detail === "string" ? paragraph(detail) : detail ?? []));
  element("message").dataset.tone = tone;
  element("message").replaceChildren(make("strong", {}, capitalised(heading)), ...nodes);
}

/** @param {string} heading @param {unknown} error @param {...string} notes */
export function sayError(heading, error, ...notes) {
  say("bad", heading, error instanceof Error ? error.message : String(error), ...notes);
}
