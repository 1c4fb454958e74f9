// The buttons, keys and pointer, and the clock that plays the steps.

const STEP_MILLISECONDS = 550;
const PAN_PIXELS = 80;
const ZOOM_FACTOR = 1.5;

/** @param {string} id */
const element = (id) => /** @type {HTMLInputElement & HTMLCanvasElement} */ (document.getElementById(id));

/** @type {Recording} */
const recording = JSON.parse(element("recording").textContent ?? "");
const tape = new Tape(recording);
const stepCount = tape.steps.length;
/** The step at which each swap is made. */
const swapSteps = tape.steps.flatMap((step, index) => (step.swap ? [index] : []));

document.title = element("title").textContent = recording.title;
element("verdict").textContent = `${recording.verdict} (${recording.rules})`;
element("seek").max = String(stepCount);
recording.colours.forEach(({ name }, index) => {
  const item = element("legend").appendChild(document.createElement("li"));
  item.append(sprite(recording, FIRST_COLOUR + index, 36, false), name);
});
const swapButtons = swapSteps.map((at, index) => {
  const cells = (tape.steps[at].swap ?? []).map(([x, y]) => `[${tape.height - y}, ${x + 1}]`);
  const points = tape.scoreAt(swapSteps[index + 1] ?? stepCount) - tape.scoreAt(at);
  const button = document.createElement("button");
  button.append(`${index + 1}. ${cells.join(" ↔ ")}`, Object.assign(document.createElement("b"), { textContent: `+${points}` }));
  button.onclick = () => jump(at);
  element("swaps").appendChild(document.createElement("li")).append(button);
  return button;
});

const view = new View(element("board"), recording, tape);
/** The step to play on to, how far the next one has got, and when the last picture was drawn. */
const clock = { until: 0, progress: 0, drawnAt: 0, isWaiting: false };
/** @type {HTMLButtonElement | undefined} */
let currentButton;

function refresh() {
  view.draw(clock.progress);
  element("score").value = String(tape.scoreAt(tape.done));
  element("place").value = `${tape.done} / ${stepCount}`;
  element("seek").value = String(tape.done);
  element("play").textContent = clock.until > tape.done ? "Pause" : "Play";
  const button = swapButtons[swapSteps.findLastIndex((at) => at <= tape.done)];
  if (button === currentButton) return;
  currentButton?.removeAttribute("aria-current");
  button?.setAttribute("aria-current", "true");
  button?.scrollIntoView({ block: "nearest" });
  currentButton = button;
}

function follow() {
  if (element("follow").checked) view.follow(tape.next ?? tape.steps.at(-1));
}

/** Goes straight to the board with `done` steps done, and stops there. @param {number} done */
function jump(done) {
  tape.seek(done);
  Object.assign(clock, { until: tape.done, progress: 0 });
  follow();
  refresh();
}

/** Animates on to the board with `done` steps done. @param {number} done */
function playTo(done) {
  clock.until = Math.min(done, stepCount);
  clock.drawnAt = performance.now();
  if (!clock.isWaiting) requestAnimationFrame(tick);
  clock.isWaiting = true;
  refresh();
}

function tick() {
  const now = performance.now();
  // A hidden tab draws nothing, and should not leap ahead when it is shown again.
  const progress = clock.progress + (Math.min(now - clock.drawnAt, 250) * Number(element("speed").value)) / STEP_MILLISECONDS;
  tape.seek(Math.min(tape.done + Math.floor(progress), clock.until));
  clock.isWaiting = tape.done < clock.until;
  Object.assign(clock, { drawnAt: now, progress: clock.isWaiting ? progress % 1 : 0 });
  if (clock.isWaiting) requestAnimationFrame(tick);
  follow();
  refresh();
}

/** Finishes the step in motion, if any, and starts the next. */
function stepForward() {
  jump(clock.until > tape.done ? tape.done + 1 : tape.done);
  if (matchMedia("(prefers-reduced-motion: reduce)").matches) jump(tape.done + 1);
  else playTo(tape.done + 1);
}

function playOrPause() {
  if (clock.until > tape.done) return jump(tape.done);
  if (tape.done === stepCount) jump(0);
  playTo(stepCount);
}

/** @param {number} factor */
function zoom(factor) {
  view.zoom(factor);
  follow();
  refresh();
}

/** Moving the view by hand turns following off, or the view would spring back. @param {number} right @param {number} down */
function pan(right, down) {
  element("follow").checked = false;
  view.pan(right, down);
  view.keepOnBoard();
  refresh();
}

/** @type {{button?: string, keys: string[], act: () => void}[]} */
const ACTIONS = [
  { button: "play", keys: [" "], act: playOrPause },
  { button: "forward", keys: ["arrowright"], act: stepForward },
  { button: "back", keys: ["arrowleft"], act: () => jump(tape.done - 1) },
  { button: "first", keys: ["home"], act: () => jump(0) },
  { button: "last", keys: ["end"], act: () => jump(stepCount) },
  { keys: ["arrowdown"], act: () => jump(swapSteps.find((at) => at > tape.done) ?? stepCount) },
  { keys: ["arrowup"], act: () => jump(swapSteps.findLast((at) => at < tape.done) ?? 0) },
  { button: "in", keys: ["+", "="], act: () => zoom(ZOOM_FACTOR) },
  { button: "out", keys: ["-"], act: () => zoom(1 / ZOOM_FACTOR) },
  { button: "fit", keys: ["0"], act: () => (view.fit(), refresh()) },
  { keys: ["w"], act: () => pan(0, -PAN_PIXELS) },
  { keys: ["a"], act: () => pan(-PAN_PIXELS, 0) },
  { keys: ["s"], act: () => pan(0, PAN_PIXELS) },
  { keys: ["d"], act: () => pan(PAN_PIXELS, 0) },
  { keys: ["f"], act: () => element("follow").click() },
];

for (const { button, act } of ACTIONS) if (button) element(button).onclick = act;
element("seek").oninput = () => jump(Number(element("seek").value));
element("follow").onchange = () => (follow(), refresh());
element("speed").onchange = () => element("speed").blur();
addEventListener("keydown", (event) => {
  const action = ACTIONS.find(({ keys }) => keys.includes(event.key.toLowerCase()));
  if (!action || event.ctrlKey || event.metaKey || event.altKey || event.target === element("speed")) return;
  event.preventDefault();
  action.act();
});
// Some browsers press the focused button when the space bar comes up.
addEventListener("keyup", (event) => event.key === " " && event.preventDefault());

const { canvas } = view;
canvas.addEventListener("wheel", (event) => {
  event.preventDefault();
  const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30);
  view.zoom(Math.exp(-pixels / 400), event.offsetX, event.offsetY);
  refresh();
}, { passive: false });
canvas.onpointerdown = (down) => {
  canvas.setPointerCapture(down.pointerId);
  let last = down;
  canvas.onpointermove = (move) => {
    pan(last.clientX - move.clientX, last.clientY - move.clientY);
    last = move;
  };
};
canvas.onpointerup = canvas.onpointercancel = () => (canvas.onpointermove = null);

addEventListener("resize", () => {
  if (view.isFitted) view.fit();
  refresh();
});

/** `page.html#12` opens with 12 steps done. */
const jumpToHash = () => jump(Number.parseInt(location.hash.slice(1), 10) || 0);
addEventListener("hashchange", jumpToHash);
jumpToHash();
