// What is drawn over and around the cells: marks, blasts, and the numbers of rows and columns.

/**
 * @typedef {import("./camera.js").Camera} Camera
 * @typedef {object} Mark A frame around one cell, or two neighbours.
 * @property {number[][]} cells Each starts with its `x` and `y`.
 * @property {string} ink
 * @property {boolean} [isDashed]
 * @property {string} [sign] Written between the cells.
 */

const BACKGROUND = "#12151d";

/** @param {CanvasRenderingContext2D} pen @param {Camera} camera @param {Mark} mark */
export function drawMark(pen, camera, { cells, ink, isDashed, sign }) {
  const { scale } = camera;
  const [[x, y], [lastX, lastY]] = [cells[0], cells[cells.length - 1]];
  // A mark stays large enough to find from far away.
  const grow = Math.max(0, 6 - scale / 2);
  const [across, up] = [lastX - x, lastY - y].map((apart) => (Math.abs(apart) + 1) * scale + 2 * grow);
  const [left, top] = [camera.left(Math.min(x, lastX)) - grow, camera.top(Math.max(y, lastY) + 1) - grow];
  Object.assign(pen, { strokeStyle: ink, fillStyle: ink, lineWidth: Math.max(2, scale / 20) });
  pen.setLineDash(isDashed ? [scale / 7, scale / 10] : []);
  pen.beginPath();
  pen.roundRect(left, top, across, up, scale / 6);
  pen.stroke();
  if (!sign || scale < 24) return;
  pen.beginPath();
  pen.arc(left + across / 2, top + up / 2, scale / 5, 0, 2 * Math.PI);
  pen.fill();
  Object.assign(pen, { fillStyle: BACKGROUND, font: `700 ${scale / 3.2}px system-ui, sans-serif`, textAlign: "center" });
  pen.fillText(sign, left + across / 2, top + up / 2);
}

/** The frame and double arrow of a swap. @param {number[][]} cells @param {string} ink @returns {Mark} */
export const swapMark = (cells, ink) => ({ cells, ink, sign: cells[0][0] === cells[1][0] ? "↕\uFE0E" : "↔\uFE0E" });

/**
 * A burst that swells and fades.
 * @param {CanvasRenderingContext2D} pen @param {Camera} camera @param {number[]} centre @param {number} progress
 */
export function drawBlast(pen, camera, [x, y], progress) {
  const [left, top] = [camera.left(x + 0.5), camera.top(y + 0.5)];
  const radius = camera.scale * (1.55 + 0.6 * progress);
  const fire = pen.createRadialGradient(left, top, 0, left, top, radius);
  fire.addColorStop(0, "#fff");
  fire.addColorStop(0.4, "#ffd84a");
  fire.addColorStop(1, "#ff5a1f");
  pen.beginPath();
  for (let corner = 0; corner < 32; corner++) {
    const [angle, reach] = [(corner * Math.PI) / 16, corner % 2 ? 0.62 * radius : radius];
    pen.lineTo(left + reach * Math.sin(angle), top + reach * Math.cos(angle));
  }
  Object.assign(pen, { fillStyle: fire, globalAlpha: Math.min(2 * (1 - progress), 1) });
  pen.fill();
}

/** @param {CanvasRenderingContext2D} pen @param {Camera} camera */
export function drawNumbers(pen, camera) {
  const { width, height, scale } = camera;
  const { fromX, toX, fromY, toY } = camera.inView;
  const spacing = (/** @type {number} */ pixels) => {
    for (let power = 1; ; power *= 10) {
      for (const every of [power, 2 * power, 5 * power]) if (every * scale >= pixels) return every;
    }
  };
  const gutter = 8 * String(height).length + 10;
  const [left, top] = [Math.max(camera.left(0), gutter), Math.max(camera.top(height), 20)];
  pen.fillStyle = BACKGROUND;
  pen.fillRect(0, 0, gutter - 3, camera.canvas.clientHeight);
  pen.fillRect(0, 0, camera.canvas.clientWidth, 17);
  Object.assign(pen, { fillStyle: "#9aa3b8", font: "12px system-ui, sans-serif", textAlign: "center" });
  const [columnsApart, rowsApart] = [spacing(8 * String(width).length + 10), spacing(18)];
  for (let column = Math.ceil((fromX + 1) / columnsApart) * columnsApart; column <= toX; column += columnsApart) {
    pen.fillText(String(column), camera.left(column - 0.5), top - 10);
  }
  pen.textAlign = "right";
  const [firstRow, lastRow] = [height - toY + 1, height - fromY];
  for (let row = Math.ceil(firstRow / rowsApart) * rowsApart; row <= lastRow; row += rowsApart) {
    pen.fillText(String(row), left - 7, camera.top(height - row + 0.5));
  }
}
