// The row of things to paint with.

import { BOMB, CANDY, EMPTY, HYPERCUBE, POWER, ROCK, WALL, describeCell } from "../../report/html/cells.js";
import { element, make } from "../../report/html/dom.js";
import { sprite } from "../../report/html/sprites.js";
import { changes, state } from "./store.js";

/** @typedef {{code: () => number, key: string, caption?: string, colour?: number}} Brush */

/** The colour that a power gem gets: the last one chosen. */
let lastColour = 0;

function bombCode() {
  const count = element("count");
  return BOMB + Number(count.validity.valid ? count.value : count.defaultValue);
}

/** @type {Brush[]} */
const FIXED = [
  { code: () => EMPTY, key: ".", caption: "erase" },
  { code: () => WALL, key: "#", caption: "wall" },
  { code: () => ROCK, key: "*", caption: "rock" },
  { code: () => POWER + lastColour, key: "+", caption: "power" },
  { code: () => HYPERCUBE, key: "@", caption: "cube" },
  { code: bombCode, key: "!", caption: "bomb" },
];

/** @type {Brush[]} */
let brushes = [];
let chosen = 0;
let coloursShown = "";

export const brushCode = () => brushes[chosen].code();

/** Takes up the brush that a key stands for, if there is one. With Shift, a colour is a power gem. @param {KeyboardEvent} event */
export function chooseByKey({ key, shiftKey }) {
  const typed = key.toLowerCase();
  const index = [brushes.findIndex((brush) => brush.key === typed), brushes.findIndex((brush) => brush.key.startsWith(typed))]
    .find((found) => found >= 0);
  if (index === undefined || [...key].length > 1) return false;
  choose(index);
  if (shiftKey && key !== typed) choose(brushes.findIndex((brush) => brush.key === "+"));
  return true;
}

/** @param {number} index */
function choose(index) {
  chosen = index;
  lastColour = brushes[index].colour ?? lastColour;
  refresh();
}

function refresh() {
  const { colours } = state.draft;
  element("brushes").querySelectorAll("input").forEach((input, index) => {
    const { code, key } = brushes[index];
    const name = describeCell(code(), colours);
    Object.assign(input, { checked: index === chosen, ariaLabel: name, title: `${name} (key: ${[...key][0]})` });
    input.nextElementSibling?.replaceChildren(sprite(code(), colours, 72, true));
  });
  element("count-field").hidden = brushCode() < BOMB;
}

function rebuild() {
  const { colours } = state.draft;
  if (coloursShown === JSON.stringify(colours)) return;
  coloursShown = JSON.stringify(colours);
  const gems = colours.map(({ name }, colour) => ({ code: () => CANDY + colour, key: name.toLowerCase(), colour }));
  // In the order of their looks, red is in the same place on every board.
  brushes = [...gems.sort((a, b) => colours[a.colour].shape - colours[b.colour].shape), ...FIXED];
  const labels = brushes.map(({ caption = "" }, index) => {
    const input = make("input", { type: "radio", name: "brush", onchange: () => choose(index) });
    return make("label", {}, input, make("span", {}), make("small", {}, caption));
  });
  element("brushes").replaceChildren(...labels);
  choose(0);
}

changes.addEventListener("change", rebuild);
element("count").oninput = refresh;
