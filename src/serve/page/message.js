// The card that says what happened.

import { element, make } from "../../report/html/dom.js";

/** @typedef {"plain" | "good" | "bad" | "unsure"} Tone */

/** @param {string} text */
export const capitalised = (text) => text.charAt(0).toUpperCase() + text.slice(1);

/** The library's messages are clauses. @param {string} text */
export const sentence = (text) => capitalised(text) + (/[.?!]$/.test(text) ? "" : ".");

/** @param {number} count @param {string} noun */
export const counted = (count, noun) => `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;

/** @param {Tone} tone @param {string} heading @param {...(string | Node | null | undefined)} details */
export function say(tone, heading, ...details) {
  const paragraphs = details.flatMap((detail) => (detail ? [make("p", {}, typeof detail === "string" ? sentence(detail) : detail)] : []));
  element("message").dataset.tone = tone;
  element("message").replaceChildren(make("strong", {}, capitalised(heading)), ...paragraphs);
}

/** @param {string} heading @param {unknown} error */
export function sayError(heading, error) {
  say("bad", heading, error instanceof Error ? error.message : String(error));
}
