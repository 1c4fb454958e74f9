// A list of swaps, each a button.

import { make } from "./dom.js";

/**
 * @typedef {{from: number[], to: number[]}} Swap Its cells are `[row, column]`.
 * @typedef {Swap & {points: number}} Move
 */

/** @param {Swap} swap */
export const describeSwap = ({ from, to }) => `[${from.join(", ")}] ↔\uFE0E [${to.join(", ")}]`;

/** @param {import("./tape.js").Tape} tape @returns {Move[]} */
export function movesOn(tape) {
  return tape.swapSteps.map((at, index) => {
    const [from, to] = (tape.steps[at].swap ?? []).map(([x, y]) => tape.position(x, y));
    return { from, to, points: tape.scoreAt(tape.stepsAfter(index + 1)) - tape.scoreAt(at) };
  });
}

/** @param {HTMLElement} list @param {Move[]} moves @param {(index: number) => void} [choose] */
export function listMoves(list, moves, choose) {
  list.replaceChildren();
  moves.forEach((move, index) => {
    const label = [`${index + 1}. ${describeSwap(move)}`, make("b", {}, `+${move.points}`)];
    list.append(make("li", {}, make("button", { disabled: !choose, onclick: () => choose?.(index) }, ...label)));
  });
}

/** @param {HTMLElement} list @param {number} index */
export function markCurrentMove(list, index) {
  const [before, item] = [list.querySelector("[aria-current]"), list.children[index]];
  if (item === before) return;
  before?.removeAttribute("aria-current");
  if (!(item instanceof HTMLElement)) return;
  item.setAttribute("aria-current", "true");
  // Only the list scrolls: on a phone, `scrollIntoView` would take the board out of sight.
  list.scrollTop = item.offsetTop - (list.clientHeight - item.clientHeight) / 2;
}
