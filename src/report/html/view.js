// Draws the part of the board that is in view. Only that part costs time, however large the board.

import { Camera } from "./camera.js";
import { BOMB, EMPTY } from "./cells.js";
import { drawBlast, drawMark, drawNumbers, swapMark } from "./overlays.js";
import { FLOOR, blockColour, css, sprite } from "./sprites.js";
import { Tape } from "./tape.js";

/** With fewer pixels to a cell than the first, a cell is a plain block of colour. */
const SHAPES_FROM = 9, NAMES_FROM = 24;

/** @typedef {{right?: number, up?: number, size?: number, code?: number}} Motion How far a cell has got in a step. */

export class View {
  tape = new Tape({ width: 1, height: 1, playable: null, colours: [], cells: "A" });
  /** How much of the tape's next step is done, from 0 to 1. */
  progress = 0;
  /** @type {import("./overlays.js").Mark[]} Drawn on top, such as a cursor or a hint. */
  marks = [];
  /** @type {Map<number, HTMLCanvasElement>} By code, for cells of `#spritePixels`. */
  #sprites = new Map();
  #spritePixels = 0;

  /** @param {HTMLCanvasElement} canvas */
  constructor(canvas) {
    this.canvas = canvas;
    this.pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
    this.camera = new Camera(canvas);
    new ResizeObserver(() => this.draw()).observe(canvas);
  }

  /** @param {Tape} tape */
  load(tape) {
    Object.assign(this, { tape, progress: 0 });
    this.camera.aimAt(tape);
    this.#sprites.clear();
  }

  draw() {
    const { canvas, pen, camera, tape } = this;
    if (!canvas.clientWidth || !canvas.clientHeight) return;
    if (camera.isFitted) camera.fit();
    canvas.width = canvas.clientWidth * devicePixelRatio;
    canvas.height = canvas.clientHeight * devicePixelRatio;
    pen.scale(devicePixelRatio, devicePixelRatio);
    pen.textBaseline = "middle";
    if (camera.scale < SHAPES_FROM) this.#drawBlocks();
    else this.#drawShapes();
    pen.fillStyle = "#12151d99";
    const rowsOutOfPlay = Math.max(0, tape.height - tape.playable);
    pen.fillRect(camera.left(0), camera.top(tape.height), tape.width * camera.scale, rowsOutOfPlay * camera.scale);
    for (const mark of [...this.#marksOfNextStep(), ...this.marks]) drawMark(pen, camera, mark);
    drawNumbers(pen, camera);
  }

  #drawBlocks() {
    const { tape, canvas, camera } = this;
    const paints = Array.from({ length: BOMB + 100 }, (_, code) => [...blockColour(code, tape.colours), 255]);
    const inks = new Uint32Array(new Uint8Array(paints.flat()).buffer);
    const image = this.pen.createImageData(canvas.width, canvas.height);
    const pixels = new Uint32Array(image.data.buffer);
    const scale = camera.scale * devicePixelRatio;
    const columns = Int32Array.from({ length: canvas.width }, (_, left) =>
      Math.floor(camera.x + (left - canvas.width / 2) / scale));
    for (let top = 0; top < image.height; top++) {
      const y = Math.floor(camera.y - (top - image.height / 2) / scale);
      if (y < 0 || y >= tape.height) continue;
      for (let left = 0; left < columns.length; left++) {
        const x = columns[left];
        if (x >= 0 && x < tape.width) pixels[top * columns.length + left] = inks[tape.cells[tape.index(x, y)]];
      }
    }
    this.pen.putImageData(image, 0, 0);
  }

  /** The empty grid, and the blasts on it. */
  #drawFloor() {
    const { tape, pen, camera } = this;
    const { fromX, toX, fromY, toY } = camera.inView;
    const [across, up] = [toX - fromX, toY - fromY].map((cells) => cells * camera.scale);
    pen.fillStyle = css(FLOOR);
    pen.fillRect(camera.left(fromX), camera.top(toY), across, up);
    pen.fillStyle = css(FLOOR, 14);
    for (let x = fromX; x <= toX; x++) pen.fillRect(Math.floor(camera.left(x)), camera.top(toY), 1, up);
    for (let y = fromY; y <= toY; y++) pen.fillRect(camera.left(fromX), Math.floor(camera.top(y)), across, 1);
    pen.save();
    pen.beginPath();
    pen.rect(camera.left(fromX), camera.top(toY), across, up);
    pen.clip();
    for (const centre of tape.next?.blasts ?? []) drawBlast(pen, camera, centre, this.progress);
    pen.restore();
  }

  #drawShapes() {
    const { tape, pen, camera } = this;
    const { fromX, toX, fromY, toY } = camera.inView;
    const motions = this.#motions();
    this.#drawFloor();
    for (let x = fromX; x < toX; x++) {
      for (let y = fromY; y < toY; y++) {
        const index = tape.index(x, y);
        const { right = 0, up = 0, size = 1, code = tape.cells[index] } = motions.get(index) ?? {};
        if (code === EMPTY) continue;
        // Whole pixels, so that no seam shows between walls.
        const [left, top] = [camera.left(x + right + (1 - size) / 2), camera.top(y + up + (1 + size) / 2)];
        const side = Math.ceil(camera.scale * size);
        pen.drawImage(this.#sprite(code), Math.floor(left), Math.floor(top), side, side);
      }
    }
  }

  /** The cells that the next step moves, by index. */
  #motions() {
    const { tape, progress } = this;
    /** @type {Map<number, Motion>} */
    const motions = new Map();
    if (!tape.next || progress === 0) return motions;
    const { swap = [], gone = [], changed = [], falls = [] } = tape.next;
    const eased = progress * progress * (3 - 2 * progress);
    swap.forEach(([x, y], i) => {
      const [otherX, otherY] = swap[1 - i];
      motions.set(tape.index(x, y), { right: (otherX - x) * eased, up: (otherY - y) * eased });
    });
    const [firstHalf, secondHalf] = [Math.min(2 * progress, 1), Math.max(2 * progress - 1, 0)];
    for (const [x, y] of gone) motions.set(tape.index(x, y), { size: 1 - firstHalf });
    for (const [x, y, , code] of changed) {
      motions.set(tape.index(x, y), { code, size: 1 + 0.4 * Math.sin(Math.PI * progress) });
    }
    const fallen = (gone.length ? secondHalf : progress) ** 2;
    const { fromY, toY } = this.camera.inView;
    for (const [x, y, cells, distance] of falls) {
      for (let row = Math.max(y, fromY); row < Math.min(y + cells, toY); row++) {
        const index = tape.index(x, row);
        motions.set(index, { ...motions.get(index), up: -distance * fallen });
      }
    }
    return motions;
  }

  /** @param {number} code */
  #sprite(code) {
    const pixels = Math.ceil(this.camera.scale * devicePixelRatio);
    if (pixels !== this.#spritePixels) this.#sprites.clear();
    this.#spritePixels = pixels;
    const made = this.#sprites.get(code) ?? sprite(code, this.tape.colours, pixels, this.camera.scale >= NAMES_FROM);
    this.#sprites.set(code, made);
    return made;
  }

  #marksOfNextStep() {
    const { swap, gone = [], changed = [] } = this.tape.next ?? {};
    if (swap) return [this.progress === 0 ? swapMark(swap, "#fff") : { cells: swap, ink: "#fff" }];
    if (this.progress > 0.5 && this.camera.scale >= SHAPES_FROM) return [];
    return [
      ...gone.map((cell) => ({ cells: [cell], ink: "#ffd84a" })),
      ...changed.map((cell) => ({ cells: [cell], ink: "#7fe7ff", isDashed: true })),
    ];
  }
}
