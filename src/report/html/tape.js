// The recording, and the board at any step of it. Steps are edits that the engine made; no rule is here.
"use strict";

/**
 * A cell is at `x` from the left and `y` from the bottom, both from 0.
 * @typedef {object} Step
 * @property {[x: number, y: number][]} [swap] The two cells exchanged.
 * @property {[x: number, y: number, code: number][]} [gone] The cells deleted.
 * @property {[x: number, y: number, cells: number, distance: number][]} [falls] Stacks that fell, lowest first.
 * @property {number} score The score afterwards.
 *
 * @typedef {object} Recording
 * @property {string} title
 * @property {string} verdict
 * @property {string} rules
 * @property {number} width
 * @property {number} height
 * @property {?number} playable
 * @property {{name: string, rgb: number[]}[]} colours
 * @property {string} cells Column by column, bottom first; "A" is code 0.
 * @property {Step[]} steps
 */

const EMPTY = 0, WALL = 1, ROCK = 2, FIRST_COLOUR = 3;

class Tape {
  /** @param {Recording} recording */
  constructor(recording) {
    this.width = recording.width;
    this.height = recording.height;
    this.steps = recording.steps;
    this.cells = new Uint8Array(recording.cells.length);
    for (let i = 0; i < this.cells.length; i++) this.cells[i] = recording.cells.charCodeAt(i) - 65;
    /** The number of steps done. */
    this.done = 0;
  }

  /** @param {number} x @param {number} y */
  index(x, y) {
    return x * this.height + y;
  }

  /** @returns {Step | undefined} */
  get next() {
    return this.steps[this.done];
  }

  /** The score once `done` steps are done. @param {number} done */
  scoreAt(done) {
    return this.steps[done - 1]?.score ?? 0;
  }

  /** @param {number} done */
  seek(done) {
    const target = Math.max(0, Math.min(done, this.steps.length));
    while (this.done < target) this.#redo(this.steps[this.done++]);
    while (this.done > target) this.#undo(this.steps[--this.done]);
  }

  /** @param {Step} step */
  #redo({ swap, gone = [], falls = [] }) {
    if (swap) this.#exchange(swap);
    for (const [x, y] of gone) this.cells[this.index(x, y)] = EMPTY;
    for (const [x, y, cells, distance] of falls) this.#move(this.index(x, y), cells, -distance);
  }

  /** @param {Step} step */
  #undo({ swap, gone = [], falls = [] }) {
    for (const [x, y, cells, distance] of [...falls].reverse()) {
      this.#move(this.index(x, y - distance), cells, distance);
    }
    for (const [x, y, code] of gone) this.cells[this.index(x, y)] = code;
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
