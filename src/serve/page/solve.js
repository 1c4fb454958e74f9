// Solve: the best plan and the bounds as they improve, and then the plan in the viewer.

import { element } from "../../report/html/dom.js";
import { listMoves } from "../../report/html/swaps.js";
import { Tape } from "../../report/html/tape.js";
import { ask } from "./api.js";
import { say, sayError } from "./message.js";
import { questionKey, save, state } from "./store.js";
import { stopWork, work } from "./work.js";

/**
 * @typedef {object} Answer What is known so far.
 * @property {"solved" | "impossible" | "unknown"} status
 * @property {string} heading
 * @property {string[]} details
 * @property {import("../../report/html/swaps.js").Move[]} moves
 */

const TONES = /** @type {const} */ ({ solved: "good", impossible: "bad", unknown: "unsure" });

export class SolveMode {
  /** Changes on leaving, so that a late reply is dropped. */
  #visit = 0;

  /** @param {import("./main.js").Parts} parts */
  constructor({ view, viewer }) {
    this.view = view;
    this.viewer = viewer;
    element("again").onclick = () => {
      state.solved = null;
      this.leave();
      this.enter();
      element("stop").focus();
    };
  }

  async enter() {
    const visit = this.#visit;
    const isCurrent = () => visit === this.#visit;
    this.view.marks = [];
    this.viewer.open(new Tape(state.draft));
    element("again").hidden = element("transport").hidden = true;
    try {
      const answer = state.solved?.key === questionKey() ? state.solved.answer : await this.#solve();
      if (!isCurrent()) return;
      const { recording } = await ask("play", { draft: state.draft, swaps: answer.moves });
      if (!isCurrent()) return;
      this.viewer.open(new Tape(recording));
      element("transport").hidden = recording.steps.length === 0;
      element("again").hidden = answer.status !== "unknown";
      tell(answer);
    } catch (error) {
      if (!isCurrent()) return;
      sayError("This was not solved", error);
      element("again").hidden = false;
    }
  }

  leave() {
    this.#visit++;
    stopWork();
    this.viewer.close();
  }

  /** Whatever is known is kept at once, as leaving or a reload can end the work. */
  async #solve() {
    const key = questionKey();
    /** @type {Answer} */
    let answer = { status: "unknown", heading: "No plan yet", details: [], moves: [] };
    const asStopped = () => ({ ...answer, details: [...answer.details, "Stopped before it was sure"] });
    tell(answer);
    const hasEnded = await work("solve", { draft: state.draft }, (known) => {
      answer = known;
      state.solved = { key, answer: answer.status === "unknown" ? asStopped() : answer };
      save();
      if (answer.status === "unknown") tell(answer);
      listMoves(element("swaps"), answer.moves);
    });
    if (!hasEnded) return asStopped();
    state.solved = { key, answer };
    save();
    return answer;
  }
}

/** @param {Answer} answer */
function tell({ status, heading, details }) {
  say(TONES[status], heading, ...details);
}
