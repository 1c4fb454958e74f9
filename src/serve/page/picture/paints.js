// Chooses the page's colours that are nearest to those in a picture.

import { range } from "./numbers.js";

/** @typedef {import("../../../report/html/cells.js").Colour} Colour */

/** People say "green" sooner than "lime", so these paints are preferred. */
const PLAIN_NAMES = new Set("rgbypow");
const LAST_YELLOW = Math.PI / 3, PURE_GREEN = 2 * Math.PI / 3;

/** The hue is an angle. The others go from 0 to 1, and only `chroma` is low for a dark colour. @param {number[]} rgb */
function describe([red, green, blue]) {
  const [most, least] = [Math.max(red, green, blue), Math.min(red, green, blue)];
  const angle = Math.atan2(Math.sqrt(3) * (green - blue), 2 * red - green - blue);
  // Yellow is a narrow band, and people call what lies just beyond it green.
  const hue = angle + Math.max(0, Math.min(3 * (angle - LAST_YELLOW), 0.7 * (PURE_GREEN - angle)));
  return { hue, colourful: Math.min(1, (most - least) / (0.4 * most + 1)), chroma: (most - least) / 255 };
}

/** How badly a paint suits a colour. People name a colour mostly by its hue. @param {number[]} rgb @param {Colour} paint */
export function misfit(rgb, paint) {
  const [seen, painted] = [describe(rgb), describe(paint.rgb)];
  const turn = Math.acos(Math.cos(seen.hue - painted.hue)) * Math.min(seen.colourful, painted.colourful);
  return 1.6 * turn + Math.abs(seen.colourful - painted.colourful) + 0.6 * Math.abs(seen.chroma - painted.chroma) + (PLAIN_NAMES.has(paint.name) ? 0 : 0.32);
}

/** A different paint for each colour, by its index. There must be enough. @param {number[][]} rgbs @param {Colour[]} paints */
export function choosePaints(rgbs, paints) {
  const order = range(paints.length);
  const cost = (/** @type {number} */ colour, /** @type {number} */ place) =>
    (colour < rgbs.length ? misfit(rgbs[colour], paints[order[place]]) ** 2 : 0);
  // Any two trade paints where that fits better.
  for (const _ of paints) {
    for (const one of range(rgbs.length)) {
      for (const other of range(paints.length)) {
        if (cost(one, other) + cost(other, one) < cost(one, one) + cost(other, other)) [order[one], order[other]] = [order[other], order[one]];
      }
    }
  }
  return order.slice(0, rgbs.length);
}
