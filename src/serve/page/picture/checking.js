// The second step of reading a screenshot: the picture beside the board, where groups are named and cells corrected.

import { CANDY, EMPTY, HYPERCUBE, ROCK, WALL, describeCell } from "../../../report/html/cells.js";
import { element, hasModifier, make } from "../../../report/html/dom.js";
import { sprite } from "../../../report/html/sprites.js";
import { ARROWS } from "../cursor.js";
import { counted } from "../message.js";
import { cellFrame } from "./grid.js";
import { clamp, range } from "./numbers.js";

/** What is no colour, by its key. @type {Record<string, number>} */
const FIXED = { ".": EMPTY, "#": WALL, "*": ROCK, "@": HYPERCUBE };
const menu = /** @type {HTMLDialogElement} */ (document.getElementById("shot-menu"));

export class Checking {
  #picture;
  #onChange;
  /** Each cell has a window on the picture, and a button on the board. */
  #cells;

  /** @param {import("./reading.js").Reading} reading @param {HTMLCanvasElement} picture @param {() => void} onChange */
  constructor(reading, picture, onChange) {
    this.reading = reading;
    this.#picture = picture;
    this.#onChange = onChange;
    const { frame, rows, columns } = reading.grid;
    this.#cells = range(rows * columns).map((cell) => {
      const [seen, read] = [make("div", {}), make("button", { tabIndex: cell ? -1 : 0 })];
      for (const part of [seen, read]) {
        part.onclick = () => this.#askAboutCell(cell, part);
        this.#lightFrom(part, [cell]);
      }
      read.onkeydown = (event) => this.#onKey(event, cell);
      return { seen, read };
    });
    element("shot-seen").replaceChildren(this.#crop(frame, 1024), ...this.#cells.map(({ seen }) => seen));
    element("shot-read").replaceChildren(...this.#cells.map(({ read }) => read));
    element("shot-undo").onclick = () => this.undo();
    menu.onclick = (event) => event.target === menu && menu.close();
    this.#draw();
  }

  undo() {
    if (menu.open) return;
    this.reading.undo();
    this.#refresh();
  }

  /** Those on the board, colours first. */
  get #codes() {
    return [...new Set(this.reading.verdicts.map(({ code }) => code))].sort((a, b) => Number(isFixed(a)) - Number(isFixed(b)) || a - b);
  }

  #refresh() {
    const hadFocus = document.activeElement;
    this.#draw();
    // Keys go on to reach the dialog when the control that had them is gone.
    if (!hadFocus?.isConnected || hadFocus.matches(":disabled")) element("shot-groups").querySelector("button")?.focus();
    this.#onChange();
  }

  #draw() {
    const { reading } = this;
    const unsure = new Set(reading.unsure);
    const images = new Map(this.#codes.map((code) => [code, sprite(code, reading.paints, 128, true).toDataURL()]));
    this.#cells.forEach(({ seen, read }, cell) => {
      const { code } = reading.verdicts[cell];
      for (const part of [seen, read]) part.classList.toggle("unsure", unsure.has(cell));
      read.style.backgroundImage = `url(${images.get(code)})`;
      read.ariaLabel = `${this.#place(cell)}: ${describeCell(code, reading.paints)}${unsure.has(cell) ? ", unsure" : ""}`;
    });
    element("shot-groups").replaceChildren(...this.#codes.map((code) => {
      const cells = reading.cellsOf(code);
      const chip = this.#kindButton(code, `${isFixed(code) ? describeCell(code, []) : ""} ×${cells.length}`);
      chip.ariaLabel = `${describeCell(code, reading.paints)}, ${counted(cells.length, "cell")}`;
      const question = cells.length > 1 ? `These ${cells.length} cells are` : "This cell is";
      chip.onclick = () => this.#ask(question, cells, chip, (choice) => reading.rename(code, choice));
      this.#lightFrom(chip, cells);
      return chip;
    }));
    element("shot-undo").disabled = !reading.canUndo;
  }

  /** @param {number} cell */
  #place(cell) {
    const { columns } = this.reading.grid;
    return `Row ${Math.floor(cell / columns) + 1}, column ${(cell % columns) + 1}`;
  }

  /** Outlines these cells on both sides while the control is pointed at or has the keys. @param {HTMLElement} control @param {number[]} cells */
  #lightFrom(control, cells) {
    control.onpointerenter = () => this.#light(cells);
    control.onfocus = () => control.matches(":focus-visible") && this.#light(cells);
    control.onpointerleave = control.onblur = () => menu.open || this.#light([]);
  }

  /** @param {number[]} cells */
  #light(cells) {
    this.#cells.forEach(({ seen, read }, cell) => [seen, read].forEach((part) => part.classList.toggle("lit", cells.includes(cell))));
  }

  /** @param {import("./pixels.js").Frame} frame @param {number} side */
  #crop({ left, top, right, bottom }, side) {
    const canvas = make("canvas", { width: side, height: side });
    canvas.getContext("2d")?.drawImage(this.#picture, left, top, right - left, bottom - top, 0, 0, side, side);
    return canvas;
  }

  /** It shows how the kind looks in the picture, if it is there, and on the board. @param {number} code @param {string} caption */
  #kindButton(code, caption) {
    const { reading } = this;
    const cells = reading.cellsOf(code);
    const sample = cells.length ? [this.#crop(cellFrame(reading.grid, reading.mostTypical(cells)), 64)] : [];
    return make("button", { className: "kind" }, ...sample, sprite(code, reading.paints, 64, true), caption);
  }

  /** @param {number} cell @param {HTMLElement} anchor */
  #askAboutCell(cell, anchor) {
    this.#goTo(cell);
    this.#ask(`${this.#place(cell)} is`, [cell], anchor, (choice) => this.reading.correct(cell, choice));
  }

  /** @param {string} question @param {number[]} cells @param {HTMLElement} anchor @param {(code: number) => void} onAnswer */
  #ask(question, cells, anchor, onAnswer) {
    const { reading } = this;
    const fresh = reading.newColourFor(cells);
    const codes = [...this.#codes.filter((code) => !isFixed(code)), ...(fresh ? [fresh] : []), ...Object.values(FIXED)];
    element("shot-question").textContent = `${question}:`;
    element("shot-choices").replaceChildren(...codes.map((code) => {
      const isCurrent = code === reading.verdicts[cells[0]].code;
      return Object.assign(this.#kindButton(code, code === fresh ? "a new colour" : describeCell(code, reading.paints)), {
        value: code, ariaCurrent: String(isCurrent), autofocus: isCurrent,
        onclick: () => {
          menu.close();
          onAnswer(code);
          this.#refresh();
        },
      });
    }));
    menu.onclose = () => document.activeElement?.matches(":focus-visible") || this.#light([]);
    menu.showModal();
    this.#light(cells);
    const { left, top, bottom } = anchor.getBoundingClientRect();
    const { offsetWidth, offsetHeight } = menu;
    menu.style.left = `${clamp(left, 8, innerWidth - offsetWidth - 8)}px`;
    menu.style.top = `${Math.max(8, bottom + offsetHeight + 12 < innerHeight ? bottom + 4 : top - offsetHeight - 4)}px`;
  }

  /** The board is one stop for Tab. @param {number} cell */
  #goTo(cell) {
    this.#cells.forEach(({ read }, other) => (read.tabIndex = other === cell ? 0 : -1));
    this.#cells[cell].read.focus();
  }

  /** @param {KeyboardEvent} event @param {number} cell */
  #onKey(event, cell) {
    if (hasModifier(event) && !event.getModifierState("AltGraph")) return;
    const { grid: { rows, columns }, paints } = this.reading;
    const [arrow, paint] = [ARROWS[event.key], paints.findIndex(({ name }) => name === event.key.toLowerCase())];
    if (arrow) {
      this.#goTo(clamp(Math.floor(cell / columns) - arrow.y, 0, rows - 1) * columns + clamp((cell % columns) + arrow.x, 0, columns - 1));
    } else if (paint >= 0 || event.key in FIXED) {
      this.reading.correct(cell, FIXED[event.key] ?? CANDY + paint);
      this.#refresh();
    } else {
      return;
    }
    event.preventDefault();
  }
}

/** @param {number} code */
const isFixed = (code) => Object.values(FIXED).includes(code);
