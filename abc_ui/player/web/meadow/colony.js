/** The act for a scene: one bee's flight, or a whole phase's or cycle's. */

import { sceneBefore } from "../scene.js";
import { pointOf, valueOf } from "../view.js";
import { DARK, disc, drawBee, drawFlower, drawStar, GOLD, paint } from "./art.js";
import { tracksOf, wavesOf } from "./flights.js";
import { drawDances } from "./hive.js";
import { tag, write } from "./lettering.js";
import { Poser } from "./pose.js";
import { alone, amongMany, drawTails } from "./trails.js";

/** @import {Flower, Pen} from "./art.js" */
/** @import {Act, Field} from "./meadow.js" */
/** @import {Heading, Scene} from "../types.js" */

const TAIL_SECONDS = 0.22;
const LEGIBLE = 10; // pixels

/**
 * @param {Heading} heading
 * @param {Scene} scene
 * @param {Scene} [previous]  the one that was on show, if the bees are to fly on from it
 * @returns {Act}
 */
export function colonyAct(heading, scene, previous) {
  const { frame, colony, marks } = scene;
  const stretch = scene.past.filter(({ frame: { step } }) => step >= scene.since);
  const flown = previous?.frame.step ?? -1;
  // Line by line there are no waves, and the bees go straight from each pose to the next.
  const { waves, seconds } = wavesOf(stretch.filter(({ frame: { step } }) => step > flown));
  return {
    label: `The meadow: ${heading.sources} flowers and their bees. The working view gives the same as a table.`,
    through: pointOf(heading, colony.best),
    height: valueOf(scene.cycleStart.best, "f"),
    best: `best f = ${colony.best.f?.[0]}`,
    seconds,
    stage(field) {
      const poser = new Poser(heading, field);
      const end = poser.pose(scene);
      const start = poser.pose(previous ?? sceneBefore(scene));
      const tracks = tracksOf(poser, scene, start, end, waves);
      const trails =
        stretch.length > 1
          ? stretch.flatMap(({ frame: { marks, step }, before }) =>
              marks.from ? { step, ...amongMany(poser, before, marks) } : [],
            )
          : marks.from
            ? [{ step: frame.step, ...alone(poser, colony, marks, end) }]
            : [];
      const [crowdsBefore, crowds] = [start, end].map(({ flowers }) => crowdsOf(flowers));
      const leader = stretch.length > 1 ? undefined : marks.bee;
      const rank = (/** @type {number} */ i) => (i === leader ? 1e6 : end.flowers[i].size);
      const order = [...end.flowers.keys()].sort((a, b) => rank(a) - rank(b));
      const lit = stretch.length > 1 ? new Map() : litRows(field, scene);

      return (pen, t) => {
        const known = (/** @type {number} */ step) => t >= (tracks.verdicts.get(step) ?? 0);
        const flowers = tracks.flowers.map((track) => track.at(t));
        const bees = tracks.bees.map((track) => track.at(t));
        const dances = tracks.dances.map((track, i) => {
          const length = track.at(t).x;
          return { length, p: length === end.dances[i] ? valueOf(colony.rows[i], "p") : NaN };
        });
        if (field.hive) drawDances(pen, field, poser.hive.rows, dances, lit);
        for (const { step, under } of trails) under(pen, known(step));
        const best = tracks.best.at(t);
        paint(
          pen,
          disc(best.x, best.y, best.size + 0.18 * poser.unit),
          `${GOLD}70`,
          GOLD,
          0.16 * poser.unit,
        );
        for (const i of order) drawNumbered(pen, field, flowers[i], i, i === leader);
        drawStar(
          pen,
          best.x,
          Math.max(0.7 * field.em, best.y - best.size - 0.45 * field.em),
          0.68 * field.em,
        );
        drawTails(
          pen,
          field,
          tracks.bees.filter((_, n) => bees[n].moving),
          t,
          TAIL_SECONDS / seconds,
        );
        const beating = Math.floor(t * seconds * 15) % 2 === 1;
        for (const bee of bees) drawBee(pen, bee, bee.moving && beating);
        for (const { x, y, size, count } of t < 0.8 ? crowdsBefore : crowds) {
          const at = {
            x: x + size + 0.45 * field.em,
            y: Math.min(y + size, field.box.top + field.box.height),
          };
          tag(pen, field, `×${count}`, { ...at, size: 0.78 * field.em, colour: field.colours.ink });
        }
        for (const { step, over } of trails) over?.(pen, known(step));
      };
    },
  };
}

/** Sources as they are being placed by hand. @param {Heading} heading @param {number[][]} points @returns {Act} */
export function plantingAct(heading, points) {
  return {
    label: `The meadow, with ${points.length} flowers placed.`,
    through: heading.bounds.map(([low]) => low),
    seconds: 0,
    stage: (field) => (pen) =>
      points.forEach((point, i) => {
        const flower = {
          ...field.place(point, undefined),
          size: 1.3 * field.em,
          wilt: 0,
          pale: false,
        };
        drawNumbered(pen, field, flower, i, false);
      }),
  };
}

/** @param {Pen} pen @param {Field} field @param {Flower} flower @param {number} i @param {boolean} leading */
function drawNumbered(pen, field, flower, i, leading) {
  const { x, y } = flower;
  drawFlower(pen, flower);
  let size = flower.size * (i > 98 ? 0.4 : i > 8 ? 0.56 : 0.74);
  if (leading && flower.size && size < 0.7 * field.em) {
    size = 0.7 * field.em;
    paint(pen, disc(x, y, size * (i > 98 ? 1 : 0.72)), "#fffdf2", DARK, 1.5);
  }
  if (size >= LEGIBLE) write(pen, field, String(i + 1), { x, y, size, colour: DARK });
}

/** Flowers that hide one another, each lot under its largest. @param {Flower[]} flowers */
export function crowdsOf(flowers) {
  /** @type {(Flower & {count: number})[]} */ const crowds = [];
  for (const flower of [...flowers].sort((a, b) => b.size - a.size)) {
    const crowd = crowds.find(({ x, y, size }) => Math.hypot(flower.x - x, flower.y - y) < size);
    if (crowd) crowd.count += 1;
    else crowds.push({ ...flower, count: 1 });
  }
  return crowds.filter(({ count }) => count > 1);
}

/** The dances that an onlooker looks at, and the one that it follows. @param {Field} field @param {Scene} scene */
function litRows({ colours }, { marks: { onlooker, looks = [], contestants = [], bee } }) {
  const rows = new Map(
    [...looks.map(([i]) => i), ...contestants].map((i) => [i, `${colours.faint}30`]),
  );
  if (onlooker !== undefined && bee !== undefined) rows.set(bee, `${colours.trails.onlooker}48`);
  return rows;
}
