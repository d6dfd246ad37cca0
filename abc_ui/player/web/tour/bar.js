/** The foot of the tour: back and next, and the ways out. */

import { button, html, setText } from "../dom.js";
import { showContents } from "./contents.js";

/** @import {Tour} from "./tour.js" */

export class Bar {
  /** @param {Tour} tour */
  constructor(tour) {
    const { route } = tour;
    const list = () =>
      showContents(tour.root, route.outline, route.entry, ({ name }) => tour.goTo({ scene: name }));
    const stepper = button("Step through", "Open this run, at this step", () => tour.stepThrough());
    stepper.append(html("span", { class: "roomy" }, " this run"));
    stepper.ariaLabel = "Step through this run";
    this.stepper = stepper;
    this.route = route;
    this.back = button("←", "Back (←)", () => tour.back(), { "aria-label": "Back" });
    this.next = button("Next →", "Next (→)", () => tour.next(), { class: "main" });
    this.pips = route.outline.map(({ chapter }, n, all) =>
      html("i", { class: chapter !== all[n - 1]?.chapter && "opens" }),
    );
    const pips = html("span", { class: "pips", "aria-hidden": "true" }, ...this.pips);
    const scenes = button("Scenes", "The list of scenes", list, { class: "scenes" });
    scenes.append(pips);
    const present = () => tour.frame.togglePresenting();
    this.element = html(
      "nav",
      { class: "tour-bar", "aria-label": "Tour" },
      scenes,
      stepper,
      button("Present", "Full screen (F)", present, { class: "present" }),
      this.back,
      this.next,
    );
  }

  /** @param {"play" | "step" | ""} within  what is left to do at this place */
  show(within) {
    const { route } = this;
    this.pips.forEach((pip, n) => pip.classList.toggle("seen", n <= route.number));
    const goesOn = within || route.neighbour(1)?.number === route.number;
    setText(this.next, within === "play" ? "Play ▸" : goesOn ? "Go on ▸" : "Next →");
    this.next.disabled = !within && !route.neighbour(1);
  }
}
