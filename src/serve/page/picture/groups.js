// Groups the cells that look alike, and guesses from gravity which groups are no pieces.

import { cheapest, mean } from "./numbers.js";

/** @typedef {number[]} Group Its cells, which are numbered row by row from the top. @typedef {Float32Array[]} Distances */

/** Groups join while their cells are nearer than this on average. */
const ALIKE = 0.52;
/** A colour seldom has just one piece, so a cell that is left alone may go this far. */
export const AKIN = 0.75;
/** An outline as clear as this is never taken for background, however bold the other pieces are. */
const CLEAR_OUTLINE = 17;

/** Average-linkage clustering, largest group first. @param {Distances} distances @returns {Group[]} */
export function groupsOf(distances) {
  const apart = distances.map((row) => row.slice());
  const members = distances.map((_, cell) => [cell]);
  const open = new Set(members.keys());
  // Each in the chain is the nearest to the one before, so it ends in two that are each other's nearest.
  /** @type {number[]} */
  const chain = [];
  while (open.size > 1) {
    const last = chain.pop() ?? [...open][0];
    const before = chain.at(-1);
    const nearest = cheapest([...open], (other) => (other === last ? Infinity : apart[last][other]));
    if (apart[last][nearest] >= ALIKE) {
      open.delete(last);
    } else if (before === undefined || apart[last][nearest] < apart[last][before]) {
      chain.push(last, nearest);
    } else {
      const share = members[last].length / (members[last].length + members[before].length);
      for (const other of open) apart[before][other] = apart[other][before] += share * (apart[last][other] - apart[other][before]);
      members[before].push(...members[last].splice(0));
      open.delete(last);
      chain.length = 0;
    }
  }
  const crowds = members.filter((group) => group.length > 1);
  for (const loner of members.filter((group) => group.length === 1)) {
    const gap = (/** @type {Group} */ crowd) => mean(crowd.map((cell) => distances[loner[0]][cell]));
    const nearest = cheapest(crowds, gap);
    if (nearest && gap(nearest) < AKIN) nearest.push(...loner.splice(0));
  }
  return members.filter((group) => group.length).sort((a, b) => b.length - a.length);
}

/**
 * A group with no outline is background, and a painted background makes many groups. Each is empty unless pieces rest on it.
 * A wall may lie over empty cells, so each large group is also tried as one.
 * @param {Group[]} groups @param {import("./looks.js").Look[]} looks @param {number} columns
 * @returns {{empty: Group[], walls: Group[]}}
 */
export function guessBackground(groups, looks, columns) {
  const groupOf = new Map(groups.flatMap((group) => group.map((cell) => [cell, group])));
  const outline = (/** @type {Group} */ group) => mean(group.map((cell) => looks[cell].outline));
  const boldest = mean(groups.map(outline).sort((a, b) => b - a).slice(0, 3));
  const faint = Math.min(CLEAR_OUTLINE, boldest / 3);
  const plain = groups.filter((group) => outline(group) < faint);
  // Some games draw a slot, with an outline, in each empty cell. It then fills most of the top row.
  const topmost = groups.filter((group) => group.filter((cell) => cell < columns).length > Math.max(3, columns / 2));
  // What fills the bottom row is a wall, since a colour would have matched.
  const floor = groups.filter((group) => columns > 4 && group.filter((cell) => cell >= looks.length - columns).length === columns);

  /** @param {Group[]} hanging What is supposed to be a wall, and so may lie over empty cells. */
  const suppose = (hanging) => {
    const empty = [...new Set([...plain, ...(hanging.length ? [] : topmost)])].filter((group) => {
      const loads = group.map((cell) => groupOf.get(cell - columns) ?? group)
        .filter((above) => above !== group && !plain.includes(above) && !hanging.includes(above));
      // Over blank cells there may be odd scenery, and one piece caught falling.
      const isBlank = group.length > 2 && outline(group) < 0.6 * faint;
      return !hanging.includes(group) && (isBlank ? loads.filter((above) => above.length > 1).length <= 1 : loads.length === 0);
    });
    const walls = [...hanging, ...[...plain, ...floor].filter((group) => !empty.includes(group))];
    // A hanging wall has to account for three empty cells at least.
    return { empty, walls, cost: 2.5 * hanging.length - empty.flat().length };
  };
  return cheapest([suppose([]), ...groups.slice(0, 12).map((group) => suppose([group]))], ({ cost }) => cost);
}
