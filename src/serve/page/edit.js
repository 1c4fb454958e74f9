// Edit: painting the board by pointer and keyboard.

import { BOMB, EMPTY, HYPERCUBE, POWER, packCells } from "../../report/html/cells.js";
import { element, hasModifier } from "../../report/html/dom.js";
import { Tape } from "../../report/html/tape.js";
import { ask } from "./api.js";
import { brushCode, chooseByKey } from "./brushes.js";
import { ARROWS } from "./cursor.js";
import { say, sayError } from "./message.js";
import { edit, redoEdit, state, undoEdit } from "./store.js";

/** @typedef {import("../../report/html/cells.js").Site} Site */

export class EditMode {
  /** @type {{code: number, last?: Site} | undefined} The drag in progress. It is one step to undo. */
  #stroke;
  /** @type {{heading: string, notes: string[]} | undefined} What to say of the edit that is about to be made. */
  news;
  undo = undoEdit;
  redo = redoEdit;

  /** @param {import("./main.js").Parts} parts */
  constructor({ view, cursor, setup }) {
    this.view = view;
    this.cursor = cursor;
    this.gameWithGems = setup.games.find(({ rules }) => rules.specials === "bejeweled");
    element("undo-edit").onclick = undoEdit;
    element("redo-edit").onclick = redoEdit;
  }

  enter() {
    this.view.load(new Tape(state.draft));
    this.draw();
    element("undo-edit").disabled = state.past.length === 0;
    element("redo-edit").disabled = state.future.length === 0;
    this.#comment();
  }

  leave() {
    this.#stroke = undefined;
  }

  draw() {
    this.view.marks = this.cursor.marks;
    this.view.draw();
  }

  /** @param {PointerEvent} event */
  onPress(event) {
    this.#stroke = { code: event.button === 2 ? EMPTY : brushCode() };
    this.onDrag(event);
  }

  /** @param {PointerEvent} event */
  onDrag(event) {
    const [stroke, to] = [this.#stroke, this.view.camera.siteAt(event)];
    if (!stroke) return;
    const from = stroke.last ?? to;
    stroke.last = to;
    if (!from || !to) return;
    // A quick drag skips cells.
    const length = Math.max(Math.abs(to.x - from.x), Math.abs(to.y - from.y), 1);
    for (let step = 1; step <= length; step++) {
      const between = (/** @type {"x" | "y"} */ axis) => Math.round(from[axis] + ((to[axis] - from[axis]) * step) / length);
      this.#paint({ x: between("x"), y: between("y") }, stroke.code);
    }
    this.draw();
  }

  onRelease() {
    if (this.#stroke) this.#commit(this.#stroke.code);
  }

  /** Says whether the key was used. @param {KeyboardEvent} event */
  onKey(event) {
    if (hasModifier(event) && !event.getModifierState("AltGraph")) return false;
    const [{ cursor }, arrow] = [this, ARROWS[event.key]];
    const paintHere = (code = brushCode()) => {
      this.#paint(cursor.site, code);
      this.#commit(code);
    };
    if (arrow) {
      if (event.shiftKey) this.#paint(cursor.site, brushCode());
      cursor.move(arrow);
      if (event.shiftKey) paintHere();
    } else if (event.key === " " || event.key === "Enter") {
      paintHere();
    } else if (event.key === "Delete" || event.key === "Backspace") {
      if (event.key === "Backspace") cursor.type(-1);
      paintHere(EMPTY);
    } else if (chooseByKey(event)) {
      paintHere();
      cursor.type(1);
    } else {
      return false;
    }
    this.draw();
    return true;
  }

  /** @param {Site} site @param {number} code */
  #paint({ x, y }, code) {
    const { tape } = this.view;
    tape.cells[tape.index(x, y)] = code;
  }

  /** Keeps what has been painted with `code`. A special gem brings its game with it. @param {number} code */
  #commit(code) {
    const cells = packCells(this.view.tape.cells);
    const { specials } = state.draft;
    const isPlayed = code < HYPERCUBE || specials === "bejeweled" || (specials !== "none" && code >= POWER && code < BOMB);
    const needsGems = !isPlayed && cells !== state.draft.cells;
    const game = needsGems ? this.gameWithGems : undefined;
    if (game) this.news = { heading: `The game is now ${game.name}`, notes: ["No other game has every special gem"] };
    edit({ cells, ...game?.rules });
  }

  /** Says what the library makes of the draft. */
  async #comment() {
    const [{ draft }, { news }] = [state, this];
    const isCurrent = () => state.draft === draft && state.mode === "edit";
    this.news = undefined;
    try {
      const { unsettled } = await ask("check", { draft });
      if (!isCurrent()) return;
      if (news) say(unsettled ? "unsure" : "plain", news.heading, ...news.notes, unsettled ?? "Change it here, or go on to Solve or Play");
      else if (unsettled) say("unsure", "The board is not at rest", unsettled);
      else say("plain", "Paint your puzzle", "Pick a piece under the board, then click or drag. You can also paste or drop a file or a screenshot");
    } catch (error) {
      if (isCurrent()) sayError("This cannot be played", error, ...(news?.notes ?? []));
    }
  }
}
