// Appended to a page from --html. It presses keys as a user would, and puts what it saw in the title.

/** @param {...string} keys */
function press(...keys) {
  for (const key of keys) dispatchEvent(new KeyboardEvent("keydown", { key }));
}

function look() {
  const names = [".", "#", "*", ...recording.colours.map(({ name }) => name)];
  const row = (/** @type {number} */ y) =>
    Array.from({ length: tape.width }, (_, x) => names[tape.cells[tape.index(x, y)]]).join("");
  const board = Array.from({ length: tape.height }, (_, top) => row(tape.height - 1 - top));
  return { board, score: Number(element("score").value) };
}

function picture() {
  return view.canvas.toDataURL();
}

const seen = { heading: element("title").textContent, start: look() };
const fitted = picture();
press("+");
const zoomed = picture();
press("d");
const panned = picture();
press("0");
seen.viewMoves = new Set([fitted, zoomed, panned]).size === 3 && picture() === fitted;
press("End");
seen.end = look();
press("Home");
seen.rewound = look();
press("ArrowDown", "ArrowDown", "ArrowLeft", "ArrowUp");
seen.afterOneSwap = look();

// A headless browser draws no frames of its own, so timers stand in for them.
window.requestAnimationFrame = (draw) => setTimeout(draw, 16);
element("speed").value = "10";
press(" ");
setTimeout(() => {
  seen.played = look();
  document.title = JSON.stringify(seen).replaceAll("<", "\\u003c").replaceAll(">", "\\u003e").replaceAll("&", "\\u0026");
}, 3000);
