/** Where flowers hide one another, a ring and a count say how many there are. */

import { disc, paint } from "./art.js";
import { roomFor, tag } from "./lettering.js";

/** @import {Flower, Pen} from "./art.js" */
/** @import {Field} from "./meadow.js" */
/** @typedef {{x: number, y: number, size: number}} Patch */

/** @param {Patch} a @param {Patch} b */
function apart(a, b) {
  return Math.hypot(a.x - b.x, a.y - b.y);
}

/**
 * The densest first. Each has every flower that is left within reach of its middle one.
 * @param {Patch[]} flowers @param {number} reach  in pixels
 */
export function crowdsOf(flowers, reach) {
  const hides = (/** @type {Patch} */ a, /** @type {Patch} */ b) =>
    a !== b && apart(a, b) < Math.max(a.size, b.size);
  const near = (/** @type {Patch} */ middle, /** @type {Iterable<Patch>} */ among) =>
    [...among].filter((other) => hides(middle, other) || apart(middle, other) < reach);
  const middles = flowers
    .filter((flower) => flowers.some((other) => hides(flower, other)))
    .map((flower) => ({ flower, density: near(flower, flowers).length }))
    .sort((a, b) => b.density - a.density);
  const left = new Set(flowers);
  return middles.flatMap(({ flower }) => {
    const crowd = left.has(flower) ? near(flower, left) : [];
    if (crowd.length < 2) return [];
    for (const member of crowd) left.delete(member);
    const mean = (/** @type {"x" | "y"} */ axis) =>
      crowd.reduce((sum, member) => sum + member[axis], 0) / crowd.length;
    const middle = { x: mean("x"), y: mean("y"), size: 0 };
    const size = Math.max(...crowd.map((member) => apart(middle, member) + member.size));
    return { ...middle, size, count: crowd.length };
  });
}

/** @param {Field} field @param {Flower[]} flowers @param {Patch[]} taken  by marks and other tags */
export function counts(field, flowers, taken) {
  const { em, colours } = field;
  const crowds = crowdsOf(
    flowers,
    Math.max(1.7 * em, 1.8 * Math.max(...flowers.map(({ size }) => size))),
  ).map((crowd) => {
    const text = `×${crowd.count}`;
    return {
      crowd,
      text,
      at: roomFor(field, text, 0.85 * em, { ...crowd, size: crowd.size - 0.2 * em }, taken),
    };
  });
  return (/** @type {Pen} */ pen) => {
    for (const { crowd, text, at } of crowds) {
      paint(pen, disc(crowd.x, crowd.y, crowd.size + 2), "", `${colours.ink}b0`, 0.07 * em);
      tag(pen, field, text, { ...at, colour: colours.ink });
    }
  };
}
