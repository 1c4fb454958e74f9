// The dialog that turns a screenshot into a board.

import { CANDY, HYPERCUBE, packCells } from "../../../report/html/cells.js";
import { element } from "../../../report/html/dom.js";
import { counted } from "../message.js";
import { Checking } from "./checking.js";
import { Framing } from "./framing.js";
import { Reading } from "./reading.js";

/** @typedef {{board: import("../../../report/html/cells.js").Picture, hasHypercubes: boolean, notes: string[]}} Result */

const dialog = /** @type {HTMLDialogElement} */ (document.getElementById("shot"));

export const isReadingScreenshot = () => dialog.open;

/**
 * Gives nothing if the user cancels.
 * @param {ImageData} pixels @param {import("./paints.js").Colour[]} paints @returns {Promise<Result | undefined>}
 */
export function readScreenshot(pixels, paints) {
  const framing = new Framing(pixels, showFraming);
  /** @type {Checking | undefined} */
  let checking;

  function showFraming() {
    element("shot-next").disabled = !framing.grid;
    if (!framing.grid) return show("frame", "Drag a frame around the board", "Take in all of its cells, the empty ones too, and nothing else. The picture stays in your browser.");
    const { rows, columns } = framing.grid;
    show("frame", "Does the grid fit the cells?",
      `It has ${counted(rows, "row")} and ${counted(columns, "column")}. If not, change the numbers, move a corner or drag a new frame.`);
  }

  function showChecking() {
    if (!checking) return;
    const { unsure, verdicts } = checking.reading;
    const advice = unsure.length > verdicts.length / 3 ? "Many cells are unsure. Go back and see that the grid fits."
      : unsure.length ? `Look at the ${counted(unsure.length, "cell")} marked “?”.` : "";
    show("check", "Compare the board with the picture",
      `Pick a wrong cell to correct it and those like it. Pick a group below if it is empty, a wall or a rock. ${advice}`);
  }

  element("shot-next").onclick = () => {
    if (!framing.grid || !framing.checkSize()) return;
    // Corrections last for as long as the grid does.
    if (checking?.reading.grid !== framing.grid) checking = new Checking(new Reading(pixels, framing.grid, paints), framing.canvas, showChecking);
    showChecking();
    dialog.focus();
  };
  element("shot-back").onclick = () => {
    showFraming();
    dialog.focus();
  };
  element("shot-cancel").onclick = () => dialog.close();
  dialog.onkeydown = (event) => {
    // The page behind has keys of its own.
    event.stopPropagation();
    const isUndo = (event.ctrlKey || event.metaKey) && !event.shiftKey && event.key.toLowerCase() === "z";
    if (isUndo && dialog.dataset.now === "check") checking?.undo();
  };
  showFraming();
  dialog.showModal();
  dialog.focus();

  return new Promise((resolve) => {
    element("shot-use").onclick = ({ detail: clicks }) => {
      // "Read the board" stood in this place, and a double click on it must not skip the second step.
      if (clicks > 1) return;
      resolve(checking && resultOf(checking.reading));
      dialog.close();
    };
    // The event comes late, so it may be that of the picture before.
    dialog.onclose = () => dialog.open || resolve(undefined);
  });
}

/** @param {"frame" | "check"} step @param {string} title @param {string} help */
function show(step, title, help) {
  dialog.dataset.now = step;
  element("shot-title").textContent = title;
  element("shot-error").replaceChildren();
  // A screen reader repeats the help whenever it is set.
  if (element("shot-help").textContent !== help) element("shot-help").textContent = help;
}

/** @param {Reading} reading @returns {Result} */
function resultOf(reading) {
  const { grid: { rows, columns }, paints, verdicts, unsure } = reading;
  // Unused paints of one letter stay as brushes, as on every board.
  const colours = paints.filter(({ name }, paint) => name.length === 1 || reading.cellsOf(CANDY + paint).length);
  const codes = new Uint16Array(rows * columns).map((_, index) => {
    const { code } = verdicts[(rows - 1 - (index % rows)) * columns + Math.floor(index / rows)];
    return paints[code - CANDY] ? CANDY + colours.indexOf(paints[code - CANDY]) : code;
  });
  const places = unsure.slice(0, 6).map((cell) => `[${Math.floor(cell / columns) + 1}, ${(cell % columns) + 1}]`);
  const more = unsure.length > places.length ? ` and ${unsure.length - places.length} more` : "";
  return {
    board: { width: columns, height: rows, playable: null, colours, cells: packCells(codes) },
    hasHypercubes: codes.includes(HYPERCUBE),
    notes: unsure.length ? [`The page was unsure of ${places.join(", ")}${more}`] : [],
  };
}
