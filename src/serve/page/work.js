// The one long question in hand, with its clock and its Stop button.

import { bindActions, element } from "../../report/html/dom.js";
import { follow } from "./api.js";

/** @type {AbortController | undefined} */
let inHand;

export const stopWork = () => inHand?.abort();

addEventListener("pagehide", stopWork);
bindActions([{ button: "stop", keys: ["escape"], act: stopWork }], () => inHand !== undefined);

/**
 * Asks in place of any earlier question, and says whether the answer came to its end without being stopped.
 * @param {string} name @param {import("./api.js").Question} question @param {(known: any) => void} onKnown
 */
export async function work(name, question, onKnown) {
  stopWork();
  const own = (inHand = new AbortController());
  const started = performance.now();
  const showTime = () => (element("elapsed").textContent = `Working… ${Math.floor((performance.now() - started) / 1000)} s`);
  const clock = setInterval(showTime, 200);
  showTime();
  element("working").hidden = false;
  try {
    await follow(name, question, own.signal, onKnown);
    return true;
  } catch (error) {
    if (own.signal.aborted) return false;
    throw error;
  } finally {
    clearInterval(clock);
    if (inHand === own) {
      if (document.activeElement === element("stop")) element("board").focus();
      element("working").hidden = true;
      inHand = undefined;
    }
  }
}
