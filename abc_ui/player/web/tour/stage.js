/** The picture and the figure of a view, and the clock that plays its clip from stop to stop. */

import { clamp, html } from "../dom.js";
import { draw } from "./figures.js";
import { Alone, Together } from "./pictures.js";

/** @import {Drag} from "./pictures.js" */
/** @import {Loaded} from "./shelf.js" */
/** @import {Guide, View} from "./types.js" */

export class Stage {
  element = html("div", { class: "tour-stage" });
  figure = html("div", { class: "figure" });
  /** @type {View | undefined} */ view;
  /** @type {Alone | Together | undefined} */ picture;
  /** @type {Drag | undefined} */ onDrag;
  at = 0;
  /** Stands for the play under way, if any. @type {object | undefined} */ current;
  timer = 0;

  /** @param {Guide} guide @param {() => void} onMove @param {(error: unknown) => void} onTrouble */
  constructor(guide, onMove, onTrouble) {
    this.guide = guide;
    this.onMove = onMove;
    this.onTrouble = onTrouble;
  }

  get playing() {
    return Boolean(this.current);
  }

  get clip() {
    return this.view?.clip;
  }

  get stop() {
    return this.clip?.stops[this.at];
  }

  get atEnd() {
    return this.at >= (this.clip?.stops.length ?? 0) - 1;
  }

  /** @param {Loaded} loaded @param {"start" | "stay" | "play"} how */
  show({ view, run }, how) {
    const { clip, figure } = view;
    const stays = how === "stay" && this.view;
    const at = stays ? (this.atEnd ? Infinity : this.at) : 0;
    this.halt();
    this.view = view;
    // The same ground is kept, so that a drag goes on and nothing flickers.
    if (run && this.picture instanceof Alone && this.picture.suits(run, clip)) {
      this.picture.load(run, clip, this.onDrag);
    } else {
      this.picture?.close();
      const seek = (/** @type {number} */ n) => this.stepBy(n - this.at, 0);
      if (run) this.picture = new Alone(run, clip, this.onDrag);
      else this.picture = view.pictured ? new Together(this.guide, clip, seek) : undefined;
      this.element.replaceChildren(...(this.picture ? [this.picture.element] : []), this.figure);
    }
    const kind = figure?.kind ?? "";
    Object.assign(this.element.dataset, { figure: kind, runs: run ? 1 : clip.sides.length });
    this.figure.hidden = !figure;
    this.figure.scrollTop = 0;
    if (["code", "table"].includes(kind)) this.figure.tabIndex = 0;
    else this.figure.removeAttribute("tabindex");
    this.go(at, 0);
    if (how === "play") this.play();
  }

  /** False if the picture could not follow. @param {number} n @param {number} seconds */
  async go(n, seconds) {
    const { view, picture } = this;
    if (!view) return false;
    this.at = clamp(n, 0, view.clip.stops.length - 1);
    if (view.figure) this.figure.replaceChildren(draw(view.figure, this.at));
    this.onMove();
    try {
      await picture?.show(this.at, seconds);
      return true;
    } catch (error) {
      if (view !== this.view) return false;
      this.pause();
      this.onTrouble(error);
      return false;
    }
  }

  /** @param {number} stops */
  stepBy(stops, seconds = stops > 0 ? (this.clip?.seconds ?? 0) : 0) {
    this.halt();
    this.go(this.at + stops, seconds);
  }

  play() {
    const { clip } = this;
    if (!clip || clip.stops.length < 2) return;
    this.halt();
    if (this.atEnd) this.go(0, 0);
    const mine = (this.current = {});
    const beat = async () => {
      if (this.at + 2 >= clip.stops.length) this.halt();
      const shown = await this.go(this.at + 1, 0.9 * clip.seconds);
      if (shown && this.current === mine) this.timer = window.setTimeout(beat, 1000 * clip.seconds);
    };
    beat();
  }

  pause() {
    this.halt();
    this.onMove();
  }

  halt() {
    clearTimeout(this.timer);
    this.current = undefined;
  }

  /** The scene is over. Its picture stays until the next is here. */
  leave() {
    this.halt();
    this.view = undefined;
  }

  close() {
    this.leave();
    this.picture?.close();
  }
}
