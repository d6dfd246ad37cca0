/** The problem, the cycle and the phase. */

import { fit, formula, html, setCurrent, setText } from "./dom.js";

/** @import {Frame, Heading} from "./types.js" */

export class Header {
  name = html("h1", {}, "Artificial Bee Colony");
  cycle = html("b", { class: "cycle", "data-testid": "cycle" });

  /** @param {Heading} heading */
  constructor({
    goal,
    formulas: [objective, ...constraints],
    about,
    algorithm,
    seed,
    phases,
    cycles,
  }) {
    this.cycle.style.minWidth = `${2.9 + 0.58 * String(cycles).length}em`; // so that nothing moves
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
      this.name,
      this.problem,
      ...(seed === null ? [] : [html("span", { class: "seed" }, `seed ${seed}`)]),
      this.cycle,
      html("ol", { class: "phases" }, ...this.phases.values()),
    );
  }

  /** The name gives way to a long formula. @param {boolean} first  on the first screen it stays */
  fit(first) {
    this.name.hidden = false;
    this.name.hidden = !fit(this.problem, 0.85) && !first;
    fit(this.problem, 0.6);
  }

  /** @param {Frame} frame */
  show({ cycle, phase }) {
    setText(this.cycle, phase === "stop" ? "End" : cycle ? `Cycle ${cycle}` : "Start");
    for (const [name, item] of this.phases) setCurrent(item, name === phase);
  }
}
