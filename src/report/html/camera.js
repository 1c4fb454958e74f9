// Which part of the board is in view, and where each cell is on the canvas.

/** Room for the numbers of rows and columns. */
const MARGIN = 26;
const MOST_PIXELS = 120, MOST_FITTED_PIXELS = 84;

export class Camera {
  /** The size of the board, in cells. */
  width = 1;
  height = 1;
  /** The point of the board in the middle of the canvas, and the pixels to a cell. */
  x = 0;
  y = 0;
  scale = 1;
  /** Whether the whole board is to stay in view when a size changes. */
  isFitted = true;

  /** @param {HTMLCanvasElement} canvas */
  constructor(canvas) {
    this.canvas = canvas;
  }

  /** Looks at a board of this size. One of the same size as the last keeps the view. @param {{width: number, height: number}} board */
  aimAt({ width, height }) {
    const isSameSize = width === this.width && height === this.height;
    Object.assign(this, { width, height });
    if (this.isFitted || !isSameSize) this.fit();
  }

  get #fittingScale() {
    const room = (/** @type {number} */ pixels) => Math.max(pixels - 2 * MARGIN, MARGIN);
    const { clientWidth, clientHeight } = this.canvas;
    return Math.min(room(clientWidth) / this.width, room(clientHeight) / this.height, MOST_FITTED_PIXELS);
  }

  fit() {
    Object.assign(this, { scale: this.#fittingScale, x: this.width / 2, y: this.height / 2, isFitted: true });
  }

  /** Zooms about a pixel of the canvas. @param {number} factor */
  zoom(factor, left = this.canvas.clientWidth / 2, top = this.canvas.clientHeight / 2) {
    const [right, down] = [left - this.canvas.clientWidth / 2, top - this.canvas.clientHeight / 2];
    const before = this.scale;
    this.scale = Math.max(this.#fittingScale / 2, Math.min(before * factor, MOST_PIXELS));
    const growth = this.scale / before - 1;
    this.pan(right * growth, down * growth);
  }

  /** @param {number} right @param {number} down Pixels. */
  pan(right, down) {
    this.x = Math.max(0, Math.min(this.x + right / this.scale, this.width));
    this.y = Math.max(0, Math.min(this.y - down / this.scale, this.height));
    this.isFitted = false;
  }

  /** Brings a cell into view, if it is not. @param {number} x @param {number} y */
  reveal(x, y) {
    if (this.isFitted) return;
    const isFar = (/** @type {number} */ cells, /** @type {number} */ pixels) =>
      (Math.abs(cells) + 2) * this.scale > pixels / 2;
    if (isFar(x - this.x, this.canvas.clientWidth)) this.x = x + 0.5;
    if (isFar(y - this.y, this.canvas.clientHeight)) this.y = y + 0.5;
  }

  /** The pixel of the line `x` cells from the left. @param {number} x */
  left(x) {
    return this.canvas.clientWidth / 2 + (x - this.x) * this.scale;
  }

  /** The pixel of the line `y` cells from the bottom. @param {number} y */
  top(y) {
    return this.canvas.clientHeight / 2 - (y - this.y) * this.scale;
  }

  /** The cell under the pointer, if any. @param {MouseEvent} event */
  siteAt({ clientX, clientY }) {
    const corner = this.canvas.getBoundingClientRect();
    const x = Math.floor((clientX - corner.left - this.left(0)) / this.scale);
    const y = Math.floor((this.top(0) - (clientY - corner.top)) / this.scale);
    return x >= 0 && x < this.width && y >= 0 && y < this.height ? { x, y } : undefined;
  }

  get inView() {
    const [across, up] = [this.canvas.clientWidth, this.canvas.clientHeight].map((pixels) => pixels / this.scale / 2);
    return {
      fromX: Math.max(0, Math.floor(this.x - across)),
      toX: Math.min(this.width, Math.ceil(this.x + across)),
      fromY: Math.max(0, Math.floor(this.y - up)),
      toY: Math.min(this.height, Math.ceil(this.y + up)),
    };
  }
}
