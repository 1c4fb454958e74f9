// What each cell looks like, and how far apart two looks are.

import { clamp, mean, range, sum } from "./numbers.js";
import { contrast, lab, resample } from "./pixels.js";

/**
 * @typedef {object} Look
 * @property {Float32Array} colours The square roots of the shares in a histogram of its colours.
 * @property {number[]} bins Those that are not empty.
 * @property {Float32Array} pattern Three numbers for each sample: its colour, blurred, less the mean.
 * @property {number} energy The sum of the pattern's squares.
 * @property {number} outline How clearly something in it is edged all round.
 * @property {number[]} rgb Its mean colour, in which vivid samples count most.
 */

/** Samples along a cell. */
const SIDE = 16;
/** Only the middle is compared, since the rim shows the background and any cursor. */
const MIDDLE = range(SIDE * SIDE).filter((at) => [at % SIDE, Math.floor(at / SIDE)].every((along) => along >= 3 && along < SIDE - 3));
/** Patterns are blurred, so every second sample is enough. They may be two samples out of line. */
const SPOTS = MIDDLE.filter((at) => (at + Math.floor(at / SIDE)) % 2).flatMap((at) => [3 * at, 3 * at + 1, 3 * at + 2]);
const SHIFTS = [0, ...[1, 2, SIDE - 1, SIDE, SIDE + 1, 2 * SIDE].flatMap((by) => [3 * by, -3 * by])];
/** The samples from the middle to each side and corner. */
const RAYS = [[1, 0], [1, 1], [0, 1], [-1, 1], [-1, 0], [-1, -1], [0, -1], [1, -1]].map((way) => range(SIDE / 2).map((step) => {
  const [x, y] = way.map((by) => Math.floor(SIDE / 2 + by * (step + 0.5)));
  return y * SIDE + x;
}));
/** The histogram has this many bins each way, this far apart in Lab. */
const BINS = 12, BIN = 22;
/** A pattern with less energy than this is mostly noise. */
const FAINT = 2000;

/** @param {import("./pixels.js").Pixels} pixels @param {import("./pixels.js").Frame} cell @returns {Look} */
export function lookOf(pixels, cell) {
  const rgbs = resample(pixels, cell, SIDE, SIDE);
  const labs = rgbs.map(lab);
  const colours = histogram(MIDDLE.map((at) => labs[at])).map(Math.sqrt);
  const level = range(3).map((channel) => mean(MIDDLE.map((at) => labs[at][channel])));
  const sharp = new Float32Array(3 * labs.length);
  // JPEG keeps hue less well than lightness, so hue counts half.
  labs.forEach((colour, at) => colour.forEach((value, channel) => (sharp[3 * at + channel] = (value - level[channel]) / (channel ? 2 : 1))));
  const pattern = blur(blur(sharp, 3), 3 * SIDE);
  const weights = MIDDLE.map((at) => 10 + Math.hypot(labs[at][1], labs[at][2]));
  return {
    colours,
    bins: range(colours.length).filter((bin) => colours[bin] > 0),
    pattern,
    energy: sum(SPOTS.map((at) => pattern[at] ** 2)),
    outline: outlineOf(labs),
    rgb: range(3).map((channel) => sum(MIDDLE.map((at, index) => rgbs[at][channel] * weights[index])) / sum(weights)),
  };
}

/** @param {Float32Array} values @param {number} step */
const blur = (values, step) => values.map((value, at) => (2 * value + (values[at - step] ?? value) + (values[at + step] ?? value)) / 4);

/** Each sample is shared among the eight bins around it, so that a small change of colour is small here too. @param {number[][]} labs */
function histogram(labs) {
  const shares = new Float32Array(BINS ** 3 / 2);
  for (const [lightness, a, b] of labs) {
    const place = [lightness / BIN, a / BIN + 5, b / BIN + 5].map((along) => clamp(along, 0, BINS - 2));
    for (let corner = 0; corner < 8; corner++) {
      let bin = 0, share = 1 / labs.length;
      for (let axis = 0; axis < 3; axis++) {
        const whole = Math.floor(place[axis]) + ((corner >> axis) & 1);
        bin = bin * BINS + whole;
        share *= 1 - Math.abs(place[axis] - whole);
      }
      shares[bin] += share;
    }
  }
  return shares;
}

/** It is 0 for copies, and about 1 where either the colours or the patterns have nothing in common. @param {Look} one @param {Look} other */
export function distance(one, other) {
  let overlap = 0, mismatch = Infinity;
  for (const bin of one.bins) overlap += one.colours[bin] * other.colours[bin];
  for (const shift of SHIFTS) {
    let squares = 0;
    for (let spot = 0; spot < SPOTS.length && squares < mismatch; spot++) {
      squares += (one.pattern[SPOTS[spot]] - other.pattern[SPOTS[spot] + shift]) ** 2;
    }
    mismatch = Math.min(mismatch, squares);
  }
  return Math.sqrt(Math.max(0, 1 - overlap) + mismatch / (one.energy + other.energy + FAINT));
}

/** A piece has an edge on every way from its middle to the rim, and a painted background only on some. @param {number[][]} labs */
function outlineOf(labs) {
  const edges = RAYS.map((ray) => Math.max(...ray.slice(2).map((at, step) => contrast(labs[at], labs[ray[step]]))));
  return mean(edges.sort((a, b) => a - b).slice(0, RAYS.length / 2));
}
