// Reads a picture from frames that are a little off, and counts the work that is left for the user.

/**
 * @typedef {object} Trial What one frame gave.
 * @property {boolean} isSizeRight Whether the rows and columns were guessed. The rest goes on from the true ones.
 * @property {number} namings Groups that had to be given another meaning.
 * @property {number} wrong Cells that were wrong after that.
 * @property {number} corrections Each is of the first wrong cell.
 * @property {number} unsure Cells that were marked at first.
 */

/**
 * @param {Blob} file @param {number[]} sides Left, top, right and bottom. @param {string[]} rows @param {number} frames
 * @returns {Promise<Trial[]>}
 */
async function scorePicture(file, sides, rows, frames) {
  const modules = ["api", "picture/pixels", "picture/grid", "picture/reading"].map((name) => import(`/serve/page/${name}.js`));
  const [{ ask }, { openPicture }, { GridFinder }, { Reading }] = await Promise.all(modules);
  const { paints } = await ask("setup", {});
  const size = { rows: rows.length, columns: rows[0].length };
  const mostOff = Math.max(4, (sides[2] - sides[0]) / size.columns / 10);
  const { width, height } = await createImageBitmap(file);
  const pixels = await openPicture(file, true);
  const scale = pixels.width / width;
  const random = seeded(1);
  const trials = [];
  while (trials.length < frames) {
    const [left, top, right, bottom] = sides.map((side, index) =>
      // A dragged frame stops at the picture's edge.
      Math.max(0, Math.min(side + mostOff * (2 * random() - 1), index % 2 ? height : width)));
    const finder = new GridFinder(pixels, { left: left * scale, top: top * scale, right: right * scale, bottom: bottom * scale });
    const guess = finder.guess();
    const reading = new Reading(pixels, finder.fit(size), paints);
    const isSizeRight = guess.rows === size.rows && guess.columns === size.columns;
    trials.push({ isSizeRight, unsure: reading.unsure.length, ...putRight(reading, [...rows.join("")]) });
  }
  return trials;
}

/** @param {import("../../../src/serve/page/picture/reading.js").Reading} reading @param {string[]} labels One for each cell. */
function putRight(reading, labels) {
  const groups = [...new Set(reading.verdicts.map(({ code }) => code))].map((code) => {
    const own = reading.cellsOf(code).map((cell) => labels[cell]);
    const votes = (/** @type {string} */ label) => own.filter((other) => other === label).length;
    return { code, size: own.length, label: own.reduce((best, label) => (votes(label) > votes(best) ? label : best)) };
  });
  // A label keeps the colour of its largest group, whatever that is called. Without one, it gets a code that nothing has.
  const codes = new Map([[".", 0], ["#", 1], ["*", 2]]);
  for (const { code, label } of groups.sort((a, b) => b.size - a.size)) if (code > 2 && !codes.has(label)) codes.set(label, code);
  const codeOf = (/** @type {string} */ label) => codes.get(label) ?? 100 + label.charCodeAt(0);
  const misnamed = groups.filter(({ code, label }) => code !== codeOf(label));
  // In two steps, so that two groups can trade names.
  for (const { code } of misnamed) reading.rename(code, -1 - code);
  for (const { code, label } of misnamed) reading.rename(-1 - code, codeOf(label));

  const wrongCells = () => [...labels.keys()].filter((cell) => reading.verdicts[cell].code !== codeOf(labels[cell]));
  const wrong = wrongCells().length;
  let corrections = 0;
  for (let cell; (cell = wrongCells()[0]) !== undefined; corrections++) reading.correct(cell, codeOf(labels[cell]));
  return { namings: misnamed.length, wrong, corrections };
}
