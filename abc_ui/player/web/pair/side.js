/** One run beside the others: its name, its numbers and its meadow. */

import { html, setText } from "../dom.js";
import { Meadow } from "../meadow/meadow.js";
import { by, counted, cycleAt, gainAt } from "./counts.js";
import { swatch } from "./curves.js";

/** @import {BeeTrack, SwarmTrack} from "./tracks.js" */
/** @import {Course} from "./types.js" */

export class Side {
  best = html("b");
  state = html("span", { class: "pair-state" });
  wanted = { n: 0, stride: 1, seconds: 0 };
  /** @type {Promise<void> | undefined} */ loading;

  /** @param {number} number @param {string} label @param {Course} course @param {BeeTrack | SwarmTrack} track */
  constructor(number, label, course, track) {
    this.course = course;
    this.track = track;
    this.meadow = new Meadow(course.heading, { hive: false, key: false });
    this.foot = html(
      "p",
      { class: "pair-foot" },
      this.state,
      html("span", { class: "pair-key" }, course.key),
    );
    this.element = html(
      "section",
      { class: "pair-side", "aria-label": label },
      html(
        "header",
        {},
        swatch(number),
        html("h2", { title: label }, label),
        html("span", { class: "pair-best" }, "best f ", this.best),
      ),
      html("div", { class: "pair-picture" }, this.meadow.element),
      this.foot,
    );
  }

  /** @param {number} n @param {number} stride @param {number} seconds */
  async show(n, stride, seconds) {
    const { course, track } = this;
    const end = course.cycles[course.cycles.length - 1];
    setText(this.best, gainAt(course, n)?.[2] ?? course.without);
    setText(this.state, stateAt(course, n, end));
    this.wanted = { n: Math.min(n, end), stride, seconds: n - stride < end ? seconds : 0 };
    if (track.has(this.wanted.n)) return this.draw();
    this.element.setAttribute("aria-busy", "true");
    await (this.loading ??= this.catchUp().finally(() => (this.loading = undefined)));
  }

  /** One request at a time, however fast the clock is dragged. */
  async catchUp() {
    while (!this.track.has(this.wanted.n)) await this.track.load(this.wanted.n);
    if (this.element.hasAttribute("aria-busy")) this.draw();
  }

  draw() {
    const { n, stride, seconds } = this.wanted;
    this.element.removeAttribute("aria-busy");
    this.meadow.show(this.track.actAt(n, stride), seconds);
    // If this fails, so will the step that needs it, and that says why.
    for (const ahead of [1, 2, 3, -1]) this.track.load(n + ahead * stride).catch(() => {});
  }

  close() {
    this.element.removeAttribute("aria-busy");
    this.meadow.close();
  }
}

/** @param {Course} course @param {number} n @param {number} end */
function stateAt(course, n, end) {
  const [cycle, scouts, { sources }] = [cycleAt(course, n), by(course.scouts, n), course.heading];
  if (n > end) return `Ran out of cycles after ${counted(end)} evaluations`;
  if (!cycle) return n < sources ? `Start: ${n} of ${sources} placed` : "Start";
  const flown =
    course.kind === "bees" ? ` · ${counted(scouts)} scout${scouts === 1 ? "" : "s"}` : "";
  return `Cycle ${counted(cycle)}${flown}`;
}
