/** The sentence of the step on show; and on the first screen, the ways on. */

import { piece } from "./board.js";
import { button, fit, html, subscripted } from "./dom.js";

/** @import {Player} from "./player.js" */
/** @import {Scene} from "./types.js" */

export class Sentence {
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
      button("Your own function", "Type or paste it", () => player.openSetup(true)),
    );
  }

  /** @param {Scene} scene @param {boolean} inMeadow @param {boolean} quiet */
  show({ frame, say, story, lines, complete, asking }, inMeadow, quiet) {
    const welcome = inMeadow && frame.step === 0 && this.welcome;
    const words = welcome || (inMeadow ? story : say);
    // The meadow has no board, so the line in hand goes under its question.
    const pieces = inMeadow && !complete ? lines[lines.length - 1].pieces : [];
    const answered = pieces.filter(([, result]) => result);
    const written = (answered.length ? answered : pieces)
      .slice(0, 2)
      .flatMap(([given, result]) => [piece(given, result, asking), " "]);
    const line = html("span", { class: "line" }, ...written);
    const said = html("span", {}, ...subscripted(words), line);
    this.ways.hidden = !welcome;
    this.text.setAttribute("aria-live", quiet ? "off" : "polite");
    if (said.textContent !== this.text.textContent) this.text.replaceChildren(said);
    fit(this.text, 0.62);
  }
}
