/** What a flight leaves behind: a tail while it lasts, and then the mark of its move. */

import { disc, drawFlower, paint } from "./art.js";
import { BEND } from "./flights.js";
import { roomFor, tag } from "./lettering.js";
import { elbow } from "./track.js";

/** @import {Bee, Pen} from "./art.js" */
/** @import {Field} from "./meadow.js" */
/** @import {Pose, Poser} from "./pose.js" */
/** @import {Track} from "./track.js" */
/** @import {Colony, Marks} from "../types.js" */
/** @typedef {{x: number, y: number}} Spot */
/** @typedef {{under: (pen: Pen, known: boolean) => void, over?: (pen: Pen, known: boolean) => void}} Trail */

const TAIL = 5; // pieces, each fainter than the last
const VERDICTS = { accepted: "✓ accepted", rejected: "✗ rejected", scout: "scout" };

/** @param {Pen} pen @param {Field} field @param {Track<Bee>[]} flying @param {number} t @param {number} span  of the act's time */
export function drawTails(pen, { colours }, flying, t, span) {
  for (const track of flying) {
    const head = track.at(t);
    pen.strokeStyle = colours.trails[head.role];
    let near = head;
    for (let n = 1; n <= TAIL; n++) {
      const far = track.at(t - (span * n) / TAIL);
      if (Math.abs(far.x - near.x) + Math.abs(far.y - near.y) < 2) continue; // under the bee
      pen.globalAlpha = 0.6 * (1 - (n - 1) / TAIL);
      pen.lineWidth = Math.max(1, 0.35 * head.size * (1 - n / (TAIL + 2)));
      pen.beginPath();
      pen.moveTo(near.x, near.y);
      pen.lineTo(far.x, far.y);
      pen.stroke();
      near = far;
    }
  }
  pen.globalAlpha = 1;
}

/** @param {Pen} pen @param {Spot} a @param {Spot} b @param {string} colour @param {number} width @param {number} dash @param {number} [bend] */
function dashed(pen, a, b, colour, width, dash, bend = 0) {
  const middle = elbow(a, b, bend);
  pen.setLineDash([dash * width, 2.2 * width]);
  paint(pen, new Path2D(`M${a.x} ${a.y}Q${middle.x} ${middle.y} ${b.x} ${b.y}`), "", colour, width);
  pen.setLineDash([]);
}

/** It widens to where it ends, like a trail that is fading behind. @param {Spot} a @param {Spot} b @param {number} width */
function streak(a, b, width) {
  const [path, way] = [new Path2D(), Math.atan2(b.y - a.y, b.x - a.x)];
  path.arc(b.x, b.y, width, way - Math.PI / 2, way + Math.PI / 2);
  path.arc(a.x, a.y, 0.15 * width, way + Math.PI / 2, way - Math.PI / 2);
  return path;
}

/** @param {Spot} spot @param {number} size */
function cross({ x, y }, size) {
  return new Path2D(
    `M${x - size} ${y - size}l${2 * size} ${2 * size}m0 ${-2 * size}l${-2 * size} ${2 * size}`,
  );
}

/** One of many moves. @param {Poser} poser @param {Colony} colony @param {Marks} marks @returns {Trail} */
export function amongMany(poser, colony, marks) {
  const { field, unit } = poser;
  const { from, to = from } = poser.ends(colony, marks);
  const [kept, refused] = [streak(from, to, 0.3 * unit), streak(from, to, 0.12 * unit)];
  const stop = cross(to, 0.22 * unit);
  return {
    under(pen, known) {
      if (!known) return;
      if (marks.verdict === "scout") return leftBehind(pen, field, from, to, unit);
      const { accepted, rejected } = field.colours;
      if (marks.verdict === "accepted") return paint(pen, kept, `${accepted}a0`, "", 0);
      paint(pen, refused, `${rejected}48`, "", 0);
      paint(pen, stop, "", `${rejected}b0`, Math.max(1, 0.11 * unit));
    },
  };
}

/** A scout's dead flower, and its way. @param {Pen} pen @param {Field} field @param {Spot} from @param {Spot | undefined} to @param {number} unit */
function leftBehind(pen, { colours }, from, to, unit) {
  if (to) dashed(pen, from, to, colours.trails.scout, Math.max(2, 0.2 * unit), 2, BEND);
  pen.globalAlpha = 0.75;
  drawFlower(pen, { ...from, size: 1.3 * unit, wilt: 1, pale: false });
  pen.globalAlpha = 1;
}

/** The move of the step on show, with its partners and its verdict in words.
 * @param {Poser} poser @param {Colony} colony @param {Marks} marks @param {Pose} pose
 * @param {(Spot & {size: number})[]} taken  what its tags should not cover @returns {Trail} */
export function alone(poser, colony, marks, pose, taken) {
  const { field, unit } = poser;
  const { em, colours } = field;
  const { from, raw, to } = poser.ends(colony, marks);
  const flower = pose.flowers[marks.bee ?? 0];
  const verdict = /** @type {keyof VERDICTS | undefined} */ (marks.verdict);
  const colour =
    verdict === "scout" ? colours.trails.scout : verdict ? colours[verdict] : colours.ink;
  const moved = flower.x !== from.x || flower.y !== from.y;

  taken.push({ ...from, size: 0.6 * em });
  for (let n = 1; to && n < 8; n++)
    taken.push({
      x: from.x + ((to.x - from.x) * n) / 8,
      y: from.y + ((to.y - from.y) * n) / 8,
      size: 0.3 * em,
    });
  const label = (
    /** @type {string} */ text,
    /** @type {Spot & {size: number}} */ spot,
    size = 0.78 * em,
  ) => ({
    text,
    ...roomFor(field, text, size, spot, taken),
  });
  const words = [marks.repair, verdict && VERDICTS[verdict]].filter(Boolean).join(", ");
  const outcome =
    to && words ? label(words, moved ? flower : { ...to, size: 0.6 * em }, 1.05 * em) : null;
  const partners = Object.entries(marks.partners ?? {}).map(([k, symbol], _, all) => {
    const spot = Number(k) === marks.bee ? { ...from, size: flower.size } : pose.flowers[Number(k)];
    return { spot, ...label(all.length > 1 ? `partner ${symbol}` : "partner", spot) };
  });

  return {
    under(pen, known) {
      for (const { spot } of partners) dashed(pen, from, spot, `${colours.ink}b0`, 0.15 * em, 0);
      if (!known) return;
      if (marks.onlooker !== undefined && field.hive)
        dashed(
          pen,
          poser.watcher(marks.bee ?? 0),
          from,
          colours.trails.onlooker,
          0.15 * em,
          2,
          BEND,
        );
      if (verdict === "scout" && moved) return leftBehind(pen, field, from, to, unit);
      if (!to) return;
      if (verdict === "scout") return dashed(pen, from, to, colour, 0.2 * unit, 2, BEND);
      if (raw && marks.repair) dashed(pen, to, raw, colours.ink, 0.12 * em, 1);
      if (moved)
        paint(pen, disc(from.x, from.y, 0.45 * em), `${colours.paper}80`, colour, 0.12 * em);
      if (verdict === "accepted") paint(pen, streak(from, to, 0.5 * em), colour, "", 0);
      else dashed(pen, from, to, colour, 0.2 * em, 1.6);
    },
    over(pen, known) {
      for (const partner of partners)
        tag(pen, field, partner.text, { ...partner, colour: colours.faint });
      if (!known) return;
      const clear = to && Math.hypot(to.x - from.x, to.y - from.y) > 0.7 * flower.size; // of its number
      if (clear && !moved && verdict !== "accepted") {
        paint(pen, disc(to.x, to.y, 0.5 * em), colours.paper, colour, 0.14 * em);
        if (verdict === "rejected") paint(pen, cross(to, 0.2 * em), "", colour, 0.14 * em);
      }
      if (outcome) tag(pen, field, outcome.text, { ...outcome, colour });
    },
  };
}
