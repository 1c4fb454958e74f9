// The board that is read from a grid on a picture, and what the user's corrections teach it.

import { CANDY, EMPTY, ROCK, WALL } from "../../../report/html/cells.js";
import { cellFrame } from "./grid.js";
import { AKIN, groupsOf, guessBackground } from "./groups.js";
import { distance, lookOf } from "./looks.js";
import { cheapest, mean, range, sum } from "./numbers.js";
import { choosePaints, misfit } from "./paints.js";

/**
 * @typedef {object} Verdict What one cell is taken for.
 * @property {number} code As in `cells.js`. A colour's index is among the paints.
 * @property {number} model The cell that it takes after, which may be itself.
 * @property {"told" | "alike" | "odd"} basis The user said so, it is like others, or nothing speaks for it.
 */

/** Cells nearer than this differ only by noise. */
const SAME = 0.25;
/** Few pieces of one kind are further apart than this. */
const FAR = 0.45;

export class Reading {
  /** @type {Verdict[][]} The last is in force, and the others are there to undo. */
  #history;
  #distances;

  /**
   * @param {import("./pixels.js").Pixels} pixels @param {import("./grid.js").Grid} grid
   * @param {import("./paints.js").Colour[]} paints
   */
  constructor(pixels, grid, paints) {
    this.grid = grid;
    this.paints = paints;
    this.looks = range(grid.rows * grid.columns).map((cell) => lookOf(pixels, cellFrame(grid, cell)));
    this.#distances = this.looks.map(() => new Float32Array(this.looks.length));
    this.looks.forEach((look, cell) => {
      for (const other of range(cell)) this.#distances[cell][other] = this.#distances[other][cell] = distance(look, this.looks[other]);
    });
    const groups = groupsOf(this.#distances);
    const { empty, walls } = guessBackground(groups, this.looks, grid.columns);
    const coloured = groups.filter((group) => group.length > 1 && !walls.includes(group) && !empty.includes(group)).slice(0, paints.length);
    const chosen = choosePaints(coloured.map((group) => this.rgbOf(group)), paints);
    /** @type {Verdict[]} */
    const verdicts = [];
    for (const group of groups) {
      // What looks like nothing else matches nothing, as a rock does.
      const other = empty.includes(group) ? EMPTY : walls.includes(group) ? WALL : ROCK;
      const code = coloured.includes(group) ? CANDY + chosen[coloured.indexOf(group)] : other;
      const model = this.mostTypical(group);
      // A mere pair among large groups is more often a special piece than a colour.
      const isRare = code >= CANDY && group.length === 2 && coloured[0].length >= 8;
      const isOdd = isRare || code === ROCK || (code === WALL && group.length === 1);
      for (const cell of group) verdicts[cell] = { code, model, basis: isOdd ? "odd" : "alike" };
    }
    this.#history = [verdicts];
  }

  get verdicts() {
    return this.#history[this.#history.length - 1];
  }

  get canUndo() {
    return this.#history.length > 1;
  }

  undo() {
    if (this.canUndo) this.#history.pop();
  }

  /** @param {number} code */
  cellsOf(code) {
    return this.#cellsWhere((verdict) => verdict.code === code);
  }

  /** @param {number[]} cells */
  rgbOf(cells) {
    return range(3).map((channel) => mean(cells.map((cell) => this.looks[cell].rgb[channel])));
  }

  /** @param {number[]} cells */
  mostTypical(cells) {
    return cheapest(cells, (cell) => sum(cells.map((other) => this.#distances[cell][other])));
  }

  /** The cells that are odd, far from their model, or nearly as like something else. */
  get unsure() {
    const models = [...new Set(this.verdicts.map(({ model }) => model))];
    return this.#cellsWhere(({ code, model, basis }, cell) => {
      const near = this.#distances[cell];
      const hasRival = models.some((other) => this.verdicts[other].code !== code && near[other] < 1.5 * near[model]);
      return basis === "odd" || (basis === "alike" && (hasRival || near[model] > (code === EMPTY ? AKIN : FAR)));
    });
  }

  /** The paint that is not in use and suits these cells best, if any is left. @param {number[]} cells */
  newColourFor(cells) {
    const free = range(this.paints.length).filter((paint) => this.cellsOf(CANDY + paint).length === 0);
    return free.length ? CANDY + cheapest(free, (paint) => misfit(this.rgbOf(cells), this.paints[paint])) : undefined;
  }

  /** Every cell that was taken for `old` is `code`. @param {number} old @param {number} code */
  rename(old, code) {
    this.#history.push(this.verdicts.map((verdict) =>
      (verdict.code === old ? { ...verdict, code, basis: verdict.basis === "odd" ? "alike" : verdict.basis } : verdict)));
  }

  /**
   * This cell is `code`. So are those that were taken for the same, and are more like it than like their model.
   * @param {number} taught @param {number} code
   */
  correct(taught, code) {
    const { verdicts } = this;
    const [old, near] = [verdicts[taught], this.#distances[taught]];
    const fellows = this.#cellsWhere(({ model }, cell) => model === old.model && cell !== taught);
    // The group may hold two kinds, and its model may be of either. The rest take after whichever cell suits them best.
    const told = fellows.find((cell) => verdicts[cell].basis === "told");
    const rest = told ?? cheapest(fellows, (model) => sum(fellows.map((cell) => Math.min(near[cell], this.#distances[model][cell]))));
    const isOneKind = told === undefined && near[rest] < SAME;
    this.#history.push(verdicts.map((verdict, cell) => {
      if (cell === taught) return { code, model: taught, basis: "told" };
      if (verdict.code !== old.code || verdict.basis === "told") return verdict;
      const isFellow = verdict.model === old.model;
      const model = isFellow ? rest : verdict.model;
      const reach = verdict.basis === "odd" ? AKIN : this.#distances[cell][model];
      const follows = near[cell] < reach || (isFellow && isOneKind);
      return follows ? { code, model: taught, basis: "alike" } : { ...verdict, model };
    }));
  }

  /** @param {(verdict: Verdict, cell: number) => boolean} test */
  #cellsWhere(test) {
    return range(this.verdicts.length).filter((cell) => test(this.verdicts[cell], cell));
  }
}
