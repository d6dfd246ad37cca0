/** The acts for PSO and ACO. Every point, velocity and spread in them is the engine's own. */

import { clamp } from "../dom.js";
import { disc, drawStar, GOLD, paint } from "../meadow/art.js";
import { counts } from "../meadow/crowds.js";
import {
  drawAnt,
  drawArrow,
  drawLine,
  drawParticle,
  drawRing,
  drawSpreads,
  tintOf,
} from "./marks.js";

/** @import {Pen} from "../meadow/art.js" */
/** @import {Act, Field} from "../meadow/meadow.js" */
/** @import {Course, Move, Spot, SwarmFrame, SwarmWindow} from "./types.js" */
/** @import {Place} from "./marks.js" */

/**
 * @typedef {object} Stage
 * @property {Field} field
 * @property {number} unit  the size of a mark
 * @property {Spot[]} points
 * @property {Place[]} kept
 * @property {(Move & {fresh: boolean})[]} moves  the last of each searcher; if fresh, it is flown
 */

const LANDS = 0.75; // the share of the act after which the searchers have arrived

/** @type {(from: Place, to: Place, share: number) => Place} */
const between = (from, to, share) => ({
  x: from.x + (to.x - from.x) * share,
  y: from.y + (to.y - from.y) * share,
});

/**
 * @param {Course} course @param {SwarmWindow} window @param {number} n @param {number} stride
 * @returns {Act}
 */
export function swarmAct({ kind, heading: { sources } }, { points, frames }, n, stride) {
  const index = frames.findIndex(({ evaluations }) => evaluations >= n);
  const [now, before] = [frames[index], frames[Math.max(0, index - Math.min(stride, sources))]];
  // Each particle has moved once in the last N evaluations. An ant is gone once it has reported.
  const shown = kind === "pso" ? sources : Math.min(stride, sources);
  const moves = frames
    .slice(Math.max(0, index + 1 - shown), index + 1)
    .flatMap(({ move, evaluations }) => (move ? { ...move, fresh: evaluations > n - stride } : []));
  return {
    label: now.say,
    through: points[now.best].x,
    height: points[now.best].f ?? undefined,
    seconds: 1,
    stage(field) {
      const { box, em } = field;
      const unit = clamp(
        Math.sqrt((box.width * box.height) / (115 * sources)),
        0.55 * em,
        1.1 * em,
      );
      const place = (/** @type {number} */ i) => field.place(points[i].x, points[i].f);
      const [earlier, later] = [before, now].map((/** @type {SwarmFrame} */ { kept, best }) => ({
        kept: kept.slice(0, n).map(place),
        best: n < sources ? undefined : place(best),
      }));
      const searchers = (kind === "pso" ? particles : ants)({
        field,
        unit,
        points,
        moves,
        kept: later.kept,
      });
      const marks = later.kept.map((at) => ({ ...at, size: 0.55 * unit, wilt: 0, pale: false }));
      const star = later.best
        ? [{ ...later.best, y: later.best.y - unit - 0.5 * em, size: em }]
        : [];
      const taken = [...marks.map((mark) => ({ ...mark, size: unit })), ...star];
      const drawCounts = counts(field, marks, taken);
      return (pen, t) => {
        const { kept, best } = t < LANDS ? earlier : later;
        const flown = Math.min(1, t / LANDS);
        if (best) paint(pen, disc(best.x, best.y, 1.1 * unit), `${GOLD}70`, GOLD, 0.16 * unit);
        searchers.under(pen, flown, kept);
        for (const at of kept) drawRing(pen, field, at, 0.55 * unit);
        searchers.over(pen, flown * flown * (3 - 2 * flown));
        if (best) drawStar(pen, best.x, Math.max(0.7 * em, best.y - unit - 0.5 * em), 0.68 * em);
        if (t >= LANDS) drawCounts(pen);
      };
    },
  };
}

/** @param {Stage} stage */
function particles({ field, unit, points, moves, kept }) {
  const flat = field.view.axes.length < 2; // then f is up, and a velocity has no part that way
  const swarm = kept.map((home, i) => {
    const move = moves.find(({ searcher }) => searcher === i);
    if (!move) return { from: home, to: home, push: { x: 0, y: 0 } }; // it has yet to set out
    const to = field.place(points[move.to].x, points[move.to].f);
    const [x, y] = pixelsOf(field, move.velocity);
    return {
      from: move.fresh ? field.place(move.from, undefined) : to,
      to,
      push: { x, y: flat ? 0 : -y },
    };
  });
  const tint = tintOf(field, "pso");
  return {
    /** @type {(pen: Pen, flown: number, kept: Place[]) => void} */
    under(pen, flown, bests) {
      if (flown < 1) return;
      swarm.forEach(({ to }, i) =>
        drawLine(pen, to, bests[i], `${field.colours.ink}55`, 0.08 * unit),
      );
    },
    /** @type {(pen: Pen, flown: number) => void} */
    over(pen, flown) {
      for (const { from, to, push } of swarm) {
        const at = between(from, to, flown);
        drawArrow(pen, field, at, { x: at.x + push.x, y: at.y + push.y }, tint, unit);
      }
      for (const { from, to } of swarm)
        drawParticle(pen, field, between(from, to, flown), tint, 0.5 * unit);
    },
  };
}

/** @param {Stage} stage */
function ants({ field, unit, points, moves }) {
  const walks = moves.map(({ from, to, sigma }) => ({
    from: field.place(from, undefined),
    to: field.place(points[to].x, points[to].f),
    spread: pixelsOf(field, sigma),
  }));
  const tint = tintOf(field, "aco");
  const spreads = walks.map(({ from, spread: [across, down = 0.8 * unit] }) => ({
    ...from,
    across,
    down,
  }));
  return {
    /** @type {(pen: Pen) => void} */
    under(pen) {
      drawSpreads(pen, field, spreads, tint);
    },
    /** @type {(pen: Pen, flown: number) => void} */
    over(pen, flown) {
      for (const { from, to } of walks)
        drawLine(pen, from, between(from, to, flown), `${tint}80`, 0.1 * unit);
      for (const { from, to } of walks)
        drawAnt(
          pen,
          between(from, to, flown),
          Math.atan2(to.y - from.y, to.x - from.x),
          0.8 * unit,
        );
    },
  };
}

/** A length in each variable, as pixels along each axis. @param {Field} field @param {number[]} lengths */
function pixelsOf({ view, box }, lengths) {
  return view.axes.map((j, n) => {
    const [low, high] = view.ranges[n];
    return (lengths[j] / (high - low)) * (n ? box.height : box.width);
  });
}
