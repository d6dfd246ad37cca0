/**
 * Two or three runs on one clock of evaluations, with their curves beneath. It fills its parent,
 * which must lie within an `.abc-lab` frame. It has no controls: see clock.js.
 *
 *     const view = new SideBySide(pairFromServer(setups), ["Limit 5", "Limit 100"]);
 *     parent.append(view.element);
 *     if (await view.ready) view.show(view.first); // or: new Clock(view).play()
 */

import { html } from "../dom.js";
import { inWords } from "../suppliers.js";
import { Curves } from "./curves.js";
import { Side } from "./side.js";
import { BeeTrack, SwarmTrack } from "./tracks.js";

/** @import {PairSupplier} from "./types.js" */

export class SideBySide {
  notice = html("p", { class: "pair-notice", role: "alert" });
  element = html("div", { class: "pair" }, html("p", { class: "waiting" }, "Running them…"));
  /** @type {Side[]} */ sides = [];
  /** @type {Curves | undefined} */ curves;
  first = 0;
  placed = 0;
  budget = 0;
  stride = 1;
  now = 0;
  closed = false;
  /** The curves were clicked or dragged. @type {(n: number) => unknown} */
  onSeek = (n) => this.show(Math.min(Math.max(n, this.first), this.budget));

  /** @param {PairSupplier} supplier @param {string[]} labels */
  constructor(supplier, labels) {
    this.supplier = supplier;
    /** False if the runs could not be had. The view then says why. */
    this.ready = this.open(labels).catch((error) => {
      this.element.replaceChildren(html("p", { class: "waiting", role: "alert" }, error.message));
      return false;
    });
  }

  /** @param {string[]} labels */
  async open(labels) {
    const { supplier } = this;
    const courses = await supplier.courses((headway) =>
      this.element.replaceChildren(html("p", { class: "waiting" }, inWords("Slow runs", headway))),
    );
    if (this.closed) return false;
    const { first, placed, budget, stride } = courses;
    Object.assign(this, { first, placed, budget, stride });
    this.sides = courses.sides.map((course, n) => {
      const track =
        course.kind === "bees"
          ? new BeeTrack(course, supplier.bees(n))
          : new SwarmTrack(course, (number) => supplier.swarm(n, number));
      return new Side(n, labels[n], course, track);
    });
    const curves = (this.curves = new Curves(courses, labels));
    curves.plot.addEventListener("pointerdown", ({ pointerId, clientX }) => {
      curves.plot.setPointerCapture(pointerId);
      this.onSeek(curves.timeAt(clientX));
    });
    curves.plot.addEventListener("pointermove", ({ pointerId, clientX }) => {
      if (curves.plot.hasPointerCapture(pointerId)) this.onSeek(curves.timeAt(clientX));
    });
    const sides = html("div", { class: "pair-sides" }, ...this.sides.map((side) => side.element));
    this.element.replaceChildren(sides, curves.element, this.notice);
    return true;
  }

  /**
   * Show every run after exactly n evaluations. The last `stride` of them fly, for some seconds.
   * The numbers change at once, and the answer says whether the pictures could follow.
   * @param {number} n  from `first` to `budget`
   */
  async show(n, stride = this.stride, seconds = 0) {
    this.now = n;
    this.element.dataset.clock = String(n);
    this.curves?.show(n);
    try {
      await Promise.all(this.sides.map((side) => side.show(n, stride, seconds)));
      this.notice.textContent = "";
      return true;
    } catch (error) {
      this.notice.textContent = error instanceof Error ? error.message : String(error);
      return false;
    }
  }

  close() {
    this.closed = true;
    this.supplier.close();
    for (const side of this.sides) side.close();
    this.element.remove();
  }
}
