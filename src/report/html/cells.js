// What a cell can hold, as a number. `recording.rs` uses the same numbers.

/**
 * @typedef {object} Colour
 * @property {string} name
 * @property {number[]} rgb
 * @property {number} shape
 *
 * @typedef {object} Picture A board. A cell is at `x` from the left and `y` from the bottom, both from 0.
 * @property {number} width
 * @property {number} height
 * @property {?number} playable How many rows, from the bottom, are in play.
 * @property {Colour[]} colours
 * @property {string} cells Column by column, bottom first, as `packCells` writes them.
 *
 * @typedef {{x: number, y: number}} Site
 */

export const EMPTY = 0, WALL = 1, ROCK = 2, HYPERCUBE = 255;
/** Add a colour's index to the first two, and a count to the third. */
export const CANDY = 3, POWER = 256, BOMB = 512;

const LETTER_OF_EMPTY = "A".charCodeAt(0);

/** @param {string} letters */
export function unpackCells(letters) {
  return new Uint16Array(letters.length).map((_, index) => letters.charCodeAt(index) - LETTER_OF_EMPTY);
}

/** @param {Uint16Array} codes */
export function packCells(codes) {
  return Array.from(codes, (code) => String.fromCharCode(LETTER_OF_EMPTY + code)).join("");
}

/** @param {number} code */
export const isPower = (code) => code >= POWER && code < BOMB;

/** @param {number} code @param {Colour[]} colours @returns {Colour | undefined} */
export const colourOf = (code, colours) => colours[code - (isPower(code) ? POWER : CANDY)];

/** The cell in words. @param {number} code @param {Colour[]} colours */
export function describeCell(code, colours) {
  const colour = colourOf(code, colours);
  if (colour) return isPower(code) ? `${colour.name} power gem` : colour.name;
  if (code >= BOMB) return `bomb ${code - BOMB}`;
  return code === HYPERCUBE ? "hypercube" : ["empty", "wall", "rock"][code];
}
