/** The sentence of the step on show; and on the first screen, the ways on. */

import { button, fit, html, subscripted } from "./dom.js";

/** @import {Player} from "./player.js" */

export class Sentence {
  words = "";
  text = html("p", { class: "sentence", "aria-atomic": "true", "data-testid": "sentence" });
  ways = html("div", { class: "ways", hidden: true });
  element = html("div", { class: "saying" }, this.text, this.ways);

  /** @param {Player} player */
  constructor(player) {
    const { welcome } = player.options;
    this.welcome = welcome;
    if (!welcome) return;
    this.ways.append(
      button(
        "Take the tour",
        "From a hive to a worked move in three minutes",
        () => player.send({ tour: true }),
        { class: "main" },
      ),
      button("A lecture's example", "Its run, with the numbers of its slides (E)", () =>
        player.tools?.use("examples"),
      ),
      button("Your own function", "Type or paste it", () => player.openSetup()),
    );
  }

  /** @param {string} words @param {boolean} first  the meadow, at its start @param {boolean} quiet */
  show(words, first, quiet) {
    this.ways.hidden = !(first && this.welcome);
    const shown = (first && this.welcome) || words;
    this.text.setAttribute("aria-live", quiet ? "off" : "polite");
    if (shown !== this.words) this.text.replaceChildren(html("span", {}, ...subscripted(shown)));
    this.words = shown;
    fit(this.text, 0.7);
  }
}
