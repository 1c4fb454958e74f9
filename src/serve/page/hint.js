// Getting a hint, and putting it into words.

import { make } from "../../report/html/dom.js";
import { describeSwap } from "../../report/html/swaps.js";
import { counted, say } from "./message.js";
import { questionKey, state } from "./store.js";
import { work } from "./work.js";

/**
 * @typedef {import("./api.js").Swap} Swap
 * @typedef {{kind: "plan", swaps: Swap[], isBest: boolean}} Plan It goes on from the position.
 * @typedef {{kind: "lost", after: number, isExact: boolean, reason: ?string}} Lost No way is left after this many moves.
 * @typedef {Plan | Lost | {kind: "unsure", limit: ?string}} Hint
 */

/** @type {{key: string, from: number, line: Swap[], isBest: boolean} | undefined} The last plan hinted, after the `from` moves that led to it. */
let lastPlan;

/** The same for a swap made either way. @param {Swap} swap */
const nameOf = ({ from, to }) => String([from, to].map(String).sort());

/**
 * A player who has kept to a known plan gets the rest of it. That is instant, and hints that are not sure
 * cannot then lead in a circle.
 * @param {Swap[]} played @param {(hint: Hint) => void} onHint Is called again whenever more is known.
 */
export async function findHint(played, onHint) {
  const [key, { draft, solved }] = [questionKey(), state];
  const isSolvedBest = solved?.answer.status === "solved" && (draft.shortest || draft.goal === "max-score");
  const solution = isSolvedBest ? { key: solved.key, from: 0, line: solved.answer.moves, isBest: true } : undefined;
  for (const plan of [solution, lastPlan]) {
    // Asking again in the same position gives an unproved plan another chance to improve.
    if (plan?.key !== key || played.length < plan.from + Number(!plan.isBest) || played.length >= plan.line.length) continue;
    if (played.every((swap, index) => nameOf(swap) === nameOf(plan.line[index]))) {
      return onHint({ kind: "plan", swaps: plan.line.slice(played.length), isBest: plan.isBest });
    }
  }
  await work("hint", { draft, swaps: played }, (/** @type {Hint} */ hint) => {
    if (hint.kind === "plan") lastPlan = { key, from: played.length, line: [...played, ...hint.swaps], isBest: hint.isBest };
    onHint(hint);
  });
}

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
  const why = reason && `From there, ${reason}`;
  if (after === 0) return say("bad", "This position is lost", "The goal was out of reach from the start", why);
  const when = isExact ? `It was lost at move ${after}` : `It was lost at move ${after} or earlier; not sure which`;
  const back = make("button", { id: "go-back", onclick: () => goBack(after - 1) }, `Go back to before move ${after}`);
  say("bad", "This position is lost", when, why, back);
}
