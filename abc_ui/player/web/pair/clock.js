/** Moves runs side by side through their evaluations, by hand or by itself. */

import { clamp } from "../dom.js";

/** @import {SideBySide} from "./view.js" */

const FLIGHT = 0.7; // seconds, after a key

/** Where the next pair opens, if another page has sent the visitor to it. */
export const handedOver = { n: 0 };

export class Clock {
  playing = false;
  rate = 2; // strides a second
  timer = 0;
  onChange = () => {};

  /** @param {SideBySide} view  that is ready */
  constructor(view) {
    this.view = view;
    /** The evaluations in a step. */
    this.stride = view.stride;
    view.onSeek = (n) => this.seek(n);
  }

  /** @param {number} n @param {number} [seconds] @param {number} [stride] */
  go(n, seconds = 0, stride = this.stride) {
    const shown = this.view.show(clamp(n, this.view.first, this.view.budget), stride, seconds);
    this.onChange();
    return shown;
  }

  /** @param {number} n */
  seek(n) {
    this.pause();
    return this.go(n);
  }

  /** Strides count from the end of the start, so that they keep time with the cycles. @param {1 | -1} direction */
  next(direction, stride = this.stride) {
    const { now, placed } = this.view;
    const strides = (direction > 0 ? Math.floor : Math.ceil)((now - placed) / stride);
    return placed + (strides + direction) * stride;
  }

  /** @param {1 | -1} direction @param {number} [stride] */
  move(direction, stride = this.stride) {
    this.pause();
    const flies = direction > 0 && this.view.now < this.view.budget;
    return this.go(this.next(direction, stride), flies ? FLIGHT : 0, stride);
  }

  play() {
    this.pause();
    if (!this.view.now || this.view.now >= this.view.budget) this.go(0);
    this.playing = true;
    const beat = async () => {
      const [timer, began] = [this.timer, performance.now()];
      const shown = await this.go(this.next(1), 0.9 / this.rate);
      if (timer !== this.timer || !this.playing) return;
      if (!shown || this.view.now >= this.view.budget) return this.pause();
      this.timer = window.setTimeout(beat, began + 1000 / this.rate - performance.now());
    };
    this.timer = window.setTimeout(beat);
    this.onChange();
  }

  pause() {
    clearTimeout(this.timer);
    if (!this.playing) return;
    this.playing = false;
    this.onChange();
  }

  toggle() {
    if (this.playing) this.pause();
    else this.play();
  }
}
