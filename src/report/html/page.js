// The page that `--html` writes: one recording in the plan viewer.

import { ROCK, describeCell } from "./cells.js";
import { boardCanvas, element, make } from "./dom.js";
import { sprite } from "./sprites.js";
import { Tape } from "./tape.js";
import { View } from "./view.js";
import { Viewer } from "./viewer.js";

/** @type {import("./tape.js").Recording & {title: string, verdict: string, rules: string}} */
const recording = JSON.parse(element("recording").textContent ?? "");
const tape = new Tape(recording);
const view = new View(boardCanvas());
const viewer = new Viewer(view);

document.title = element("title").textContent = recording.title;
element("verdict").textContent = `${recording.verdict} (${recording.rules})`;
for (const code of Uint16Array.from(new Set(tape.cells)).sort().filter((code) => code >= ROCK)) {
  element("legend").append(make("li", {}, sprite(code, tape.colours, 40, false), describeCell(code, tape.colours)));
}
viewer.open(tape);

/** `page.html#12` opens with 12 steps done. */
const jumpToHash = () => viewer.player.jump(Number.parseInt(location.hash.slice(1), 10) || 0);
addEventListener("hashchange", jumpToHash);
jumpToHash();
