/** A canvas over the ground, and the clock that plays an act on it. */

import { html, setText } from "../dom.js";
import { curveRange, sample } from "../landscape.js";
import { Projection, throughOf, viewOf } from "../view.js";
import { density, paint, penOf, THEMES } from "./art.js";
import { drawGround } from "./ground.js";
import { keyOf } from "./key.js";

/** @import {Pen} from "./art.js" */
/** @import {Box, Colony, Heading} from "../types.js" */

/**
 * @typedef {object} Room  in the canvas's pixels
 * @property {{floor: Box, bench: Box} | null} hive
 * @property {number} em
 * @property {string} font
 * @property {typeof THEMES.light} colours
 *
 * @typedef {Projection & Room} Field
 *
 * @typedef {object} Act  one exact state, at t = 1, and the way to it from t = 0
 * @property {string} label  for those who cannot see it
 * @property {number[]} through  the point that a slice goes through
 * @property {number} seconds  at its own pace
 * @property {(field: Field) => (pen: Pen, t: number) => void} stage
 * @property {string} [best]  for the key
 * @property {number} [height]  an f to put in the middle, if there is no curve to go by
 */

const SLICE_WAITS = 250; // ms, since the ground is slow to draw and a key must not wait

export class Meadow {
  /** @type {Act | undefined} */ act;
  /** @type {Field | undefined} */ field;
  /** @type {Colony | null} */ followed = null;
  /** @type {(Room & {box: Box, width: number, height: number}) | undefined} */ room;
  /** @type {number[] | undefined} */ heights;
  drawn = { frame: "", through: "" };
  flight = 0;
  timer = 0;
  closing = new AbortController();

  ground = html("canvas", { class: "ground", "aria-hidden": "true" });
  canvas = html("canvas", { class: "colony", role: "img" });
  best = html("b");
  open = html("div", { class: "field" });
  floor = html("div", { class: "floor" });
  bench = html("div", { class: "bench" });

  /** @param {Heading} heading */
  constructor(heading, { hive = true, key = true } = {}) {
    this.heading = heading;
    this.axes = heading.free.slice(0, 2);
    const skep = html("div", { class: "hive" }, html("b", {}, "The hive"), this.floor, this.bench);
    const aside = [...(hive ? [skep] : []), ...(key ? [keyOf(heading, this.best)] : [])];
    this.element = html(
      "div",
      { class: `meadow ${hive ? "" : "hiveless"}`, "data-testid": "picture" },
      html("div", { class: "parts" }, this.open, ...aside),
      this.ground,
      this.canvas,
    );
    this.watcher = new ResizeObserver(() => this.measure());
    for (const part of [this.open, this.floor]) this.watcher.observe(part);
    document.addEventListener("abc-theme", () => this.measure(), { signal: this.closing.signal });
    document.fonts.ready.then(() => this.measure());
  }

  measure() {
    const whole = this.element.getBoundingClientRect();
    const style = getComputedStyle(this.element);
    const em = parseFloat(style.fontSize);
    const boxOf = (/** @type {Element} */ part, margin = 0) => {
      const { left, top, width, height } = part.getBoundingClientRect();
      const corner = { left: left - whole.left + margin, top: top - whole.top + margin };
      return { ...corner, width: width - 2 * margin, height: height - 2 * margin };
    };
    const box = boxOf(this.open, 1.1 * em); // a flower on a bound hangs over it
    const floor = boxOf(this.floor);
    const room = {
      width: whole.width,
      height: whole.height,
      box,
      hive: floor.width ? { floor, bench: boxOf(this.bench) } : null,
      em,
      font: style.fontFamily,
      colours: THEMES[this.element.closest(".dark") ? "dark" : "light"],
    };
    if (!(box.width > 0 && box.height > 0)) return;
    this.room = room;
    if (this.act) this.show(this.act);
  }

  /** Any flight under way is over at once. @param {Act} act @param {number} [seconds] */
  show(act, seconds = 0) {
    const { heading, room } = this;
    this.act = act;
    this.canvas.setAttribute("aria-label", act.label);
    setText(this.best, act.best ?? "");
    cancelAnimationFrame(this.flight);
    if (!room) return;
    const view = viewOf(heading, this.axes, this.followed, 0);
    const through = throughOf(act.through, this.axes);
    const frame = JSON.stringify([view, room]);
    if (frame !== this.drawn.frame && view.axes.length < 2) {
      const middle = act.height ?? 0;
      this.heights = heading.tape
        ? curveRange(sample(heading, heading.tape, view, through))
        : [middle - 10, middle + 10];
    }
    const projection = new Projection(heading, view, this.heights, room.box, 0.9 * room.em);
    const field = (this.field = Object.assign(projection, room));
    const draw = act.stage(field);
    const moves = !matchMedia("(prefers-reduced-motion: reduce)").matches;
    const [began, length] = [performance.now(), moves ? 1000 * seconds : 0];
    const fly = () => {
      const t = length ? Math.min(1, (performance.now() - began) / length) : 1;
      draw(this.cleared(this.canvas), t);
      this.element.classList.toggle("flying", t < 1);
      if (t < 1) this.flight = requestAnimationFrame(fly);
    };
    if (length) {
      this.element.classList.add("flying");
      this.flight = requestAnimationFrame(fly);
    } else fly();

    const lay = () => {
      this.drawn = { frame, through: String(through) };
      drawGround(this.cleared(this.ground), heading, field, through);
    };
    clearTimeout(this.timer);
    if (frame !== this.drawn.frame) lay();
    else if (String(through) !== this.drawn.through)
      this.timer = window.setTimeout(lay, length || SLICE_WAITS);
  }

  /** @param {HTMLCanvasElement} canvas */
  cleared(canvas) {
    const scale = density();
    const [width, height] = [this.room?.width, this.room?.height].map((side = 0) =>
      Math.round(side * scale),
    );
    if (canvas.width !== width || canvas.height !== height)
      Object.assign(canvas, { width, height });
    Object.assign(canvas.style, { width: `${width / scale}px`, height: `${height / scale}px` });
    const pen = penOf(canvas);
    pen.setTransform(scale, 0, 0, scale, 0, 0);
    pen.clearRect(0, 0, width, height);
    pen.lineJoin = pen.lineCap = "round";
    return pen;
  }

  /** As it stands, without the key. @returns {Promise<Blob | null>} */
  picture() {
    const copy = html("canvas");
    const [pen, whole] = [this.cleared(copy), this.element.getBoundingClientRect()];
    const skep = this.element.querySelector(".hive")?.getBoundingClientRect() ?? new DOMRect();
    const [paper, hive] = [new Path2D(), new Path2D()];
    paper.rect(0, 0, whole.width, whole.height);
    hive.roundRect(skep.left - whole.left, skep.top - whole.top, skep.width, skep.height, 16);
    const colour = (/** @type {string} */ name) =>
      getComputedStyle(this.element).getPropertyValue(name);
    paint(pen, paper, colour("--paper"), "", 0);
    paint(pen, hive, colour("--wax"), colour("--straw"), 2);
    for (const layer of [this.ground, this.canvas])
      pen.drawImage(layer, 0, 0, whole.width, whole.height);
    return new Promise((resolve) => copy.toBlob(resolve));
  }

  /** The point under the pointer, within the bounds. @param {MouseEvent} event */
  pointAt({ clientX, clientY }) {
    const { left, top } = this.canvas.getBoundingClientRect();
    return this.field?.pointAt(clientX - left, clientY - top);
  }

  stop() {
    cancelAnimationFrame(this.flight);
    clearTimeout(this.timer);
    this.act = undefined;
  }

  close() {
    this.stop();
    this.watcher.disconnect();
    this.closing.abort();
  }
}
