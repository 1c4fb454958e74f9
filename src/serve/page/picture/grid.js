// Finds the rows and columns in a frame, from the period at which the picture's edges repeat.

import { cheapest, clamp, mean, range, sum } from "./numbers.js";
import { contrast, lab, resample } from "./pixels.js";

/**
 * @typedef {import("./pixels.js").Frame} Frame
 * @typedef {{rows: number, columns: number}} Size
 * @typedef {Size & {frame: Frame}} Grid
 * @typedef {{count: number, period: number, strength: number}} Beat
 *   How strongly a side suggests `count` cells, each `period` samples long.
 */

export const MOST_LINES = 30;
/** Each side is sampled along a few wide strips, which average away textures that are finer than a cell. */
const SAMPLES = 320, STRIPS = 16;
/** Even steps from -1 to 1, the smallest first. */
const NUDGES = range(41).map((step) => (step % 2 ? -step - 1 : step) / 40);

/** Cells are numbered row by row from the top. @param {Grid} grid @param {number} cell @returns {Frame} */
export function cellFrame({ frame, rows, columns }, cell) {
  const [width, height] = [(frame.right - frame.left) / columns, (frame.bottom - frame.top) / rows];
  const [left, top] = [frame.left + (cell % columns) * width, frame.top + Math.floor(cell / columns) * height];
  return { left, top, right: left + width, bottom: top + height };
}

export class GridFinder {
  /** @param {import("./pixels.js").Pixels} pixels @param {Frame} frame */
  constructor(pixels, frame) {
    const [rows, columns] = [resample(pixels, frame, SAMPLES, STRIPS), resample(pixels, frame, STRIPS, SAMPLES)];
    /** @param {(strip: number, along: number) => number[]} sample */
    const strips = (sample) => range(STRIPS).map((strip) => range(SAMPLES).map((along) => lab(sample(strip, along))));
    this.across = new Side(strips((strip, along) => rows[strip * SAMPLES + along]), frame.left, frame.right);
    this.down = new Side(strips((strip, along) => columns[along * STRIPS + strip]), frame.top, frame.bottom);
  }

  /** The strongest pair of beats that gives nearly square cells. @returns {Size} */
  guess() {
    const pairs = this.across.beats.flatMap((across) => this.down.beats.map((down) => ({ across, down })));
    const { across, down } = cheapest(pairs, ({ across, down }) => {
      const stretch = Math.log((across.period * this.across.scale) / (down.period * this.down.scale));
      return -(across.strength + down.strength) * Math.exp(-4 * stretch ** 2);
    });
    return { rows: down.count, columns: across.count };
  }

  /** The frame, moved a little to sit on the cells. @param {Size} size @returns {Grid} */
  fit({ rows, columns }) {
    const [[left, right], [top, bottom]] = [this.across.ends(columns), this.down.ends(rows)];
    return { rows, columns, frame: { left, top, right, bottom } };
  }
}

/** The frame's width or its height. */
class Side {
  /** @param {number[][][]} strips In Lab. @param {number} from @param {number} to Both in pixels. */
  constructor(strips, from, to) {
    this.from = from;
    this.scale = (to - from) / SAMPLES;
    this.strips = strips;
    const edges = strips.map(edgesOf);
    this.edges = range(SAMPLES).map((along) => sum(edges.map((strip) => strip[along])));
    const echo = autocorrelation(edges);
    this.beats = range(MOST_LINES).map((index) => strongestBeat(echo, index + 1));
  }

  /** Where `count` cells start and end. Most pieces are their own mirror image, so a cell should be too. @param {number} count */
  ends(count) {
    const { period } = this.beats[count - 1];
    const spare = SAMPLES - count * period;
    const starts = NUDGES.map((nudge) => spare / 2 + nudge * (period / 5 + Math.abs(spare) / 2));
    const start = cheapest(starts, (first) => {
      const middles = range(count).map((cell) => first + (cell + 0.5) * period);
      // One end may be far off, as where a board has no top edge.
      const off = Math.min(Math.abs(first), Math.abs(first - spare)) / period;
      // Edges place the cells closely, but only colours tell a piece from the gap between two.
      return this.#edgeAsymmetry(middles, period) * this.#colourAsymmetry(middles, period) ** 4 * (1 + 20 * off ** 2);
    });
    return [start, start + count * period].map((along) => this.from + along * this.scale);
  }

  /** How unlike the two halves of a cell are, with all cells laid over each other. @param {number[]} middles @param {number} period */
  #edgeAsymmetry(middles, period) {
    const edgesAt = (/** @type {number} */ way) => sum(middles.map((middle) => between(this.edges, middle + way - 0.5)));
    return sum(range(12).map((step) => ((step + 0.5) / 24) * period).map((way) => (edgesAt(way) - edgesAt(-way)) ** 2));
  }

  /** @param {number[]} middles @param {number} period */
  #colourAsymmetry(middles, period) {
    const mirrored = middles.flatMap((middle) => [0.08, 0.16, 0.24, 0.32, 0.4].map((way) =>
      [middle - way * period, middle + way * period].map((along) => clamp(Math.floor(along), 0, SAMPLES - 1))));
    return sum(mirrored.map(([one, other]) => sum(this.strips.map((strip) => contrast(strip[one], strip[other])))));
  }
}

/** The value at an index that need not be whole. Past the ends it is 0. @param {number[]} values @param {number} index */
function between(values, index) {
  const whole = Math.floor(index);
  return (values[whole] ?? 0) * (whole + 1 - index) + (values[whole + 1] ?? 0) * (index - whole);
}

/** How sharply the colour changes at each sample, less the mean. Faint edges count for more than their share. @param {number[][]} strip */
function edgesOf(strip) {
  const edges = strip.map((here, along) => contrast(strip[along - 2] ?? here, strip[along + 2] ?? here) ** (2 / 3));
  const level = mean(edges);
  return edges.map((edge) => edge - level);
}

/** How well the edges match themselves when moved by 0, 1, 2 and more samples. @param {number[][]} strips */
function autocorrelation(strips) {
  const echo = range(SAMPLES).map((lag) => {
    let total = 0;
    for (const strip of strips) for (let along = lag; along < SAMPLES; along++) total += strip[along] * strip[along - lag];
    return total;
  });
  return echo.map((match) => match / (echo[0] || 1));
}

/** The period near `count` to a side at whose multiples the echo stands out most. @param {number[]} echo @param {number} count @returns {Beat} */
function strongestBeat(echo, count) {
  const beats = NUDGES.map((nudge) => {
    const period = SAMPLES / (count + nudge * Math.min(0.5, count / 10));
    let peaks = 0;
    for (let cells = 1; cells < count; cells++) {
      peaks += between(echo, cells * period);
      for (let part = -5.5; part < 6; part++) peaks -= between(echo, (cells + part / 12) * period) / 12;
    }
    // A plain sum would favour half the period, and a mean twice the period.
    return { count, period, strength: (peaks / count ** 0.75) * (1 - 0.2 * nudge ** 2) };
  });
  return cheapest(beats, ({ strength }) => -strength);
}
