/** The problem, the cycle and the phase. */

import { formula, html, setCurrent, setText } from "./dom.js";

/** @import {Frame, Heading} from "./types.js" */

export class Header {
  cycle = html("b", { class: "cycle", "data-testid": "cycle" });

  /** @param {Heading} heading */
  constructor({ goal, formulas: [objective, ...constraints], about, algorithm, seed, phases }) {
    this.phases = new Map(phases.map(([name, title]) => [name, html("li", {}, title)]));
    const subject =
      constraints.length > 2
        ? [html("span", { class: "word" }, `with ${constraints.length} constraints`)]
        : constraints.flatMap((constraint, n) => [
            html("span", { class: "word" }, n ? "and" : "with"),
            formula(constraint),
          ]);
    const name = html("span", { class: "word" }, algorithm ? `${algorithm}: ${goal}` : goal);
    this.problem = html(
      "div",
      { class: "problem", title: about, tabindex: 0, role: "group", "aria-label": "The problem" },
      name,
      formula(objective),
      ...subject,
    );
    this.element = html(
      "div",
      { class: "header" },
      html("h1", {}, "Artificial Bee Colony"),
      this.problem,
      ...(seed === null ? [] : [html("span", { class: "seed" }, `seed ${seed}`)]),
      this.cycle,
      html("ol", { class: "phases" }, ...this.phases.values()),
    );
  }

  /** @param {Frame} frame */
  show({ cycle, phase }) {
    setText(this.cycle, phase === "stop" ? "End" : cycle ? `Cycle ${cycle}` : "Start");
    for (const [name, item] of this.phases) setCurrent(item, name === phase);
  }
}
