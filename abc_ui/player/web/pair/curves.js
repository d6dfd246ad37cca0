/** Each run's best f by evaluations, drawn as far as the clock. */

import { clamp, html, svg } from "../dom.js";
import { counted, gainAt } from "./counts.js";

/** @import {Course, Courses} from "./types.js" */

const percent = (/** @type {number} */ share) => `${(100 * share).toFixed(3)}%`;

/** A run's line and mark, as they are on its curve. @param {number} side */
export function swatch(side) {
  const line = svg("svg", {}, svg("line", { x2: "100%", y1: "50%", y2: "50%" }));
  return html("span", { class: `pair-swatch run-${side}`, "aria-hidden": "true" }, line, html("i"));
}

/** Steps, since the best f holds until the next gain. @param {Course} course @param {number} budget */
function path({ gains, cycles }, budget) {
  const x = (/** @type {number} */ n) => ((1000 * n) / budget).toFixed(2);
  const steps = gains.map(([n, height], i) => {
    const y = (1000 * (1 - height)).toFixed(1);
    return i ? `H${x(n)}V${y}` : `M${x(n)} ${y}`;
  });
  return steps.length ? `${steps.join("")}H${x(cycles[cycles.length - 1])}` : "";
}

export class Curves {
  /** @param {Courses} courses @param {string[]} labels */
  constructor(courses, labels) {
    const { budget, ticks, times, sides, title } = courses;
    this.courses = courses;
    this.labels = labels;
    this.lines = html(
      "div",
      { class: "pair-lines" },
      svg(
        "svg",
        { viewBox: "0 0 1000 1000", preserveAspectRatio: "none" },
        ...sides.map((side, n) => svg("path", { d: path(side, budget), class: `run-${n}` })),
      ),
    );
    this.heads = sides.map((_, n) => html("i", { class: `pair-head run-${n}` }));
    this.hand = html("span", { class: "pair-hand" });
    this.plot = html(
      "div",
      {
        class: "pair-chart",
        style: `--gutter: ${Math.max(0, ...ticks.map(([, text]) => text.length))}`,
      },
      ...ticks.map(([height, text]) =>
        html(
          "span",
          { class: "pair-level", style: `bottom: ${percent(height)}` },
          html("b", {}, text),
        ),
      ),
      ...times.map(([n, text]) =>
        html("b", { class: "pair-time", style: `left: ${percent(n / budget)}` }, text),
      ),
      this.hand,
      this.lines,
      ...this.heads,
    );
    this.remark = html("span", {}, courses.remark);
    const caption = html("p", {}, html("b", {}, title), this.remark);
    this.element = html("div", { class: "pair-curves", role: "img" }, caption, this.plot);
  }

  /** The evaluations at a place on the screen. @param {number} clientX */
  timeAt(clientX) {
    const { left, width } = this.plot.getBoundingClientRect();
    return Math.round(((clientX - left) / width) * this.courses.budget);
  }

  /** @param {number} n */
  show(n) {
    const { budget, sides, parting } = this.courses;
    this.hand.style.left = percent(n / budget);
    this.lines.style.clipPath = `inset(-0.3em ${percent(1 - n / budget)} -0.3em 0)`;
    this.remark.hidden = n < (parting ?? 0);
    const told = sides.map((course, side) => {
      const [head, gain] = [this.heads[side], gainAt(course, n)];
      head.hidden = !gain;
      head.style.left = percent(Math.min(n, course.cycles[course.cycles.length - 1]) / budget);
      head.style.bottom = percent(clamp(gain?.[1] ?? 0, 0, 1));
      return `${this.labels[side]}: ${gain?.[2] ?? course.without}`;
    });
    const label = `Best f after ${counted(n)} evaluations. ${told.join(". ")}.`;
    this.element.setAttribute("aria-label", label);
  }
}
