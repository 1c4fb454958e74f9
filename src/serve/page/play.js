// Play: moves made by hand, undo and hints. The server plays every move.

import { bindActions, element, hasModifier } from "../../report/html/dom.js";
import { swapMark } from "../../report/html/overlays.js";
import { Player } from "../../report/html/player.js";
import { listMoves, markCurrentMove, movesOn } from "../../report/html/swaps.js";
import { Tape } from "../../report/html/tape.js";
import { ask } from "./api.js";
import { ARROWS } from "./cursor.js";
import { findHint, sayHint } from "./hint.js";
import { counted, say, sayError } from "./message.js";
import { gameKey, save, state } from "./store.js";
import { stopWork } from "./work.js";

/**
 * @typedef {import("../../report/html/cells.js").Site} Site
 * @typedef {import("./api.js").Swap} Swap
 * @typedef {"open" | "won" | "stuck" | "spent"} Standing
 */

const HINT_INK = "#7dffb0";

const swapsPlayed = () => state.played.swaps.slice(0, state.played.count);

export class PlayMode {
  /** @type {Site | undefined} The first cell of a swap. */
  #held;
  /** @type {number[][] | undefined} The `x` and `y` of the two cells to swap. */
  #hinted;
  /** @type {Standing} */
  #standing = "open";
  /** What a goal of collecting still asks for. */
  #toCollect = "";
  /** Changes on leaving, so that a late reply is dropped. */
  #visit = 0;
  /** Commands wait for each other, so that quick moves all count. */
  #queue = Promise.resolve();

  /** @param {import("./main.js").Parts} parts */
  constructor({ view, cursor }) {
    this.view = view;
    this.cursor = cursor;
    this.player = new Player(view, () => this.draw());
    this.player.speed = 1.8;
    bindActions([
      { button: "hint", keys: ["h"], act: () => this.#inTurn(() => void this.#hint()) },
      { button: "undo-move", keys: ["u", "backspace"], act: () => this.undo() },
      { button: "redo-move", keys: [], act: () => this.redo() },
      { button: "restart", keys: ["r"], act: () => this.#goTo(() => 0) },
    ], () => state.mode === "play");
  }

  enter() {
    if (state.played.key !== gameKey()) state.played = { key: gameKey(), swaps: [], count: 0 };
    listMoves(element("played"), []);
    this.#held = this.#hinted = undefined;
    this.view.load(new Tape(state.draft));
    this.#inTurn(() => this.#show(state.played.swaps, state.played.count).catch((error) => {
      this.draw();
      sayError("This cannot be played", error);
    }));
  }

  leave() {
    this.#visit++;
    stopWork();
    this.player.stop();
  }

  undo() {
    this.#goTo((count) => count - 1);
  }

  redo() {
    this.#goTo((count) => count + 1);
  }

  draw() {
    const { view, view: { tape } } = this;
    view.marks = this.cursor.marks;
    if (this.#held) view.marks.push({ cells: [[this.#held.x, this.#held.y]], ink: "#fff" });
    if (this.#hinted && !this.player.isPlaying) view.marks.push(swapMark(this.#hinted, HINT_INK));
    view.draw();
    element("score").value = String(tape.scoreAt(tape.done));
  }

  /** @param {PointerEvent} event */
  onPress(event) {
    const site = this.view.camera.siteAt(event);
    // Pressing the cell that is held may begin a drag, so it is not put down.
    if (site && !this.#isBesideHeld(site)) this.#held = undefined;
    this.#pick(site);
  }

  /** @param {PointerEvent} event */
  onDrag(event) {
    const site = this.view.camera.siteAt(event);
    if (site && this.#isBesideHeld(site)) this.#pick(site);
  }

  /** Says whether the key was used. @param {KeyboardEvent} event */
  onKey(event) {
    const [{ cursor }, arrow] = [this, ARROWS[event.key]];
    if (hasModifier(event)) return false;
    if (arrow) {
      if (event.shiftKey) this.#held = cursor.site;
      cursor.move(arrow);
      if (this.#held) this.#pick(cursor.site);
    } else if (event.key === " " || event.key === "Enter") {
      this.#pick(cursor.site);
    } else if (event.key === "Escape" && this.#held) {
      this.#pick(undefined);
    } else {
      return false;
    }
    this.draw();
    return true;
  }

  /** @param {Site} site */
  #isBesideHeld({ x, y }) {
    return this.#held !== undefined && Math.abs(x - this.#held.x) + Math.abs(y - this.#held.y) === 1;
  }

  /** Swaps `site` with the cell held, if they are neighbours. Otherwise takes it up, or puts it down. @param {Site} [site] */
  #pick(site) {
    const held = this.#held;
    if (held && site && this.#isBesideHeld(site)) {
      const [from, to] = [held, site].map(({ x, y }) => this.view.tape.position(x, y));
      this.#held = undefined;
      this.#inTurn(() => this.#move({ from, to }));
    } else {
      this.#held = held?.x === site?.x && held?.y === site?.y ? undefined : site;
    }
    this.draw();
  }

  /** @param {() => void | Promise<void>} command */
  #inTurn(command) {
    const visit = this.#visit;
    this.#queue = this.#queue
      .then(() => (visit === this.#visit ? command() : undefined))
      .catch((error) => sayError("That cannot be done", error));
  }

  /** @param {Swap} swap */
  async #move(swap) {
    if (this.#standing === "won" || this.#standing === "spent") return this.#sayStanding();
    const swaps = [...swapsPlayed(), swap];
    await this.#show(swaps, swaps.length).catch((error) => sayError("That move is not allowed", error));
  }

  /** @param {(count: number) => number} choose How many of the moves made are to stay played. */
  #goTo(choose) {
    this.#inTurn(() => {
      const { swaps, count } = state.played;
      return this.#show(swaps, Math.max(0, Math.min(choose(count), swaps.length)));
    });
  }

  /** Shows the position after `count` of `swaps`. One move more than before is animated. @param {Swap[]} swaps @param {number} count */
  async #show(swaps, count) {
    const visit = this.#visit;
    const { recording, standing, toCollect } = await ask("play", { draft: state.draft, swaps: swaps.slice(0, count) });
    if (visit !== this.#visit) return;
    stopWork();
    const [tape, isNext] = [new Tape(recording), count === state.played.count + 1];
    state.played = { ...state.played, swaps, count };
    save();
    [this.#standing, this.#toCollect, this.#hinted] = [standing, toCollect, undefined];
    this.view.load(tape);
    this.player.jump(tape.stepsAfter(isNext ? count - 1 : count));
    this.player.advanceTo(Infinity);
    listMoves(element("played"), movesOn(tape), (index) => this.#goTo(() => index + 1));
    markCurrentMove(element("played"), count - 1);
    element("undo-move").disabled = element("restart").disabled = count === 0;
    element("redo-move").disabled = count === swaps.length;
    this.#sayStanding();
  }

  #sayStanding() {
    const [{ count }, { limit, goal }] = [state.played, state.draft];
    const advice = goal === "max-score" ? undefined : "Undo, or ask for a hint to see where it went wrong";
    const lacking = this.#toCollect && `Still to collect: ${this.#toCollect}`;
    if (this.#standing === "won") say("good", "You did it!", `The goal is reached after ${counted(count, "swap")}`);
    else if (this.#standing === "stuck") say(advice ? "bad" : "plain", "No move is left", lacking, advice);
    else if (this.#standing === "spent") say(advice ? "bad" : "plain", "No swap is left within the limit", lacking, advice);
    else say("plain", `Move ${count + 1}${limit === null ? "" : ` of ${limit}`}`, lacking, "Drag a piece to its neighbour, or click one and then the other");
  }

  async #hint() {
    if (this.#standing === "won") return this.#sayStanding();
    const [{ camera, tape }, visit] = [this.view, this.#visit];
    await findHint(swapsPlayed(), (hint) => {
      const swap = hint.kind === "plan" ? hint.swaps[0] : undefined;
      this.#hinted = swap && [swap.from, swap.to].map(([row, column]) => [column - 1, tape.height - row]);
      if (this.#hinted) camera.reveal(this.#hinted[0][0], this.#hinted[0][1]);
      sayHint(hint, (count) => this.#goTo(() => count));
      this.draw();
    }).catch((error) => visit === this.#visit && sayError("There is no hint", error));
  }
}
