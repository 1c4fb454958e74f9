// What a hint says.

import { make } from "../../report/html/dom.js";
import { describeSwap } from "../../report/html/swaps.js";
import { counted, say } from "./message.js";

/**
 * @typedef {{kind: "plan", swaps: import("./api.js").Swap[], isBest: boolean}} Plan It goes on from the position.
 * @typedef {{kind: "lost", after: number, isExact: boolean, reason: ?string}} Lost No way is left after this many moves.
 * @typedef {Plan | Lost | {kind: "unsure", limit: ?string}} Hint
 */

/** @param {Hint} hint @param {(count: number) => void} goBack Leaves this many moves played. */
export function sayHint(hint, goBack) {
  if (hint.kind === "unsure") {
    say("unsure", "Not sure", "No way to the goal has been found from here, and no proof that there is none", hint.limit);
  } else if (hint.kind === "lost") {
    sayLost(hint, goBack);
  } else if (hint.swaps.length === 0) {
    say("good", "No move does better", "Nothing from here adds to the score");
  } else {
    const [move, length] = [describeSwap(hint.swaps[0]), counted(hint.swaps.length, "swap")];
    if (hint.isBest) say("good", `Swap ${move}`, `A best plan from here takes ${length}`);
    else say("unsure", `Try ${move}`, `The best plan found from here takes ${length}. Not sure that there is no better one`);
  }
}

/** @param {Lost} lost @param {(count: number) => void} goBack */
function sayLost({ after, isExact, reason }, goBack) {
  const why = reason && `Why: ${reason}`;
  if (after === 0) return say("bad", "This position is lost", "The goal was out of reach from the start", why);
  const when = isExact ? `It was lost at move ${after}` : `It was lost at move ${after} or earlier; not sure which`;
  const back = make("button", { id: "go-back", onclick: () => goBack(after - 1) }, `Go back to before move ${after}`);
  say("bad", "This position is lost", when, why, back);
}
