/** Where one bee or flower is at each time of an act: it waits, goes somewhere, and waits again. */

import { clamp } from "../dom.js";
import { TURN } from "./art.js";

/**
 * @typedef {object} Manner
 * @property {number} [bend]  to one side, as a share of the way
 * @property {boolean} [steady]  at one speed, as in a dance
 */

/** The share of a span that has gone by. @param {number} t @param {number} from @param {number} to */
export function part(t, from, to) {
  return to > from ? clamp((t - from) / (to - from), 0, 1) : Number(t >= to);
}

/** @param {{x: number, y: number}} a @param {{x: number, y: number}} b @param {number} bend */
export function elbow(a, b, bend) {
  return { x: (a.x + b.x) / 2 + bend * (a.y - b.y), y: (a.y + b.y) / 2 + bend * (b.x - a.x) };
}

/** @template {{x: number, y: number, size: number, angle?: number, wilt?: number}} State */
export class Track {
  /** @type {({from: number, to: number, a: State, b: State} & Manner)[]} */ legs = [];

  /** @param {State} first */
  constructor(first) {
    this.first = this.last = first;
  }

  /** With no angle, it lands facing the way that it came.
   * @param {number} from @param {number} to @param {Partial<State>} where @param {Manner} [manner] */
  go(from, to, where, manner = {}) {
    const a = this.last;
    const b = { ...a, ...where };
    if (where.angle === undefined && (a.x !== b.x || a.y !== b.y))
      b.angle = Math.atan2(b.y - a.y, b.x - a.x);
    this.legs.push({ from, to, a, b, ...manner });
    this.last = b;
    return this;
  }

  /** @param {number} t @returns {State & {moving?: boolean}} */
  at(t) {
    const leg = this.legs.findLast(({ from }) => from <= t);
    if (!leg || t >= leg.to) return leg?.b ?? this.first;
    const { a, b, bend = 0, steady } = leg;
    const gone = part(t, leg.from, leg.to);
    const s = steady ? gone : gone * gone * (3 - 2 * gone);
    const between = (first = 0, second = 0, share = s) => first + (second - first) * share;
    const middle = elbow(a, b, bend);
    const [p, q] = [
      [a, middle],
      [middle, b],
    ].map(([m, n]) => ({ x: between(m.x, n.x), y: between(m.y, n.y) }));
    const moving = Math.hypot(b.x - a.x, b.y - a.y) > 1;
    const ahead = moving ? Math.atan2(q.y - p.y, q.x - p.x) : (a.angle ?? 0);
    const turned = (/** @type {number} */ first, second = 0, share = 0) =>
      first + (second - first - TURN * Math.round((second - first) / TURN)) * share;
    const angle = turned(
      turned(a.angle ?? 0, ahead, part(gone, 0, 0.15)),
      b.angle,
      part(gone, 0.8, 1),
    );
    const [size, wilt] = [between(a.size, b.size), between(a.wilt, b.wilt)];
    return { ...b, x: between(p.x, q.x), y: between(p.y, q.y), size, wilt, angle, moving };
  }
}
