// The cell that the keyboard acts on. The pointer moves it too.

import { describeCell } from "../../report/html/cells.js";
import { element } from "../../report/html/dom.js";

/** @typedef {import("../../report/html/cells.js").Site} Site */

/** @type {Record<string, Site | undefined>} */
export const ARROWS = {
  ArrowLeft: { x: -1, y: 0 }, ArrowRight: { x: 1, y: 0 }, ArrowUp: { x: 0, y: 1 }, ArrowDown: { x: 0, y: -1 },
};

export class Cursor {
  /** It starts at the top left, as reading does. */
  #site = { x: 0, y: Infinity };
  #isShown = false;

  /** @param {import("../../report/html/view.js").View} view @param {() => void} onChange */
  constructor(view, onChange) {
    this.view = view;
    const { canvas, camera } = view;
    /** @param {boolean} isShown @param {Site} [site] */
    const show = (isShown, site = this.site) => {
      const isSame = isShown === this.#isShown && site.x === this.site.x && site.y === this.site.y;
      [this.#isShown, this.#site] = [isShown, site];
      if (!isSame) onChange();
    };
    canvas.addEventListener("pointerdown", (event) => show(false, camera.siteAt(event)));
    canvas.addEventListener("pointermove", (event) => {
      const site = camera.siteAt(event);
      show(site !== undefined && event.pointerType === "mouse", site);
    });
    canvas.addEventListener("pointerleave", () => show(false));
    canvas.addEventListener("focus", () => canvas.matches(":focus-visible") && show(true));
    canvas.addEventListener("blur", () => show(false));
    canvas.addEventListener("keydown", () => show(true));
  }

  /** @returns {Site} */
  get site() {
    const { width, height } = this.view.tape;
    return { x: Math.max(0, Math.min(this.#site.x, width - 1)), y: Math.max(0, Math.min(this.#site.y, height - 1)) };
  }

  /** @returns {import("../../report/html/overlays.js").Mark[]} */
  get marks() {
    return this.#isShown ? [{ cells: [[this.site.x, this.site.y]], ink: "#9db8ff", isDashed: true }] : [];
  }

  /** Moves as far as the edge, and tells a screen reader what is there. @param {Site} by */
  move(by) {
    const { tape, camera } = this.view;
    this.#site = { x: this.site.x + by.x, y: this.site.y + by.y };
    const { x, y } = this.site;
    camera.reveal(x, y);
    const [row, column] = tape.position(x, y);
    element("spoken").textContent = `Row ${row}, column ${column}: ${describeCell(tape.cells[tape.index(x, y)], tape.colours)}`;
  }

  /** Moves on or back as through text, from the end of one row to the start of the next. @param {1 | -1} way */
  type(way) {
    const { width, height } = this.view.tape;
    const [x, y] = [this.site.x + way, this.site.y - way];
    const wraps = (x < 0 || x >= width) && y >= 0 && y < height;
    this.move(wraps ? { x: -way * width, y: -way } : { x: way, y: 0 });
  }
}
