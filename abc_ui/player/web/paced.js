/** Browsers refuse more than a few changes of address a second, for long. */

const GAP = 350; // ms

export class Paced {
  timer = 0;
  done = 0;
  /** @type {(() => void) | undefined} */ waiting;

  /** It takes the place of one that still waits. @param {() => void} write */
  soon(write, least = 0) {
    this.cancel();
    this.waiting = write;
    const wait = Math.max(least, this.done + GAP - performance.now());
    this.timer = window.setTimeout(() => this.flush(), wait);
  }

  flush() {
    const { waiting } = this;
    this.cancel();
    if (waiting) this.done = performance.now();
    waiting?.();
  }

  cancel() {
    clearTimeout(this.timer);
    this.waiting = undefined;
  }
}
