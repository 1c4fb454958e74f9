// Opens a picture, and samples parts of it.

import { clamp } from "./numbers.js";

/**
 * @typedef {{width: number, height: number, data: Uint8ClampedArray}} Pixels Red, green, blue and alpha, row by row.
 * @typedef {{left: number, top: number, right: number, bottom: number}} Frame In pixels, which need not be whole.
 */

const MOST_MEGABYTES = 50, MOST_MEGAPIXELS = 50;
/** A larger picture is shrunk to this. */
const LONGEST_SIDE = 2048;
/** What shows through a transparent picture. Both black and white pieces stand out on it. */
const BACKDROP = "#667";

/** A file that is no picture gives nothing, or an error if it has to be one. @param {Blob} file @param {boolean} mustBePicture */
export async function openPicture(file, mustBePicture) {
  /** @param {string} cause */
  const refuse = (cause) => {
    if (mustBePicture) throw new Error(cause);
    return undefined;
  };
  if (file.size > MOST_MEGABYTES << 20) return refuse(`the page takes pictures of up to ${MOST_MEGABYTES} MB`);
  const image = await load(file);
  if (!image?.width || !image.height) return refuse("it is damaged, or no picture that this browser knows. PNG and JPEG work everywhere");
  // An image element knows its size before it takes the memory for its pixels.
  const { width, height } = image;
  if (width * height > MOST_MEGAPIXELS * 1e6) {
    throw new Error(`the picture is ${width} by ${height}, and the page takes up to ${MOST_MEGAPIXELS} million pixels. Crop or shrink it`);
  }
  const scale = Math.min(1, LONGEST_SIDE / Math.max(width, height));
  const canvas = new OffscreenCanvas(Math.ceil(width * scale), Math.ceil(height * scale));
  const pen = /** @type {OffscreenCanvasRenderingContext2D} */ (canvas.getContext("2d", { willReadFrequently: true }));
  pen.imageSmoothingQuality = "medium";
  pen.fillStyle = BACKDROP;
  pen.fillRect(0, 0, canvas.width, canvas.height);
  pen.drawImage(image, 0, 0, canvas.width, canvas.height);
  return pen.getImageData(0, 0, canvas.width, canvas.height);
}

/** @param {Blob} file @returns {Promise<HTMLImageElement | undefined>} */
function load(file) {
  return new Promise((resolve) => {
    const [reader, image] = [new FileReader(), new Image()];
    reader.onload = () => (image.src = String(reader.result));
    image.onload = () => resolve(image);
    reader.onerror = image.onerror = () => resolve(undefined);
    reader.readAsDataURL(file);
  });
}

/**
 * The red, green and blue of `across` by `down` samples, row by row. A sample is the mean of the pixels that it covers.
 * @param {Pixels} pixels @param {Frame} frame @param {number} across @param {number} down
 */
export function resample({ width, height, data }, { left, top, right, bottom }, across, down) {
  const stepX = (right - left) / across, stepY = (bottom - top) / down;
  return Array.from({ length: across * down }, (_, index) => {
    const fromX = left + (index % across) * stepX, fromY = top + Math.floor(index / across) * stepY;
    let red = 0, green = 0, blue = 0;
    for (let y = Math.floor(fromY); y < fromY + stepY; y++) {
      const shareY = (Math.min(y + 1, fromY + stepY) - Math.max(y, fromY)) / stepY;
      for (let x = Math.floor(fromX); x < fromX + stepX; x++) {
        const share = (shareY * (Math.min(x + 1, fromX + stepX) - Math.max(x, fromX))) / stepX;
        const at = 4 * (clamp(y, 0, height - 1) * width + clamp(x, 0, width - 1));
        red += share * data[at];
        green += share * data[at + 1];
        blue += share * data[at + 2];
      }
    }
    return [red, green, blue];
  });
}

/** How much light each level of sRGB stands for. */
const LINEAR = Array.from({ length: 256 }, (_, level) => (level < 11 ? level / 3295 : ((level / 255 + 0.055) / 1.055) ** 2.4));

/** Lab's curve from light to how bright it seems. */
const bend = (/** @type {number} */ light) => (light > 0.008856 ? Math.cbrt(light) : 7.787 * light + 16 / 116);

/** Lightness, green to red, and blue to yellow. Distances in Lab are near to what the eye sees. @param {number[]} rgb */
export function lab(rgb) {
  const [red, green, blue] = rgb.map((level) => LINEAR[Math.round(level)]);
  const x = bend(0.4339 * red + 0.3762 * green + 0.1899 * blue);
  const y = bend(0.2126 * red + 0.7152 * green + 0.0722 * blue);
  const z = bend(0.0177 * red + 0.1095 * green + 0.8728 * blue);
  return [116 * y - 16, 500 * (x - y), 200 * (y - z)];
}

/** @param {number[]} one @param {number[]} other Both in Lab. */
export const contrast = (one, other) => Math.sqrt((one[0] - other[0]) ** 2 + (one[1] - other[1]) ** 2 + (one[2] - other[2]) ** 2);
