/** The buttons, the timeline and the clock that plays. */

import { button, clamp, html, svg } from "./dom.js";
import { UNITS } from "./navigator.js";

/** @import {Navigator} from "./navigator.js" */
/** @import {Overview} from "./types.js" */

const SPEEDS = [0.25, 0.5, 1, 2, 4, 10, 30]; // times the usual
const ICONS = {
  back: "M7 2 1 8l6 6 1.5-1.5L5.1 9.1H15V6.9H5.1l3.4-3.4z",
  next: "M9 2l6 6-6 6-1.5-1.5 3.4-3.4H1V6.9h9.9L7.5 3.5z",
  more: "M1 6.5h3v3H1zM6.5 6.5h3v3h-3zM12 6.5h3v3h-3z",
  play: "M4 2v12l10-6z",
  pause: "M3 2h4v12H3zM9 2h4v12H9z",
};

/** @param {keyof ICONS} name */
export function icon(name) {
  return svg(
    "svg",
    { viewBox: "0 0 16 16", "aria-hidden": "true" },
    svg("path", { d: ICONS[name] }),
  );
}

export class Controls {
  playing = false;
  timer = 0;
  seconds = 1; // for which the step on show is played, at the usual speed
  slider = html("input", { type: "range", min: 0, max: 1, value: 0, "aria-label": "Timeline" });
  ticks = svg("svg", { class: "ticks", "aria-hidden": "true" });
  speed = html(
    "select",
    { "aria-label": "Speed", title: "Speed (+ and −)" },
    ...SPEEDS.map((speed) => html("option", { value: speed, selected: speed === 1 }, `${speed}×`)),
  );

  unit = html(
    "select",
    { class: "unit", "aria-label": "Step by", title: "Step by line, bee, phase or cycle (1 to 4)" },
    ...UNITS.map((unit) => html("option", { value: unit }, `by ${unit}`)),
  );

  /** @param {Navigator} navigator */
  constructor(navigator) {
    this.navigator = navigator;
    this.play = button(icon("play"), "Play or pause (Space)", () => this.togglePlay());
    this.unit.addEventListener("change", () => this.stepBy(this.unit.value));
    this.slider.addEventListener("input", () =>
      navigator.seek({ step: Number(this.slider.value) }),
    );
    const timeline = html(
      "div",
      { class: "timeline", title: "▼ a scout flies   | a new best" },
      this.ticks,
      this.slider,
    );
    this.element = html(
      "div",
      { class: "controls" },
      html(
        "div",
        { class: "group moves" },
        button(icon("back"), "Back (←)", () => this.move(-1), { class: "wide" }),
        button(icon("next"), "Forward (→)", () => this.move(1), { class: "wide main" }),
        this.play,
      ),
      timeline,
      this.unit,
    );
  }

  get pace() {
    return Number(this.speed.value);
  }

  /** @param {1 | -1} direction @param {string} [unit] */
  move(direction, unit) {
    this.setPlaying(false);
    this.navigator.move(direction, unit);
  }

  first() {
    this.navigator.seek({ step: 0 });
  }

  last() {
    this.navigator.seek({ step: Number.MAX_SAFE_INTEGER });
  }

  /** @param {string} unit */
  stepBy(unit) {
    this.navigator.unit = unit;
    delete this.navigator.position.span;
    this.navigator.hide &&= unit === "line";
    this.navigator.onMove();
  }

  toggleHide() {
    this.navigator.hide = !this.navigator.hide;
    this.stepBy(this.navigator.hide ? "line" : this.navigator.unit);
  }

  /** @param {number} change */
  faster(change) {
    this.speed.selectedIndex = clamp(this.speed.selectedIndex + change, 0, SPEEDS.length - 1);
  }

  togglePlay() {
    if (this.navigator.atEnd) this.first();
    this.setPlaying(!this.playing);
  }

  /** @param {boolean} playing */
  setPlaying(playing) {
    clearTimeout(this.timer);
    const starting = playing && !this.playing;
    if (playing !== this.playing) this.play.replaceChildren(icon(playing ? "pause" : "play"));
    this.playing = playing;
    if (!playing) return;
    const wait = starting ? 0 : (1000 * this.seconds) / this.pace;
    const timer = (this.timer = window.setTimeout(async () => {
      await this.navigator.move(1);
      if (timer === this.timer) this.setPlaying(this.playing && !this.navigator.atEnd);
    }, wait));
  }

  /** @param {Overview} overview */
  drawTicks({ steps, scouts, bests }) {
    const total = steps[steps.length - 1] || 1;
    const spread = (/** @type {number[]} */ cycles) => [
      ...new Set(cycles.map((cycle) => Math.round((150 * steps[cycle]) / total) / 1.5)),
    ];
    this.ticks.replaceChildren(
      ...spread(scouts).map((x) =>
        svg(
          "svg",
          { x: `${x}%`, overflow: "visible" },
          svg("path", { d: "M-3.5 0h7L0 7z", class: "scout" }),
        ),
      ),
      ...spread(bests).map((x) =>
        svg("rect", { x: `${x}%`, y: "76%", width: 2.5, height: "24%", class: "new-best" }),
      ),
    );
  }

  show() {
    const { position, moment, unit, hide, run } = this.navigator;
    this.slider.max = String(Math.max(1, run.lastStep));
    this.slider.value = String(position.step);
    this.slider.setAttribute(
      "aria-valuetext",
      `Cycle ${moment?.frame.cycle}, step ${position.step}`,
    );
    this.unit.value = unit;
    this.ticks.style.visibility = hide ? "hidden" : "";
  }
}
