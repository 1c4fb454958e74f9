// Arithmetic on numbers and lists of them.

/** @param {number} length */
export const range = (length) => Array.from({ length }, (_, index) => index);

/** @param {number[]} values */
export const sum = (values) => values.reduce((total, value) => total + value, 0);

/** @param {number[]} values */
export const mean = (values) => sum(values) / values.length;

/** @param {number} value @param {number} least @param {number} most */
export const clamp = (value, least, most) => Math.max(least, Math.min(value, most));

/** The first of the items that cost least. @template T @param {T[]} items @param {(item: T) => number} cost */
export function cheapest(items, cost) {
  const costs = items.map(cost);
  return items[costs.reduce((best, value, index) => (value < costs[best] ? index : best), 0)];
}
