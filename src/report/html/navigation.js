// Zooming and panning, by button, key, wheel and drag.

import { bindActions } from "./dom.js";

const PAN_PIXELS = 80, ZOOM_FACTOR = 1.5;

/**
 * @param {import("./view.js").View} view
 * @param {object} hooks
 * @param {() => boolean} hooks.isViewing If not, keys and the main button of the pointer are left for other uses.
 * @param {() => void} hooks.onZoom
 * @param {() => void} hooks.onPan
 */
export function bindNavigation(view, { isViewing, onZoom, onPan }) {
  const { camera, canvas } = view;
  /** @param {number} factor */
  const zoom = (factor) => {
    camera.zoom(factor);
    onZoom();
    view.draw();
  };
  /** @param {number} right @param {number} down */
  const pan = (right, down) => {
    camera.pan(right, down);
    onPan();
    view.draw();
  };
  const fit = () => {
    camera.fit();
    view.draw();
  };
  bindActions([
    { button: "in", keys: ["+", "="], act: () => zoom(ZOOM_FACTOR) },
    { button: "out", keys: ["-"], act: () => zoom(1 / ZOOM_FACTOR) },
    { button: "fit", keys: ["0"], act: fit },
    { keys: ["w"], act: () => pan(0, -PAN_PIXELS) },
    { keys: ["a"], act: () => pan(-PAN_PIXELS, 0) },
    { keys: ["s"], act: () => pan(0, PAN_PIXELS) },
    { keys: ["d"], act: () => pan(PAN_PIXELS, 0) },
  ], isViewing);

  canvas.addEventListener("wheel", (event) => {
    // A board that is already large enough to work on lets the page scroll.
    if (!isViewing() && !event.ctrlKey && camera.isFitted && camera.scale >= 24) return;
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30);
    camera.zoom(Math.exp(-pixels / 400), event.offsetX, event.offsetY);
    view.draw();
  }, { passive: false });

  /** @type {PointerEvent | undefined} */
  let last;
  canvas.addEventListener("pointerdown", (event) => {
    if (!isViewing() && event.button !== 1) return;
    canvas.setPointerCapture(event.pointerId);
    last = event;
  });
  canvas.addEventListener("pointermove", (event) => {
    if (!last) return;
    pan(last.clientX - event.clientX, last.clientY - event.clientY);
    last = event;
  });
  canvas.addEventListener("lostpointercapture", () => (last = undefined));
}
