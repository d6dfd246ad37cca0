/** The clock's buttons, timeline and keys. */

import { icon } from "../controls.js";
import { button, clamp, html, setText } from "../dom.js";
import { releaseKeys } from "./chooser.js";
import { counted } from "./counts.js";

/** @import {Clock} from "./clock.js" */

const RATES = [0.5, 1, 2, 4, 10]; // steps a second

export class Transport {
  reading = html("b");
  playing = false;

  /** @param {Clock} clock */
  constructor(clock) {
    const { first, budget, stride } = clock.view;
    this.clock = clock;
    this.play = button(icon("play"), "Play or pause (Space)", () => clock.toggle(), {
      class: "main",
    });
    this.slider = html("input", { type: "range", min: first, max: budget, "aria-label": "Clock" });
    this.slider.addEventListener("input", () => clock.seek(Number(this.slider.value)));
    this.strides = html(
      "select",
      { "aria-label": "Evaluations in a step" },
      ...[...new Set([1, first, stride, 5 * stride, 25 * stride])]
        .filter((n) => n < budget || n === stride)
        .sort((a, b) => a - b)
        .map((n) => html("option", { value: n }, `by ${counted(n)}`)),
    );
    this.rates = html(
      "select",
      { "aria-label": "Steps a second", title: "Speed (+ and −)" },
      ...RATES.map((rate) => html("option", { value: rate }, `${rate}/s`)),
    );
    this.strides.addEventListener("change", () => (clock.stride = Number(this.strides.value)));
    this.rates.addEventListener("change", () => (clock.rate = Number(this.rates.value)));
    for (const list of [this.strides, this.rates]) releaseKeys(list);
    this.reading.style.minWidth = `${counted(budget).length}ch`;
    this.element = html(
      "div",
      { class: "pair-transport" },
      html(
        "span",
        { class: "pair-buttons" },
        button(icon("back"), "Back (←)", () => clock.move(-1)),
        this.play,
        button(icon("next"), "Forward (→)", () => clock.move(1)),
      ),
      this.slider,
      html("span", { class: "pair-reading" }, this.reading, " evaluations"),
      html("span", { class: "pair-buttons pair-pace" }, this.strides, this.rates),
    );
  }

  show() {
    const { view, playing, stride, rate } = this.clock;
    if (playing !== this.playing) this.play.replaceChildren(icon(playing ? "pause" : "play"));
    this.playing = playing;
    this.slider.value = String(view.now);
    [this.strides.value, this.rates.value] = [String(stride), String(rate)];
    setText(this.reading, counted(view.now));
  }

  /** @param {1 | -1} change */
  faster(change) {
    this.clock.rate = RATES[clamp(RATES.indexOf(this.clock.rate) + change, 0, RATES.length - 1)];
    this.show();
  }

  /** What a key does, if anything. With Shift, an arrow moves by one evaluation. @param {KeyboardEvent} event @param {boolean} presenting */
  actionOf({ key, shiftKey }, presenting) {
    const { clock } = this;
    const step = (/** @type {1 | -1} */ way) => () => clock.move(way, shiftKey ? 1 : undefined);
    /** @type {Record<string, (() => unknown) | undefined>} */
    const actions = {
      ArrowRight: step(1),
      PageDown: step(1),
      ArrowLeft: step(-1),
      PageUp: step(-1),
      ...(presenting && { ArrowDown: step(1), ArrowUp: step(-1) }),
      Home: () => clock.seek(clock.view.first),
      End: () => clock.seek(clock.view.budget),
      " ": () => clock.toggle(),
      "+": () => this.faster(1),
      "=": () => this.faster(1),
      "-": () => this.faster(-1),
    };
    return actions[key];
  }
}
