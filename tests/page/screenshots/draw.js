// Draws screenshots of games that do not exist: pieces on a painted background, with noise and JPEG blur.

/**
 * @typedef {object} Scene
 * @property {string[]} rows Letters are pieces, `#` is a wall and `*` a rock.
 * @property {"gems" | "tiles" | "glyphs"} style Gems differ in colour and shape, tiles in colour, and glyphs in shape alone.
 * @property {number} cell A cell's width in pixels.
 * @property {number} [stretch] Its height over its width.
 * @property {number} seed
 * @property {number} width
 * @property {number} height The board is in the middle.
 */

/** @type {Record<string, string>} */
const INKS = { r: "#d92b2b", g: "#2fae3e", b: "#2a62dd", y: "#f0d520", p: "#9333d1", o: "#f28418", w: "#e6e6e6", "*": "#6f6a66" };
const GLYPHS = ["M-3-3L3 3M3-3L-3 3", "M-3-3H3V3H-3Z", "M0-3V3M-3 0H3", "M-3-2H3M-3 2H3", "M0-3L3 3H-3Z", "M-2-3V3M2-3V3", "M-3 3L3-3", "M0 0h.1"];

/** Numbers from 0 to 1. @param {number} seed */
function seeded(seed) {
  return () => (seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0) / 2 ** 32;
}

/** @param {Scene} scene @returns {Promise<{file: File, frame: number[]}>} The frame is left, top, right and bottom. */
async function drawScene({ rows, style, cell, stretch = 1, seed, width, height }) {
  const random = seeded(seed);
  const canvas = new OffscreenCanvas(width, height);
  const pen = /** @type {OffscreenCanvasRenderingContext2D} */ (canvas.getContext("2d"));
  const [across, down] = [rows[0].length * cell, rows.length * cell * stretch];
  const [left, top] = [(width - across) / 2, (height - down) / 2];

  const sky = pen.createLinearGradient(0, 0, width / 3, height);
  for (const stop of [0, 0.5, 1]) sky.addColorStop(stop, `hsl(${360 * random()} 35% ${25 + 40 * random()}%)`);
  pen.fillStyle = sky;
  pen.fillRect(0, 0, width, height);
  for (let cloud = 0; cloud < 40; cloud++) {
    pen.fillStyle = `hsl(${360 * random()} 40% 50% / 25%)`;
    pen.beginPath();
    pen.ellipse(width * random(), height * random(), 3 * cell * random(), cell * random(), 3 * random(), 0, 7);
    pen.fill();
  }

  rows.forEach((row, y) => [...row].forEach((letter, x) => {
    pen.setTransform(cell / 12, 0, 0, (cell * stretch) / 12, left + (x + 0.5) * cell, top + (y + 0.5) * cell * stretch);
    pen.fillStyle = style === "gems" && (x + y) % 2 ? "#0008" : "#0006";
    pen.fillRect(-6, -6, 12, 12);
    if (letter === "#") drawWall(pen);
    else if (letter !== ".") drawPiece(pen, letter, style);
  }));

  const image = pen.getImageData(0, 0, width, height);
  image.data.forEach((level, index) => index % 4 < 3 && (image.data[index] = level + 24 * (random() - 0.5)));
  pen.putImageData(image, 0, 0);
  const jpeg = await canvas.convertToBlob({ type: "image/jpeg", quality: 0.6 });
  return { file: new File([jpeg], "shot.jpg", { type: jpeg.type }), frame: [left, top, left + across, top + down] };
}

/** @param {OffscreenCanvasRenderingContext2D} pen */
function drawWall(pen) {
  Object.assign(pen, { fillStyle: "#8a7358", strokeStyle: "#3d3226", lineWidth: 0.6 });
  pen.fillRect(-6, -6, 12, 12);
  pen.stroke(new Path2D("M-6-6H6M-6-2H6M-6 2H6M-3-6v4M3-2v4M-3 2v4"));
}

/** @param {OffscreenCanvasRenderingContext2D} pen @param {string} letter @param {Scene["style"]} style */
function drawPiece(pen, letter, style) {
  const kind = Object.keys(INKS).indexOf(letter);
  const shine = pen.createRadialGradient(-2, -2, 0, -2, -2, 9);
  shine.addColorStop(0, "#fff7");
  shine.addColorStop(0.4, "#8880");
  shine.addColorStop(1, "#0005");
  pen.beginPath();
  const corners = [4, 6, 30, 5, 3, 8, 12, 7][kind];
  if (style !== "gems") pen.roundRect(-5.6, -5.6, 11.2, 11.2, 1);
  else for (let turn = 0; turn < 6.28; turn += (2 * Math.PI) / corners) pen.lineTo(5 * Math.sin(turn), -5 * Math.cos(turn));
  pen.fillStyle = style === "glyphs" ? "#cbbf9a" : INKS[letter];
  pen.fill();
  pen.fillStyle = shine;
  pen.fill();
  Object.assign(pen, { strokeStyle: "#222", lineWidth: 1.1, lineCap: "round" });
  if (style === "glyphs") pen.stroke(new Path2D(GLYPHS[kind]));
}
