// The plan viewer: the controls of `transport.html`, the list of swaps, and the score.

import { bindActions, element } from "./dom.js";
import { bindNavigation } from "./navigation.js";
import { Player } from "./player.js";
import { listMoves, markCurrentMove, movesOn } from "./swaps.js";

export class Viewer {
  /** Whether the view shows this viewer's plan. */
  isOpen = false;

  /** @param {import("./view.js").View} view */
  constructor(view) {
    this.view = view;
    this.player = new Player(view, () => this.#refresh());
    const { player } = this;
    const nextSwap = () => view.tape.swapSteps.find((at) => at > view.tape.done) ?? Infinity;
    const lastSwap = () => view.tape.swapSteps.findLast((at) => at < view.tape.done) ?? 0;
    bindActions([
      { button: "play", keys: [" "], act: () => this.#playOrPause() },
      { button: "forward", keys: ["arrowright"], act: () => this.#stepForward() },
      { button: "back", keys: ["arrowleft"], act: () => player.jump(view.tape.done - 1) },
      { button: "first", keys: ["home"], act: () => player.jump(0) },
      { button: "last", keys: ["end"], act: () => player.jump(Infinity) },
      { keys: ["arrowdown"], act: () => player.jump(nextSwap()) },
      { keys: ["arrowup"], act: () => player.jump(lastSwap()) },
      { keys: ["f"], act: () => element("follow").click() },
    ], () => this.isOpen);
    bindNavigation(view, {
      isViewing: () => this.isOpen,
      onZoom: () => this.#follow(),
      // Otherwise the view would spring back.
      onPan: () => (element("follow").checked = false),
    });
    element("seek").oninput = () => player.jump(Number(element("seek").value));
    element("speed").onchange = () => (player.speed = Number(element("speed").value));
    element("follow").onchange = () => this.#refresh();
  }

  /** @param {import("./tape.js").Tape} tape */
  open(tape) {
    this.isOpen = true;
    this.view.load(tape);
    element("seek").max = String(tape.steps.length);
    listMoves(element("swaps"), movesOn(tape), (index) => this.player.jump(tape.swapSteps[index]));
    this.player.jump(tape.done);
  }

  close() {
    this.isOpen = false;
    this.player.stop();
  }

  #refresh() {
    const { tape } = this.view;
    this.#follow();
    this.view.draw();
    element("score").value = String(tape.scoreAt(tape.done));
    element("place").value = `${tape.done} / ${tape.steps.length}`;
    element("seek").value = String(tape.done);
    element("play").textContent = this.player.isPlaying ? "Pause" : "Play";
    markCurrentMove(element("swaps"), tape.swapSteps.findLastIndex((at) => at <= tape.done));
  }

  /** Brings what the next step changes into view. */
  #follow() {
    const { tape, camera } = this.view;
    const step = tape.next ?? tape.steps.at(-1);
    const cell = (step?.swap ?? step?.gone ?? step?.changed ?? step?.falls)?.[0];
    if (cell && element("follow").checked) camera.reveal(cell[0], cell[1]);
  }

  /** Finishes the step in motion, if any, and starts the next. */
  #stepForward() {
    const { player, view: { tape } } = this;
    player.jump(tape.done + Number(player.isPlaying));
    player.advanceTo(tape.done + 1);
  }

  #playOrPause() {
    const { player, view: { tape } } = this;
    if (player.isPlaying) return player.jump(tape.done);
    if (!tape.next) player.jump(0);
    player.playTo(Infinity);
  }
}
