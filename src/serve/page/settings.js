// The fields for the game, the size and the goal.

import { CANDY, packCells } from "../../report/html/cells.js";
import { element, make } from "../../report/html/dom.js";
import { Tape } from "../../report/html/tape.js";
import { counted, say } from "./message.js";
import { changes, edit, state } from "./store.js";

/** @typedef {import("./main.js").Setup} Setup */

const RULE_FIELDS = /** @type {const} */ (["rules", "moves", "run", "specials"]);
const NUMBER_FIELDS = /** @type {const} */ (["width", "height", "playable", "limit", "target"]);

/** @param {Setup} setup */
export function bindSettings(setup) {
  const { games, choices } = setup;
  element("game").append(
    ...games.map(({ name }) => new Option(name)),
    make("option", { value: "", hidden: true }, "Rules of your own"),
  );
  element("game").onchange = () => edit({ ...games.find(({ name }) => name === element("game").value)?.rules });
  for (const field of [...RULE_FIELDS, /** @type {const} */ ("scoring")]) {
    const select = element(field);
    select.append(...choices[field].map(({ name }) => new Option(name)));
    select.onchange = () => edit({ [field]: field === "run" ? Number(select.value) : select.value });
  }
  for (const field of NUMBER_FIELDS) {
    const input = element(field);
    input.onchange = () => {
      if (!input.reportValidity()) return;
      const value = input.value === "" ? null : Number(input.value);
      if (field === "width" || field === "height") resize({ ...state.draft, [field]: value }, setup.mostCells);
      else edit({ [field]: value });
    };
  }
  element("goal").onchange = () => {
    const goal = /** @type {import("./store.js").Goal["goal"]} */ (element("goal").value);
    edit(goal === "collect" ? { goal, collect: state.draft.collect || easyCollection() } : { goal });
  };
  element("collect").onchange = () => edit({ collect: element("collect").value });
  element("shortest").onchange = () => edit({ shortest: element("shortest").checked });
  changes.addEventListener("change", () => showSettings(setup));
}

/** @param {Setup} setup */
function showSettings({ games, choices }) {
  const { draft } = state;
  const game = games.find(({ rules }) => RULE_FIELDS.every((field) => rules[field] === draft[field]));
  element("game").value = game?.name ?? "";
  if (!game) element("one-by-one").setAttribute("open", "");
  for (const field of [...RULE_FIELDS, ...NUMBER_FIELDS, /** @type {const} */ ("goal")]) {
    element(field).value = String(draft[field] ?? "");
  }
  for (const field of RULE_FIELDS) {
    element(`${field}-help`).textContent = choices[field].find(({ name }) => name === String(draft[field]))?.help ?? "";
  }
  element("scoring").value = draft.scoring ?? "runs";
  element("collect").value = draft.collect ?? "";
  element("collect-field").hidden = draft.goal !== "collect";
  element("shortest").checked = draft.shortest;
  element("target-field").hidden = draft.goal !== "score";
  element("shortest-field").hidden = draft.goal === "max-score";
  element("title").textContent = draft.title;
  element("subtitle").textContent = `${game?.name ?? "Rules of your own"} · ${counted(draft.height, "row")}, ${counted(draft.width, "column")}`;
  document.title = `${draft.title} - crushsat`;
}

/** One run of a colour that the board has, to show how a goal of collecting is written. */
function easyCollection() {
  const [{ colours, run }, { cells }] = [state.draft, new Tape(state.draft)];
  const { name } = colours.find((_, colour) => cells.includes(CANDY + colour)) ?? colours[0];
  return `${name}=${run}`;
}

/** Rows come and go at the top, so that what rests stays at rest. @param {{width: number, height: number}} size @param {number} mostCells */
function resize({ width, height }, mostCells) {
  if (width * height > mostCells) return say("bad", "That is too large", `The page takes up to ${counted(mostCells, "cell")}`);
  const [before, cells] = [new Tape(state.draft), new Uint16Array(width * height)];
  for (let x = 0; x < Math.min(width, before.width); x++) {
    cells.set(before.cells.subarray(before.index(x, 0), before.index(x, Math.min(height, before.height))), x * height);
  }
  edit({ width, height, cells: packCells(cells) });
}
