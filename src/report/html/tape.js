// A board at any step of a recording. Steps are edits that the engine made; no rule is here.

import { EMPTY, unpackCells } from "./cells.js";

/**
 * @typedef {object} Step Its parts happen in this order.
 * @property {[x: number, y: number][]} [swap] The two cells exchanged.
 * @property {[x: number, y: number][]} [blasts] The centres of the blasts that delete the cells.
 * @property {[x: number, y: number, code: number][]} [gone] The cells deleted.
 * @property {[x: number, y: number, before: number, after: number][]} [changed] New gems, and bombs counting down.
 * @property {[x: number, y: number, cells: number, distance: number][]} [falls] Stacks that fell, lowest first.
 * @property {number} score The score afterwards.
 *
 * @typedef {import("./cells.js").Picture & {steps?: Step[]}} Recording
 */

export class Tape {
  /** @param {Recording} recording */
  constructor({ width, height, playable, colours, cells, steps = [] }) {
    this.width = width;
    this.height = height;
    this.playable = playable ?? height;
    this.colours = colours;
    this.cells = unpackCells(cells);
    this.steps = steps;
    /** The step at which each swap is made. */
    this.swapSteps = steps.flatMap((step, index) => (step.swap ? [index] : []));
    /** The number of steps done. */
    this.done = 0;
  }

  /** @param {number} x @param {number} y */
  index(x, y) {
    return x * this.height + y;
  }

  /** A cell as users name it. @param {number} x @param {number} y @returns {[row: number, column: number]} */
  position(x, y) {
    return [this.height - y, x + 1];
  }

  /** @returns {Step | undefined} */
  get next() {
    return this.steps[this.done];
  }

  /** The score once `done` steps are done. @param {number} done */
  scoreAt(done) {
    return this.steps[done - 1]?.score ?? 0;
  }

  /** The number of steps done once this many swaps have settled. @param {number} swaps */
  stepsAfter(swaps) {
    return this.swapSteps[swaps] ?? this.steps.length;
  }

  /** @param {number} done */
  seek(done) {
    const target = Math.max(0, Math.min(done, this.steps.length));
    while (this.done < target) this.#redo(this.steps[this.done++]);
    while (this.done > target) this.#undo(this.steps[--this.done]);
  }

  /** @param {Step} step */
  #redo({ swap, gone = [], changed = [], falls = [] }) {
    if (swap) this.#exchange(swap);
    for (const [x, y] of gone) this.cells[this.index(x, y)] = EMPTY;
    for (const [x, y, , after] of changed) this.cells[this.index(x, y)] = after;
    for (const [x, y, cells, distance] of falls) this.#move(this.index(x, y), cells, -distance);
  }

  /** @param {Step} step */
  #undo({ swap, gone = [], changed = [], falls = [] }) {
    for (const [x, y, cells, distance] of [...falls].reverse()) {
      this.#move(this.index(x, y - distance), cells, distance);
    }
    for (const [x, y, before] of [...changed, ...gone]) this.cells[this.index(x, y)] = before;
    if (swap) this.#exchange(swap);
  }

  /** @param {[number, number][]} pair */
  #exchange(pair) {
    const [a, b] = pair.map(([x, y]) => this.index(x, y));
    [this.cells[a], this.cells[b]] = [this.cells[b], this.cells[a]];
  }

  /** @param {number} start @param {number} length @param {number} shift */
  #move(start, length, shift) {
    const moved = this.cells.slice(start, start + length);
    this.cells.fill(EMPTY, start, start + length);
    this.cells.set(moved, start + shift);
  }
}
