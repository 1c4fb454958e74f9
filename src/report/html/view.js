// Draws the part of the board that is in view. Only that part costs time, however large the board.

const BACKGROUND = [18, 21, 29], FLOOR = [27, 32, 44], STONE = [104, 88, 78], PEBBLE = [88, 94, 108];
/** With fewer pixels to a cell than this, a cell is a plain block of colour. */
const SHAPES_FROM = 9;
const MOST_PIXELS = 120;
/** Room for the numbers of rows and columns. */
const MARGIN = 30;

/** @param {number[]} rgb */
const css = (rgb) => `rgb(${rgb.join(" ")})`;

/** Each colour has a shape too, for those who cannot tell colours apart. `dent` pulls in every second corner. */
const SHAPES = [
  { corners: 40, turn: 0, dent: 1, size: 0.4 },
  { corners: 4, turn: 0.125, dent: 1, size: 0.5 },
  { corners: 4, turn: 0, dent: 1, size: 0.47 },
  { corners: 3, turn: 0, dent: 1, size: 0.5, lower: 0.1 },
  { corners: 10, turn: 0, dent: 0.58, size: 0.48, lower: 0.03 },
  { corners: 6, turn: 1 / 12, dent: 1, size: 0.44 },
  { corners: 3, turn: 0.5, dent: 1, size: 0.5, lower: -0.1 },
  { corners: 8, turn: 0.125, dent: 0.5, size: 0.55 },
  { corners: 5, turn: 0, dent: 1, size: 0.44, lower: 0.03 },
  { corners: 20, turn: 0, dent: 0.72, size: 0.46 },
];

/**
 * The picture of a cell, `pixels` wide.
 * @param {Recording} recording @param {number} code @param {number} pixels @param {boolean} named
 */
function sprite(recording, code, pixels, named) {
  const canvas = Object.assign(document.createElement("canvas"), { width: pixels, height: pixels });
  const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  if (code === WALL) {
    pen.fillStyle = css(STONE);
    pen.fillRect(0, 0, pixels, pixels);
    return canvas;
  }
  const colour = recording.colours[code - FIRST_COLOUR];
  const rock = { corners: 14, turn: 0.03, dent: 0.86, size: 0.36, lower: 0.04 };
  const { corners, turn, dent, size, lower = 0 } = colour ? SHAPES[(code - FIRST_COLOUR) % SHAPES.length] : rock;
  pen.translate(pixels / 2, pixels * (0.5 + lower));
  for (let corner = 0; corner < corners; corner++) {
    const angle = 2 * Math.PI * (turn + corner / corners);
    const radius = 0.85 * pixels * size * (corner % 2 ? dent : 1);
    pen.lineTo(radius * Math.sin(angle), -radius * Math.cos(angle));
  }
  pen.closePath();
  pen.fillStyle = pen.strokeStyle = css(colour?.rgb ?? PEBBLE);
  Object.assign(pen, { lineJoin: "round", lineWidth: pixels * 0.07 });
  pen.fill();
  pen.stroke();
  if (colour && named) {
    Object.assign(pen, { fillStyle: "#000b", textAlign: "center", textBaseline: "middle" });
    pen.font = `600 ${pixels * ([...colour.name].length > 2 ? 0.19 : 0.3)}px system-ui, sans-serif`;
    pen.fillText(colour.name, 0, 0, pixels * 0.55);
  }
  return canvas;
}

class View {
  /** @param {HTMLCanvasElement} canvas @param {Recording} recording @param {Tape} tape */
  constructor(canvas, recording, tape) {
    this.canvas = canvas;
    this.recording = recording;
    this.tape = tape;
    this.pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
    /** @type {Map<number, HTMLCanvasElement>} Sprites by code, for the present scale. */
    this.sprites = new Map();
    /** The point of the board in the middle of the canvas, and the pixels to a cell. */
    this.x = this.y = this.scale = 0;
    /** Whether the view is as `fit` left it. */
    this.isFitted = true;
    this.fit();
  }

  get #fittingScale() {
    const room = (/** @type {number} */ pixels) => Math.max(pixels - 2 * MARGIN, MARGIN);
    const { clientWidth, clientHeight } = this.canvas;
    return Math.min(room(clientWidth) / this.tape.width, room(clientHeight) / this.tape.height, 84);
  }

  fit() {
    this.#rescale(this.#fittingScale);
    [this.x, this.y] = [this.tape.width / 2, this.tape.height / 2];
    this.isFitted = true;
  }

  /** Zooms about a pixel of the canvas. @param {number} factor */
  zoom(factor, left = this.canvas.clientWidth / 2, top = this.canvas.clientHeight / 2) {
    const [right, down] = [left - this.canvas.clientWidth / 2, top - this.canvas.clientHeight / 2];
    this.pan(right, down);
    this.#rescale(Math.max(this.#fittingScale / 2, Math.min(this.scale * factor, MOST_PIXELS)));
    this.pan(-right, -down);
    this.keepOnBoard();
  }

  /** @param {number} right @param {number} down Pixels. */
  pan(right, down) {
    this.x += right / this.scale;
    this.y -= down / this.scale;
    this.isFitted = false;
  }

  keepOnBoard() {
    this.x = Math.max(0, Math.min(this.x, this.tape.width));
    this.y = Math.max(0, Math.min(this.y, this.tape.height));
  }

  /** Brings what `step` changes into view, if it is not. @param {Step | undefined} step */
  follow(step) {
    const [x, y] = (step?.swap ?? step?.gone ?? step?.falls)?.[0] ?? [];
    if (x === undefined || y === undefined || this.isFitted) return;
    const isFar = (/** @type {number} */ cells, /** @type {number} */ pixels) =>
      (Math.abs(cells) + 2) * this.scale > pixels / 2;
    if (isFar(x - this.x, this.canvas.clientWidth)) this.x = x + 0.5;
    if (isFar(y - this.y, this.canvas.clientHeight)) this.y = y + 0.5;
  }

  /** Draws the board with `progress`, from 0 to 1, of the next step done. @param {number} progress */
  draw(progress) {
    const { canvas, pen, scale, tape } = this;
    const { clientWidth, clientHeight } = canvas;
    if (!clientWidth || !clientHeight) return;
    canvas.width = clientWidth * devicePixelRatio;
    canvas.height = clientHeight * devicePixelRatio;
    if (scale < SHAPES_FROM) this.#drawBlocks();
    pen.scale(devicePixelRatio, devicePixelRatio);
    if (scale >= SHAPES_FROM) this.#drawShapes(progress);
    const playable = this.recording.playable ?? tape.height;
    if (playable < tape.height) {
      pen.fillStyle = "#12151d99";
      pen.fillRect(this.#left(0), this.#top(tape.height), tape.width * scale, (tape.height - playable) * scale);
    }
    this.#markNextStep(progress);
    this.#drawNumbers();
  }

  /** @param {number} scale */
  #rescale(scale) {
    this.scale = scale;
    this.sprites.clear();
  }

  /** The pixel of the line `x` cells from the left. @param {number} x */
  #left(x) {
    return this.canvas.clientWidth / 2 + (x - this.x) * this.scale;
  }

  /** The pixel of the line `y` cells from the bottom. @param {number} y */
  #top(y) {
    return this.canvas.clientHeight / 2 - (y - this.y) * this.scale;
  }

  get #inView() {
    const [across, up] = [this.canvas.clientWidth, this.canvas.clientHeight].map((pixels) => pixels / this.scale / 2);
    return {
      fromX: Math.max(0, Math.floor(this.x - across)),
      toX: Math.min(this.tape.width, Math.ceil(this.x + across)),
      fromY: Math.max(0, Math.floor(this.y - up)),
      toY: Math.min(this.tape.height, Math.ceil(this.y + up)),
    };
  }

  #drawBlocks() {
    const { tape, canvas } = this;
    const opaque = (/** @type {number[]} */ rgb) => [...rgb, 255];
    const paints = [FLOOR, STONE, PEBBLE, ...this.recording.colours.map(({ rgb }) => rgb)];
    const inks = new Uint32Array(new Uint8Array(paints.flatMap(opaque)).buffer);
    const image = this.pen.createImageData(canvas.width, canvas.height);
    const pixels = new Uint32Array(image.data.buffer);
    const scale = this.scale * devicePixelRatio;
    const columns = Int32Array.from({ length: canvas.width }, (_, left) =>
      Math.floor(this.x + (left - canvas.width / 2) / scale));
    for (let top = 0; top < image.height; top++) {
      const y = Math.floor(this.y - (top - image.height / 2) / scale);
      if (y < 0 || y >= tape.height) continue;
      for (let left = 0; left < columns.length; left++) {
        const x = columns[left];
        if (x >= 0 && x < tape.width) pixels[top * columns.length + left] = inks[tape.cells[tape.index(x, y)]];
      }
    }
    this.pen.putImageData(image, 0, 0);
  }

  /** @param {number} progress */
  #drawShapes(progress) {
    const { tape, pen, scale } = this;
    const { fromX, toX, fromY, toY } = this.#inView;
    pen.fillStyle = css(FLOOR);
    pen.fillRect(this.#left(fromX), this.#top(toY), (toX - fromX) * scale, (toY - fromY) * scale);
    const motions = this.#motions(progress);
    for (let x = fromX; x < toX; x++) {
      for (let y = fromY; y < toY; y++) {
        const code = tape.cells[tape.index(x, y)];
        if (code === EMPTY) continue;
        const { right = 0, up = 0, size = 1 } = motions.get(tape.index(x, y)) ?? {};
        // Whole pixels, so that no seam shows between walls.
        const [left, top] = [this.#left(x + right + (1 - size) / 2), this.#top(y + up + (1 + size) / 2)];
        const side = Math.ceil(scale * size);
        pen.drawImage(this.#sprite(code), Math.floor(left), Math.floor(top), side, side);
      }
    }
  }

  /**
   * How far each cell of the next step has got, by its index.
   * @param {number} progress
   * @returns {Map<number, {right?: number, up?: number, size?: number}>}
   */
  #motions(progress) {
    const { tape } = this;
    const motions = new Map();
    if (!tape.next || progress === 0) return motions;
    const { swap = [], gone = [], falls = [] } = tape.next;
    const eased = progress * progress * (3 - 2 * progress);
    swap.forEach(([x, y], i) => {
      const [otherX, otherY] = swap[1 - i];
      motions.set(tape.index(x, y), { right: (otherX - x) * eased, up: (otherY - y) * eased });
    });
    for (const [x, y] of gone) motions.set(tape.index(x, y), { size: Math.max(0, 1 - 2 * progress) });
    const fallen = (gone.length ? Math.max(0, 2 * progress - 1) : progress) ** 2;
    const { fromY, toY } = this.#inView;
    for (const [x, y, cells, distance] of falls) {
      for (let row = Math.max(y, fromY); row < Math.min(y + cells, toY); row++) {
        motions.set(tape.index(x, row), { up: -distance * fallen });
      }
    }
    return motions;
  }

  /** @param {number} code */
  #sprite(code) {
    const made = this.sprites.get(code)
      ?? sprite(this.recording, code, Math.ceil(this.scale * devicePixelRatio), this.scale >= 24);
    this.sprites.set(code, made);
    return made;
  }

  /** @param {number} progress */
  #markNextStep(progress) {
    const { pen, scale } = this;
    const { swap, gone } = this.tape.next ?? {};
    if (gone && progress > 0.5 && scale >= SHAPES_FROM) return;
    Object.assign(pen, { strokeStyle: swap ? "#fff" : "#ffd84a", lineWidth: Math.max(2, scale / 18) });
    for (const cells of swap ? [swap] : (gone ?? []).map((cell) => [cell])) {
      const [[x, y], [lastX, lastY]] = [cells[0], cells[cells.length - 1]];
      // A mark stays large enough to find from far away.
      const grow = Math.max(0, 6 - scale / 2);
      const [across, up] = [lastX - x, lastY - y].map((apart) => (Math.abs(apart) + 1) * scale + 2 * grow);
      pen.beginPath();
      pen.roundRect(this.#left(Math.min(x, lastX)) - grow, this.#top(Math.max(y, lastY) + 1) - grow, across, up, scale / 6);
      pen.stroke();
    }
  }

  #drawNumbers() {
    const { pen, tape, scale } = this;
    const { fromX, toX, fromY, toY } = this.#inView;
    const spacing = (/** @type {number} */ pixels) => {
      for (let power = 1; ; power *= 10) {
        for (const every of [power, 2 * power, 5 * power]) if (every * scale >= pixels) return every;
      }
    };
    const gutter = 8 * String(tape.height).length + 10;
    const [left, top] = [Math.max(this.#left(0), gutter), Math.max(this.#top(tape.height), 20)];
    pen.fillStyle = css(BACKGROUND);
    pen.fillRect(0, 0, gutter - 3, this.canvas.clientHeight);
    pen.fillRect(0, 0, this.canvas.clientWidth, 17);
    Object.assign(pen, { fillStyle: "#9aa3b8", font: "12px system-ui, sans-serif", textBaseline: "middle" });
    const [columnsApart, rowsApart] = [spacing(8 * String(tape.width).length + 10), spacing(18)];
    pen.textAlign = "center";
    for (let column = Math.ceil((fromX + 1) / columnsApart) * columnsApart; column <= toX; column += columnsApart) {
      pen.fillText(String(column), this.#left(column - 0.5), top - 10);
    }
    pen.textAlign = "right";
    const [firstRow, lastRow] = [tape.height - toY + 1, tape.height - fromY];
    for (let row = Math.ceil(firstRow / rowsApart) * rowsApart; row <= lastRow; row += rowsApart) {
      pen.fillText(String(row), left - 7, this.#top(tape.height - row + 0.5));
    }
  }
}
