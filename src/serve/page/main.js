// Starts the page, switches between its three modes, and sends each the input that is meant for it.

import { boardCanvas, element } from "../../report/html/dom.js";
import { View } from "../../report/html/view.js";
import { Viewer } from "../../report/html/viewer.js";
import { ask } from "./api.js";
import { Cursor } from "./cursor.js";
import { EditMode } from "./edit.js";
import { Files } from "./files.js";
import { sayError } from "./message.js";
import { PlayMode } from "./play.js";
import { bindSettings } from "./settings.js";
import { SolveMode } from "./solve.js";
import { changes, restore, state, update } from "./store.js";

/**
 * @typedef {object} Setup What the server offers.
 * @property {string} launch
 * @property {{name: string, rules: import("./store.js").Rules}[]} games
 * @property {Record<keyof import("./store.js").Rules | "scoring", {name: string, help: string}[]>} choices
 * @property {import("../../report/html/cells.js").Colour[]} paints
 * @property {number} mostBytes
 * @property {number} mostCells
 * @property {import("./store.js").Pack} samples
 * @property {?import("./store.js").Pack} given The file named on the command line.
 *
 * @typedef {{setup: Setup, view: View, viewer: Viewer, cursor: Cursor}} Parts What the modes share.
 *
 * @typedef {object} Mode It is left and entered afresh whenever the draft changes.
 * @property {() => void} enter
 * @property {() => void} leave
 * @property {() => void} [draw]
 * @property {() => void} [undo]
 * @property {() => void} [redo]
 * @property {(event: PointerEvent) => void} [onPress]
 * @property {(event: PointerEvent) => void} [onDrag]
 * @property {() => void} [onRelease]
 * @property {(event: KeyboardEvent) => boolean} [onKey]
 */

/** @type {Setup} */
const setup = await ask("setup", {}).catch((error) => {
  sayError("The page could not start", error);
  throw error;
});
/** @type {Mode | undefined} */
let mode;
export const view = new View(boardCanvas());
const parts = { setup, view, viewer: new Viewer(view), cursor: new Cursor(view, () => mode?.draw?.()) };
const modes = { edit: new EditMode(parts), solve: new SolveMode(parts), play: new PlayMode(parts) };
const files = new Files(setup, modes.edit);

function showMode() {
  mode?.leave();
  mode = modes[state.mode];
  document.body.dataset.mode = state.mode;
  for (const name of Object.keys(modes)) element(`to-${name}`).ariaPressed = String(name === state.mode);
  mode.enter();
}

function bindInput() {
  const { canvas } = view;
  Object.assign(canvas, { tabIndex: 0, role: "application", ariaLabel: "The board. Arrow keys move about on it." });
  let isPressed = false;
  canvas.addEventListener("pointerdown", (event) => {
    if (event.button === 1 || !event.isPrimary) return;
    isPressed = true;
    canvas.setPointerCapture(event.pointerId);
    mode?.onPress?.(event);
  });
  canvas.addEventListener("pointermove", (event) => isPressed && event.isPrimary && mode?.onDrag?.(event));
  canvas.addEventListener("lostpointercapture", () => {
    isPressed = false;
    mode?.onRelease?.();
  });
  canvas.addEventListener("contextmenu", (event) => mode === modes.edit && event.preventDefault());
  canvas.addEventListener("keydown", (event) => mode?.onKey?.(event) && event.preventDefault());
  addEventListener("keydown", (event) => {
    const key = event.key?.toLowerCase();
    if (!(event.ctrlKey || event.metaKey) || !["z", "y"].includes(key) || event.target === element("pasted")) return;
    event.preventDefault();
    if (key === "z" && !event.shiftKey) mode?.undo?.();
    else mode?.redo?.();
  });
  for (const name of /** @type {const} */ (["edit", "solve", "play"])) {
    element(`to-${name}`).onclick = () => name !== state.mode && update({ mode: name });
  }
}

bindInput();
bindSettings(setup);
changes.addEventListener("change", showMode);
restore();
// The file on the command line opens once. After that, a reload keeps what was made of it.
const isNewLaunch = state.launch !== setup.launch;
state.launch = setup.launch;
if (setup.given && isNewLaunch) files.open(setup.given);
else if (state.draft) update({});
else files.openSample();
