// The clock that plays a view's tape.

const STEP_MILLISECONDS = 550;

export class Player {
  /** Steps to play in the usual time of one. */
  speed = 1;
  /** The number of steps to play on to. */
  #until = 0;
  #drawnAt = 0;
  #isWaiting = false;

  /** @param {import("./view.js").View} view @param {() => void} onChange Has to draw the view. */
  constructor(view, onChange) {
    this.view = view;
    this.onChange = onChange;
  }

  get isPlaying() {
    return this.#until > this.view.tape.done;
  }

  /** Leaves the view to others. */
  stop() {
    this.#until = 0;
  }

  /** Goes straight to the board with `done` steps done, and stops there. @param {number} done */
  jump(done) {
    this.stop();
    this.view.tape.seek(done);
    this.view.progress = 0;
    this.onChange();
  }

  /** Animates on to the board with `done` steps done. @param {number} done */
  playTo(done) {
    this.#until = Math.min(done, this.view.tape.steps.length);
    this.#drawnAt = performance.now();
    this.#waitForFrame();
    this.onChange();
  }

  /** `playTo`, unless the user has asked for less motion. @param {number} done */
  advanceTo(done) {
    if (matchMedia("(prefers-reduced-motion: reduce)").matches) this.jump(done);
    else this.playTo(done);
  }

  #waitForFrame() {
    if (!this.#isWaiting) requestAnimationFrame(() => this.#tick());
    this.#isWaiting = true;
  }

  #tick() {
    this.#isWaiting = false;
    if (!this.isPlaying) return;
    const { view } = this;
    const now = performance.now();
    // A hidden tab draws nothing, and should not leap ahead when it is shown again.
    const progress = view.progress + (Math.min(now - this.#drawnAt, 250) * this.speed) / STEP_MILLISECONDS;
    this.#drawnAt = now;
    view.tape.seek(Math.min(view.tape.done + Math.floor(progress), this.#until));
    view.progress = this.isPlaying ? progress % 1 : 0;
    if (this.isPlaying) this.#waitForFrame();
    this.onChange();
  }
}
