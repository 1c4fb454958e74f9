// Everything that a reload must not lose, and the history of edits.

/**
 * @typedef {{rules: string, moves: string, run: number, specials: string}} Rules
 * @typedef {{goal: "clear" | "collect" | "score" | "max-score", target: number, shortest: boolean, limit: ?number,
 *   scoring?: string, collect?: string}} Goal What an earlier release stored has neither of the last two.
 * @typedef {import("../../report/html/cells.js").Picture & Rules & Goal & {title: string}} Draft
 *   A board with its rules and goal. It is replaced, never changed.
 *
 * @typedef {{title: string, draft: ?Draft, error: ?string, notes: string[]}} Puzzle
 * @typedef {{name: string, puzzles: Puzzle[], isBare: boolean}} Pack The puzzles of one file. A bare one has only rows.
 *
 * @typedef {object} State
 * @property {string} launch Tells one run of the server from the next.
 * @property {"edit" | "solve" | "play"} mode
 * @property {Draft} draft
 * @property {Draft[]} past
 * @property {Draft[]} future
 * @property {?Pack} pack
 * @property {?{key: string, answer: import("./solve.js").Answer}} solved
 * @property {{key: string, swaps: import("./api.js").Swap[], count: number}} played Swaps past `count` were undone.
 */

const KEY = "crushsat 1";
const MOST_UNDOS = 200;
/** The tab's own copy comes first, so that two tabs do not mix. The other outlives the tab. */
const STORAGES = /** @type {const} */ (["sessionStorage", "localStorage"]);

/** Its draft is set before anything is shown. */
export const state = /** @type {State} */ (/** @type {unknown} */ ({
  mode: "edit", past: [], future: [], pack: null, solved: null, played: { key: "", swaps: [], count: 0 },
}));

/** Sends "change" when the draft or the mode is another. */
export const changes = new EventTarget();

export function restore() {
  for (const storage of STORAGES) {
    try {
      const saved = JSON.parse(window[storage].getItem(KEY) ?? "null");
      if (saved?.draft) return void Object.assign(state, saved);
    } catch {
      // Storage may be switched off.
    }
  }
}

export function save() {
  const brief = { ...state, past: [], future: [], pack: null };
  const saves = (/** @type {typeof STORAGES[number]} */ storage, /** @type {State} */ what) => {
    try {
      window[storage].setItem(KEY, JSON.stringify(what));
      return true;
    } catch {
      return false;
    }
  };
  // The history of a huge board does not fit, and would be slow to try.
  const tries = state.draft.cells.length > 10_000 ? [brief] : [state, brief];
  const isSaved = STORAGES.filter((storage) => tries.some((what) => saves(storage, what))).length > 0;
  onbeforeunload = isSaved ? null : (event) => event.preventDefault();
}

/** @param {Partial<State>} parts */
export function update(parts) {
  Object.assign(state, parts);
  save();
  changes.dispatchEvent(new Event("change"));
}

/** Changes the draft, as one step to undo. @param {Partial<Draft>} parts @param {Partial<State>} others */
export function edit(parts, others = {}) {
  const draft = { ...state.draft, ...parts };
  const isNew = state.draft && JSON.stringify(draft) !== JSON.stringify(state.draft);
  const history = isNew ? { past: [...state.past, state.draft].slice(-MOST_UNDOS), future: [] } : {};
  update({ draft, ...history, ...others });
}

export function undoEdit() {
  const { past, draft, future } = state;
  if (past.length) update({ past: past.slice(0, -1), draft: past.at(-1), future: [draft, ...future] });
}

export function redoEdit() {
  const { past, draft, future } = state;
  if (future.length) update({ past: [...past, draft], draft: future[0], future: future.slice(1) });
}

/** Drafts with the same key play alike. */
export function gameKey() {
  const { cells, width, playable, rules, moves, run, specials } = state.draft;
  return JSON.stringify([cells, width, playable, rules, moves, run, specials]);
}

/** Drafts with the same key have the same answer. */
export function questionKey() {
  const { goal, target, shortest, limit, scoring = "runs", collect = "" } = state.draft;
  // Defaults add nothing, so that a stored answer still finds its draft.
  return gameKey() + JSON.stringify([goal, target, shortest, limit]) + (scoring === "runs" ? "" : scoring) + collect;
}
