/** Particles, ants, and what goes with them, in the meadow's manner. */

import { DARK, disc, paint, THEMES, TURN } from "../meadow/art.js";

/** @import {Pen} from "../meadow/art.js" */
/** @import {Field} from "../meadow/meadow.js" */
/** @typedef {{x: number, y: number}} Place */

const TINTS = { pso: ["#1349b8", "#9cc7ff"], aco: ["#a8320e", "#ffab85"] }; // light, and dark
/** Seen from above, walking to the right. */
const ANT = new Path2D(
  "M-.28 0A.5.38 0 1 1-1.28 0 .5.38 0 1 1-.28 0M.36 0A.32.2 0 1 1-.28 0 .32.2 0 1 1 .36 0" +
    "M.96 0A.3.28 0 1 1 .36 0 .3.28 0 1 1 .96 0",
);
const LEGS = new Path2D(
  "M.72-.72.34-.5.1 0 .34.5.72.72M-.1-.86.04-.5V.5L-.1.86M-.78-.76-.3-.5 0 0-.3.5-.78.76" +
    "M1.3-.4 1.08-.32.8 0 1.08.32 1.3.4",
);

/** @param {Field} field @param {keyof TINTS} kind */
export function tintOf({ colours }, kind) {
  return TINTS[kind][Number(colours === THEMES.dark)];
}

/** @param {Pen} pen @param {Place} from @param {Place} to @param {string} colour @param {number} width */
export function drawLine(pen, from, to, colour, width) {
  paint(pen, new Path2D(`M${from.x} ${from.y}L${to.x} ${to.y}`), "", colour, Math.max(1, width));
}

/** A point that is remembered. @param {Pen} pen @param {Field} field @param {Place} at @param {number} size */
export function drawRing(pen, { colours }, { x, y }, size) {
  paint(pen, disc(x, y, size), `${colours.paper}b0`, colours.ink, 0.26 * size);
}

/** @param {Pen} pen @param {Field} field @param {Place} at @param {string} tint @param {number} size */
export function drawParticle(pen, { colours }, { x, y }, tint, size) {
  paint(pen, disc(x, y, size), tint, colours.paper, 0.22 * size);
}

/** @param {Pen} pen @param {Field} field @param {Place} from @param {Place} to @param {string} tint @param {number} unit */
export function drawArrow(pen, field, from, to, tint, unit) {
  const length = Math.hypot(to.x - from.x, to.y - from.y);
  if (length < 0.5 * unit) return; // it would lie under its particle
  const head = Math.min(0.75 * unit, length / 2);
  within(pen, field, () => {
    pen.translate(from.x, from.y);
    pen.rotate(Math.atan2(to.y - from.y, to.x - from.x));
    drawLine(pen, { x: 0, y: 0 }, { x: length - head, y: 0 }, tint, 0.18 * unit);
    paint(pen, new Path2D(`M${length} 0l${-head} ${head / 2}v${-head}z`), tint, "", 0);
  });
}

/**
 * As one shade, since many would add up to a blot.
 * @param {Pen} pen @param {Field} field @param {(Place & {across: number, down: number})[]} spreads @param {string} tint
 */
export function drawSpreads(pen, field, spreads, tint) {
  const shade = new Path2D();
  for (const { x, y, across, down } of spreads) {
    shade.moveTo(x + across, y);
    shade.ellipse(x, y, across, down, 0, 0, TURN);
  }
  within(pen, { ...field, slack: 0 }, () => paint(pen, shade, `${tint}38`, "", 0));
}

/** @param {Pen} pen @param {Place} at @param {number} angle @param {number} size */
export function drawAnt(pen, { x, y }, angle, size) {
  pen.save();
  pen.translate(x, y);
  pen.rotate(angle);
  pen.scale(size, size);
  for (const part of [LEGS, ANT]) paint(pen, part, "", "#ffffffd0", 0.28);
  paint(pen, LEGS, "", DARK, 0.11);
  paint(pen, ANT, "#b8380f", DARK, 0.09);
  pen.restore();
}

/** Draw no further than a mark may hang over the bounds. @param {Pen} pen @param {Pick<Field, "box" | "slack">} field @param {() => void} draw */
function within(pen, { box, slack }, draw) {
  const region = new Path2D();
  region.rect(box.left - slack, box.top - slack, box.width + 2 * slack, box.height + 2 * slack);
  pen.save();
  pen.clip(region);
  draw();
  pen.restore();
}
