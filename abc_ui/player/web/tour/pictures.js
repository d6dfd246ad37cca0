/** A clip's picture: one run on the meadow, or several side by side. */

import { html } from "../dom.js";
import { colonyAct } from "../meadow/colony.js";
import { Meadow } from "../meadow/meadow.js";
import { SideBySide } from "../pair/view.js";
import { sceneAt, sceneBefore } from "../scene.js";
import { annotated } from "./notes.js";

/** @import {Run} from "../run.js" */
/** @import {Scene} from "../types.js" */
/** @import {Clip, Guide} from "./types.js" */
/** @typedef {{places: number[][], to: (n: number) => void}} Drag */

/** @param {number[]} distances */
const nearest = (distances) => distances.indexOf(Math.min(...distances));

/** @param {Run} run @param {Clip} clip */
const groundOf = ({ heading: { tape, spans } }, { hive, key }) =>
  JSON.stringify([tape, spans, hive, key]);

export class Alone {
  /** @type {Scene | undefined} */ scene;
  /** @type {Drag | undefined} */ drag;
  /** @type {object | undefined} */ wanted;

  /** @param {Run} run @param {Clip} clip @param {Drag | undefined} drag */
  constructor(run, clip, drag) {
    this.run = run;
    this.clip = clip;
    this.meadow = new Meadow(run.heading, clip);
    const element = (this.element = html("div", { class: "picture" }, this.meadow.element));
    element.addEventListener("pointerdown", (event) => {
      element.setPointerCapture(event.pointerId);
      if (event.pointerType === "mouse") this.dragTo(event); // a finger may mean to scroll
    });
    for (const type of /** @type {const} */ (["pointermove", "pointerup"]))
      element.addEventListener(
        type,
        (it) => element.hasPointerCapture(it.pointerId) && this.dragTo(it),
      );
    this.load(run, clip, drag);
  }

  /** @param {Run} run @param {Clip} clip */
  suits(run, clip) {
    return groundOf(run, clip) === groundOf(this.run, this.clip);
  }

  /** @param {Run} run @param {Clip} clip @param {Drag | undefined} drag */
  load(run, clip, drag) {
    [this.run, this.clip, this.drag, this.scene] = [run, clip, drag, undefined];
    this.element.classList.toggle("draggable", Boolean(drag));
  }

  /** @param {PointerEvent} event */
  dragTo(event) {
    const point = this.meadow.pointAt(event);
    if (!point || !this.drag) return;
    const away = (/** @type {number[]} */ place) =>
      Math.hypot(...place.map((x, j) => x - point[j]));
    this.drag.to(nearest(this.drag.places.map(away)));
  }

  /** @param {number} n  the stop  @param {number} seconds */
  async show(n, seconds) {
    const { run, clip, scene: last } = this;
    const { line, at_dawn: dawn } = clip.stops[n];
    const step = clip.stops[n].step + Number(dawn);
    const wanted = (this.wanted = {});
    if (!run.at(step)) await run.reach(step);
    const moment = run.at(step);
    if (!moment || wanted !== this.wanted) return;
    const scene = sceneAt(
      moment,
      { step, line: line ?? undefined },
      { span: clip.span ?? undefined },
    );
    const fliesOn = seconds && last && (clip.span || step - last.frame.step <= 1);
    const act = colonyAct(
      run.heading,
      dawn ? sceneBefore(scene) : scene,
      fliesOn ? last : undefined,
    );
    this.scene = dawn ? undefined : scene;
    this.meadow.show(annotated(act, clip.notes, this.drag?.places), seconds);
    // If this fails, so will the stop that needs it, and that says why.
    if (!clip.frames) run.fetchAhead(moment.frame.cycle, 3).catch(() => {});
  }

  close() {
    this.wanted = undefined;
    this.meadow.close();
  }
}

export class Together {
  /** @type {object | undefined} */ wanted;

  /** @param {Guide} guide @param {Clip} clip @param {(stop: number) => void} onSeek */
  constructor(guide, { sides, stops }, onSeek) {
    const supplier = guide.runs(sides.map(([, setup]) => setup));
    this.clock = stops.map(({ evaluations }) => evaluations);
    this.view = new SideBySide(
      supplier,
      sides.map(([label]) => label),
    );
    this.view.onSeek = (n) => onSeek(nearest(this.clock.map((at) => Math.abs(at - n))));
    this.element = html("div", { class: "picture" }, this.view.element);
  }

  /** @param {number} n  the stop  @param {number} seconds */
  async show(n, seconds) {
    const { clock, view } = this;
    const wanted = (this.wanted = {});
    if (!(await view.ready) || wanted !== this.wanted) return;
    await view.show(clock[n], clock[n] - (clock[n - 1] ?? 0), seconds);
  }

  close() {
    this.view.close();
  }
}
