/** What each mark in the meadow means. */

import { html } from "../dom.js";
import { disc, drawBee, drawFlower, drawStar, paint, penOf, THEMES } from "./art.js";
import { drawOptimum } from "./ground.js";

/** @import {Pen, Role} from "./art.js" */
/** @import {Heading} from "../types.js" */

/** @param {string | Node} words @param {(pen: Pen) => void} draw  within 30 of the centre */
export function entry(words, draw) {
  const canvas = html("canvas", { width: 96, height: 96, "aria-hidden": "true" });
  const pen = penOf(canvas);
  pen.setTransform(1.6, 0, 0, 1.6, 48, 48);
  draw(pen);
  return html("li", {}, canvas, words);
}

/** @param {Heading} heading @param {Node} best */
export function keyOf({ optima, tape, free }, best) {
  const bee = (/** @type {Role} */ role) => {
    const upright = { x: 0, y: 0, size: 20, angle: -Math.PI / 2, role };
    return Object.assign(
      entry(role, (pen) => drawBee(pen, upright)),
      { className: "bee" },
    );
  };
  const flower = (/** @type {string} */ words, wilt = 0, pale = false) =>
    entry(words, (pen) => drawFlower(pen, { x: 0, y: -8 * wilt, size: 28, wilt, pale }));
  const optimum = entry("optimum", (pen) => drawOptimum(pen, 0, 0, 20, "#858c9a"));
  const ground = entry("paler: better", (pen) => {
    for (const n of [4, 2, 0]) paint(pen, disc(0, 0, 10 + 4 * n), THEMES.light.ground[n], "", 0);
  });
  return html(
    "ul",
    { class: "key", "aria-label": "Key" },
    bee("employed"),
    flower("larger: fitter"),
    bee("onlooker"),
    flower("wilted: failing", 0.8),
    bee("scout"),
    ...(tape && free.length > 1 ? [ground] : []),
    ...(optima.length ? [optimum] : []),
    ...(tape?.inequalities || tape?.equalities ? [flower("infeasible", 0, true)] : []),
    entry(best, (pen) => drawStar(pen, 0, 2, 24)),
  );
}
