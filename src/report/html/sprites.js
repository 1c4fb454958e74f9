// The picture of each kind of cell. All are drawn in a square of side 1, with the origin in its middle.

import { BOMB, EMPTY, HYPERCUBE, ROCK, WALL, colourOf, isPower } from "./cells.js";
import { make } from "./dom.js";

/**
 * @typedef {import("./cells.js").Colour} Colour
 * @typedef {CanvasRenderingContext2D} Pen
 * @typedef {{corners: number, size: number, turn?: number, dent?: number, lower?: number}} Shape
 *   `dent` pulls in every second corner.
 */

export const FLOOR = [27, 32, 44];
const STONE = [104, 88, 78], PEBBLE = [112, 119, 134], IRON = [20, 20, 24], WHITE = [255, 255, 255];

/** @type {Shape[]} Each colour has a shape too, for those who cannot tell colours apart. */
const SHAPES = [
  { corners: 40, size: 0.34 },
  { corners: 4, size: 0.42, turn: 1 / 8 },
  { corners: 4, size: 0.4 },
  { corners: 10, size: 0.41, dent: 0.58, lower: 0.03 },
  { corners: 3, size: 0.42, lower: 0.1 },
  { corners: 6, size: 0.37, turn: 1 / 12 },
  { corners: 3, size: 0.42, turn: 1 / 2, lower: -0.1 },
  { corners: 8, size: 0.46, turn: 1 / 8, dent: 0.5 },
  { corners: 5, size: 0.37, lower: 0.03 },
  { corners: 20, size: 0.39, dent: 0.72 },
];

/** @param {number[]} rgb @param {number} lighter Added to each channel. */
export const css = (rgb, lighter = 0) => `rgb(${rgb.map((channel) => channel + lighter).join(" ")})`;

/** One colour that stands for a cell too small to draw. @param {number} code @param {Colour[]} colours */
export function blockColour(code, colours) {
  return colourOf(code, colours)?.rgb ?? [FLOOR, STONE, PEBBLE][code] ?? WHITE;
}

/** @param {number} code @param {Colour[]} colours @param {number} pixels @param {boolean} isNamed */
export function sprite(code, colours, pixels, isNamed) {
  const canvas = make("canvas", { width: pixels, height: pixels });
  const pen = /** @type {Pen} */ (canvas.getContext("2d"));
  pen.setTransform(pixels, 0, 0, pixels, pixels / 2, pixels / 2);
  Object.assign(pen, { lineJoin: "round", lineCap: "round", textAlign: "center", textBaseline: "middle" });
  const colour = colourOf(code, colours);
  if (colour) drawGem(pen, colour, isPower(code), isNamed);
  else if (code === WALL) drawWall(pen);
  else if (code === ROCK) drawSolid(pen, { corners: 14, size: 0.33, turn: 0.03, dent: 0.84, lower: 0.04 }, PEBBLE);
  else if (code === HYPERCUBE) drawHypercube(pen);
  else if (code !== EMPTY) drawBomb(pen, code - BOMB);
  return canvas;
}

/** @param {Pen} pen @param {Shape} shape */
function trace(pen, { corners, size, turn = 0, dent = 1, lower = 0 }) {
  pen.beginPath();
  for (let corner = 0; corner < corners; corner++) {
    const angle = 2 * Math.PI * (turn + corner / corners);
    const radius = size * (corner % 2 ? dent : 1);
    pen.lineTo(radius * Math.sin(angle), lower - radius * Math.cos(angle));
  }
  pen.closePath();
}

/** A shape with round corners, lit from above. @param {Pen} pen @param {Shape} shape @param {number[]} rgb */
function drawSolid(pen, shape, rgb) {
  const light = pen.createLinearGradient(0, -0.4, 0, 0.4);
  light.addColorStop(0, css(rgb, 28));
  light.addColorStop(1, css(rgb, -22));
  Object.assign(pen, { fillStyle: light, strokeStyle: light, lineWidth: 0.08 });
  trace(pen, shape);
  pen.fill();
  pen.stroke();
}

/** @param {Pen} pen @param {string} text @param {string} ink @param {number} height @param {number} lower */
function drawLabel(pen, text, ink, height, lower) {
  // Browsers round tiny fonts, so a large one is scaled down.
  pen.translate(0, lower);
  pen.scale(height / 100, height / 100);
  Object.assign(pen, { fillStyle: ink, font: "700 100px system-ui, sans-serif" });
  pen.fillText(text, 0, 0, 52 / height);
}

/** @param {Pen} pen @param {Colour} colour @param {boolean} hasPower @param {boolean} isNamed */
function drawGem(pen, colour, hasPower, isNamed) {
  const shape = SHAPES[colour.shape % SHAPES.length];
  if (hasPower) {
    trace(pen, { corners: 24, size: 0.5, dent: 0.76 });
    pen.fillStyle = "#fff6d6";
    pen.fill();
    pen.scale(0.8, 0.8);
    trace(pen, shape);
    Object.assign(pen, { strokeStyle: css(IRON), lineWidth: 0.15 });
    pen.stroke();
  }
  drawSolid(pen, shape, colour.rgb);
  const name = colour.name + (hasPower ? "+" : "");
  if (isNamed) drawLabel(pen, name, "#000b", [...name].length > 2 ? 0.19 : 0.3, shape.lower ?? 0);
}

/** @param {Pen} pen */
function drawWall(pen) {
  pen.fillStyle = css(STONE);
  pen.fillRect(-0.5, -0.5, 1, 1);
  Object.assign(pen, { strokeStyle: css(STONE, -22), lineWidth: 0.035 });
  pen.stroke(new Path2D("M-.5 -.48 h1 M-.5 .02 h1 M-.25 -.48 v.5 M.25 .02 v.5"));
}

/** @param {Pen} pen */
function drawHypercube(pen) {
  Object.assign(pen, { strokeStyle: "#fff", lineWidth: 0.045 });
  const face = new Path2D("M0 0 L-.36 -.208 L0 -.416 L.36 -.208 Z");
  for (const [from, to] of [["#ffe86b", "#ff6bb5"], ["#6be4ff", "#9a6bff"], ["#ff8a5c", "#5cf0a0"]]) {
    const sheen = pen.createLinearGradient(-0.3, 0, 0.3, 0);
    sheen.addColorStop(0, from);
    sheen.addColorStop(1, to);
    pen.fillStyle = sheen;
    pen.fill(face);
    pen.stroke(face);
    pen.rotate((2 * Math.PI) / 3);
  }
}

/** @param {Pen} pen @param {number} count */
function drawBomb(pen, count) {
  Object.assign(pen, { strokeStyle: "#d9c7a0", lineWidth: 0.06 });
  pen.stroke(new Path2D("M.16 -.22 Q.22 -.38 .35 -.35"));
  pen.fillStyle = "#ffb02e";
  pen.fill(new Path2D("M.37 -.48 l.03 .09 .09 .03 -.09 .03 -.03 .09 -.03 -.09 -.09 -.03 .09 -.03 Z"));
  trace(pen, { corners: 40, size: 0.34, lower: 0.06 });
  Object.assign(pen, { fillStyle: css(IRON), strokeStyle: "#ff6b57", lineWidth: 0.05 });
  pen.fill();
  pen.stroke();
  drawLabel(pen, String(count), "#fff", 0.38, 0.08);
}
