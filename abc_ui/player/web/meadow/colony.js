/** The act for a scene: one bee's flight, or a whole phase's or cycle's. */

import { sceneBefore } from "../scene.js";
import { pointOf, valueOf } from "../view.js";
import { DARK, disc, drawBee, drawFlower, drawStar, GOLD, paint } from "./art.js";
import { counts } from "./crowds.js";
import { tracksOf, wavesOf } from "./flights.js";
import { drawDances } from "./hive.js";
import { write } from "./lettering.js";
import { Poser } from "./pose.js";
import { alone, amongMany, drawTails } from "./trails.js";

/** @import {Flower, Pen} from "./art.js" */
/** @import {Wave} from "./flights.js" */
/** @import {Act, Field} from "./meadow.js" */
/** @import {Pose} from "./pose.js" */
/** @import {Heading, Scene} from "../types.js" */

const TAIL_SECONDS = 0.22;
const WING_BEATS = 8; // a second
const LEGIBLE = 7; // pixels
const FEW = 12; // flowers, which have their numbers even on a small screen

/**
 * @param {Heading} heading
 * @param {Scene} scene
 * @param {Scene} [previous]  the one that was on show, if the bees are to fly on from it
 * @returns {Act}
 */
export function colonyAct(heading, scene, previous) {
  const { colony, cycleStart, past } = scene;
  const first = Math.max(scene.since, (previous?.frame.step ?? -1) + 1);
  // Line by line there are no waves, and the bees go straight from each pose to the next.
  const flights = wavesOf(past.filter(({ frame }) => frame.step >= first));
  return {
    label: `The meadow: ${heading.sources} flowers and their bees. The working view gives the same as a table.`,
    through: pointOf(heading, colony.best),
    height: valueOf(cycleStart.best, "f"),
    best: bestInWords(colony.best),
    seconds: flights.seconds,
    stage: (field) =>
      staged(new Poser(heading, field), previous ?? sceneBefore(scene), scene, flights),
  };
}

/**
 * @param {Poser} poser @param {Scene} before @param {Scene} scene
 * @param {{waves: Wave[], seconds: number}} flights
 */
function staged(poser, before, scene, { waves, seconds }) {
  const { field, heading, unit } = poser;
  const [start, end] = [poser.pose(before), poser.pose(scene)];
  const tracks = tracksOf(poser, scene, start, end, waves);
  const many = scene.since < scene.frame.step;
  const taken = takenBy(field, end);
  const trails = trailsOf(poser, scene, end, taken);
  // Each is laid out only when it is first drawn, so that a key need not wait for both.
  /** @type {ReturnType<counts>[]} */ const laid = [];
  const leader = many ? undefined : scene.marks.bee;
  const { onlooker } = scene.marks;
  const leadingBee = many || onlooker === undefined ? leader : heading.sources + onlooker;
  const rank = (/** @type {number} */ i) => (i === leader ? 1e6 : end.flowers[i].size);
  const order = [...end.flowers.keys()].sort((a, b) => rank(a) - rank(b));
  const lit = many ? new Map() : litRows(field, scene);
  const numbered = heading.sources <= FEW || unit >= 11;

  return (/** @type {Pen} */ pen, /** @type {number} */ t) => {
    const known = (/** @type {number} */ step) => t >= (tracks.verdicts.get(step) ?? 0);
    const best = tracks.best.at(t);
    const bees = tracks.bees.map((track) => ({ track, ...track.at(t) }));
    const dances = tracks.dances.map((track, i) => {
      const length = track.at(t).x;
      return {
        length,
        p: Math.abs(length - end.dances[i]) < 0.01 ? valueOf(scene.colony.rows[i], "p") : NaN,
      };
    });
    // Bees at rest would hide the flowers of a crowd.
    const above = bees.filter(({ moving }, n) => moving || n === leadingBee);
    const beating = Math.floor(2 * WING_BEATS * t * seconds) % 2 === 1;

    if (field.hive) drawDances(pen, field, poser.hive.rows, dances, lit);
    paint(pen, disc(best.x, best.y, best.size + 0.2 * unit), `${GOLD}60`, GOLD, 0.16 * unit);
    for (const { step, under } of trails) under(pen, known(step));
    for (const bee of bees) if (!above.includes(bee)) drawBee(pen, bee);
    for (const i of order) {
      const flower = tracks.flowers[i].at(t);
      drawFlower(pen, flower);
      if (numbered || i === leader) drawNumber(pen, field, flower, i, i === leader);
    }
    drawStar(pen, starOf(field, best).x, starOf(field, best).y, 0.68 * field.em);
    if (t < 0.8) (laid[0] ??= counts(field, start.flowers, takenBy(field, start)))(pen);
    else (laid[1] ??= counts(field, end.flowers, taken))(pen);
    drawTails(
      pen,
      field,
      bees.flatMap(({ moving, track }) => (moving ? track : [])),
      t,
      TAIL_SECONDS / seconds,
    );
    for (const bee of above) drawBee(pen, bee, bee.moving && beating);
    for (const { step, over } of trails) over?.(pen, known(step));
  };
}

/** @param {Poser} poser @param {Scene} scene @param {Pose} end @param {ReturnType<takenBy>} taken */
function trailsOf(poser, { frame, since, past, colony, marks }, end, taken) {
  if (since === frame.step)
    return marks.from ? [{ step: since, ...alone(poser, colony, marks, end, taken) }] : [];
  return past
    .filter(({ frame: { step, marks } }) => step >= since && marks.from)
    .map(({ frame: { step, marks }, before }) => ({ step, ...amongMany(poser, before, marks) }));
}

/** It stands on the ring around the best spot. @param {Field} field @param {Pose["best"]} best */
function starOf({ em }, { x, y, size }) {
  return { x, y: Math.max(0.7 * em, y - size - 0.45 * em), size: 0.7 * em };
}

/** What a tag should not cover. @param {Field} field @param {Pose} pose */
function takenBy(field, { flowers, employed, onlookers, best }) {
  return [...flowers, ...employed, ...onlookers, starOf(field, best)];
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
        drawFlower(pen, flower);
        drawNumber(pen, field, flower, i, false);
      }),
  };
}

/** @param {Pen} pen @param {Field} field @param {Flower} flower @param {number} i @param {boolean} leading */
function drawNumber(pen, field, flower, i, leading) {
  const { x, y } = flower;
  let size = flower.size * (i > 98 ? 0.4 : i > 8 ? 0.56 : 0.74);
  if (leading && flower.size && size < 0.65 * field.em) {
    size = 0.65 * field.em;
    paint(pen, disc(x, y, size * (i > 98 ? 1 : 0.72)), "#fffdf2", DARK, 1.5);
  }
  if (size >= LEGIBLE || leading) write(pen, field, String(i + 1), { x, y, size, colour: DARK });
}

/** The dances that an onlooker looks at, and the one that it follows. @param {Field} field @param {Scene} scene */
function litRows({ colours }, { marks: { onlooker, looks = [], contestants = [], bee } }) {
  const rows = new Map([...looks.map(([i]) => i), ...contestants].map((i) => [i, colours.faint]));
  if (onlooker !== undefined && bee !== undefined) rows.set(bee, colours.trails.onlooker);
  return rows;
}

/** @param {import("../types.js").Row} best */
function bestInWords(best) {
  if (best.f?.[0] === "undefined") return "none defined";
  return valueOf(best, "violation") > 0 ? "none feasible" : `memorised ${best.f?.[0]}`;
}
