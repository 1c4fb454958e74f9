// The first step of reading a screenshot: a frame around the board, and the grid in it.

import { element } from "../../../report/html/dom.js";
import { ARROWS } from "../cursor.js";
import { GridFinder, MOST_LINES } from "./grid.js";
import { clamp } from "./numbers.js";

/** @typedef {import("./pixels.js").Frame} Frame @typedef {{x: number, y: number}} Point In the picture's pixels. */

const SIZE_FIELDS = /** @type {const} */ (["rows", "columns"]);
/** In pixels on the screen. A drag that makes a smaller frame was a slip. */
const SMALLEST_FRAME = 16;

export class Framing {
  /** @type {import("./grid.js").Grid | undefined} It is replaced, never changed. */
  grid;
  canvas = /** @type {HTMLCanvasElement} */ (document.getElementById("shot-picture"));
  #pixels;
  #onChange;
  /** @type {GridFinder | undefined} For the frame as the user left it. */
  #finder;
  /** A size that the user typed outlasts the moving of a corner. */
  #isSizeTyped = false;

  /** @param {ImageData} pixels @param {() => void} onChange */
  constructor(pixels, onChange) {
    const { width, height } = pixels;
    this.#pixels = pixels;
    this.#onChange = onChange;
    Object.assign(this.canvas, { width, height }).getContext("2d")?.putImageData(pixels, 0, 0);
    element("shot").style.setProperty("--aspect", String(width / height));
    element("shot-stage").onpointerdown = (event) => event.isPrimary && event.button === 0 && this.#drag(event);
    element("shot-frame").onkeydown = (event) => this.#nudge(event);
    element("shot-whole").onclick = () => {
      this.#isSizeTyped = false;
      this.#settle({ left: 0, top: 0, right: width, bottom: height }, true);
      element("shot-frame").querySelector("button")?.focus();
    };
    for (const field of SIZE_FIELDS) {
      const input = Object.assign(element(`shot-${field}`), { max: String(MOST_LINES), value: "" });
      input.oninput = () => {
        if (!this.grid || !this.#finder || !input.validity.valid) return;
        this.#isSizeTyped = true;
        this.#show(this.#finder.fit({ ...this.grid, [field]: Number(input.value) }));
      };
    }
    this.#draw(undefined);
  }

  /** Whether both numbers can be used. If not, the browser says why. */
  checkSize() {
    return SIZE_FIELDS.every((field) => element(`shot-${field}`).reportValidity());
  }

  /** The picture's pixels to one on the screen. */
  get #scale() {
    return this.canvas.width / this.canvas.getBoundingClientRect().width;
  }

  /** Draws a new frame, or moves a corner of the old one. @param {PointerEvent} press */
  #drag(press) {
    const [stage, { grid }, corner] = [element("shot-stage"), this, cornerOf(press)];
    const sheet = this.canvas.getBoundingClientRect();
    const start = { x: (press.clientX - sheet.left) * this.#scale, y: (press.clientY - sheet.top) * this.#scale };
    const way = (/** @type {PointerEvent} */ event) =>
      ({ x: (event.clientX - press.clientX) * this.#scale, y: (event.clientY - press.clientY) * this.#scale });
    const frameAt = (/** @type {PointerEvent} */ event) => (grid && corner
      ? this.#moved(grid.frame, corner, way(event))
      : this.#moved({ left: start.x, top: start.y, right: start.x, bottom: start.y }, ["right", "bottom"], way(event)));
    stage.setPointerCapture(press.pointerId);
    stage.onpointermove = (event) => event.isPrimary && this.#draw(frameAt(event), !corner);
    stage.onpointerup = stage.onpointercancel = (event) => {
      if (!event.isPrimary) return;
      stage.onpointermove = stage.onpointerup = stage.onpointercancel = null;
      const frame = frameAt(event);
      if (event.type === "pointercancel" || this.#isTiny(frame)) return this.#draw(grid?.frame);
      this.#isSizeTyped &&= corner !== undefined;
      // A short move of a corner corrects the fit, so it must not snap back.
      const isFine = grid && corner && Math.hypot(way(event).x, way(event).y) < (frame.right - frame.left) / grid.columns / 3;
      this.#settle(frame, !isFine);
    };
  }

  /** @param {KeyboardEvent} event */
  #nudge(event) {
    const [arrow, corner] = [ARROWS[event.key], cornerOf(event)];
    if (!arrow || !corner || !this.grid) return;
    event.preventDefault();
    const step = this.#scale * (event.shiftKey ? 10 : 1);
    const frame = this.#moved(this.grid.frame, corner, { x: arrow.x * step, y: -arrow.y * step });
    if (this.#isTiny(frame)) return;
    this.#show({ ...this.grid, frame });
    // Guessing is too slow for a key that repeats.
    element("shot-frame").onkeyup = () => {
      element("shot-frame").onkeyup = null;
      if (this.grid) this.#settle(this.grid.frame, false);
    };
  }

  /** @param {Frame} frame @param {(keyof Frame)[]} corner @param {Point} by @returns {Frame} */
  #moved(frame, [across, down], by) {
    const moved = { ...frame, [across]: frame[across] + by.x, [down]: frame[down] + by.y };
    const { left, top, right, bottom } = moved;
    const xs = [left, right].map((x) => clamp(x, 0, this.canvas.width)), ys = [top, bottom].map((y) => clamp(y, 0, this.canvas.height));
    return { left: Math.min(...xs), top: Math.min(...ys), right: Math.max(...xs), bottom: Math.max(...ys) };
  }

  /** @param {Frame} frame */
  #isTiny({ left, top, right, bottom }) {
    return Math.min(right - left, bottom - top) < SMALLEST_FRAME * this.#scale;
  }

  /** @param {Frame} frame @param {boolean} snaps Whether the frame may move a little, to sit on the cells. */
  #settle(frame, snaps) {
    this.#finder = new GridFinder(this.#pixels, frame);
    const size = this.#isSizeTyped && this.grid ? this.grid : this.#finder.guess();
    this.#show(snaps ? this.#finder.fit(size) : { ...size, frame });
  }

  /** @param {import("./grid.js").Grid} grid */
  #show(grid) {
    this.grid = grid;
    for (const field of SIZE_FIELDS) {
      const input = element(`shot-${field}`);
      if (Number(input.value) !== grid[field]) input.value = String(grid[field]);
      element("shot").style.setProperty(`--${field}`, input.value);
    }
    this.#draw(grid.frame);
    this.#onChange();
  }

  /** @param {Frame | undefined} frame */
  #draw(frame, isNew = false) {
    const box = element("shot-frame");
    box.hidden = !frame;
    box.classList.toggle("dragged", isNew);
    for (const field of SIZE_FIELDS) element(`shot-${field}`).disabled = !this.grid;
    if (!frame) return;
    const { width, height } = this.canvas;
    const insets = [frame.top / height, 1 - frame.right / width, 1 - frame.bottom / height, frame.left / width];
    box.style.inset = insets.map((share) => `${100 * share}%`).join(" ");
  }
}

/** The two sides that meet at the handle which the event is for. @param {Event} event */
function cornerOf({ target }) {
  return /** @type {(keyof Frame)[] | undefined} */ (target instanceof HTMLElement ? target.dataset.corner?.split(" ") : undefined);
}
