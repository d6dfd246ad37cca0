/** Where every flower and bee is, at rest, in one exact state of the colony. */

import { clamp } from "../dom.js";
import { wearOf } from "../scene.js";
import { pointOf, valueOf } from "../view.js";
import { hiveOf } from "./hive.js";

/** @import {Bee, Flower} from "./art.js" */
/** @import {Field} from "./meadow.js" */
/** @import {Colony, Heading, Marks, Scene} from "../types.js" */

/**
 * @typedef {object} Pose
 * @property {Flower[]} flowers
 * @property {Bee[]} employed
 * @property {Bee[]} onlookers
 * @property {number[]} dances  the length of each
 * @property {{x: number, y: number, size: number}} best
 */

const RING = 7; // bees around one flower

export class Poser {
  /** @param {Heading} heading @param {Field} field */
  constructor(heading, field) {
    const { box, em } = field;
    this.heading = heading;
    this.field = field;
    this.hive = hiveOf(heading, field);
    /** A large colony is drawn smaller. */
    this.unit =
      em * clamp(Math.sqrt((box.width * box.height) / (105 * heading.sources)) / em, 0.28, 1);
    this.bee = Math.min(0.82 * em, 0.95 * this.unit);
    this.leading = Math.max(this.bee, 0.8 * em); // the one that the step is about
  }

  /** Sizes are against the richest at the cycle's start, so that a gain shows as growth.
   * @param {Scene} scene @param {Colony} colony @returns {Flower[]} */
  flowers(scene, { rows } = scene.colony) {
    const { heading, field, unit } = this;
    const fits = scene.cycleStart.rows.map((row) => valueOf(row, "fit") || 0);
    const richest = Math.max(...fits);
    return rows.map((row) => {
      // A fit that waits for the dance has no size yet.
      const share = richest ? (valueOf(row, "fit") || 0) / richest : 0.3;
      return {
        ...field.place(pointOf(heading, row), valueOf(row, "f")),
        size: unit * (0.95 + 0.85 * Math.min(share ** 0.4, 1.3)),
        wilt: wearOf(heading, scene, row),
        pale: valueOf(row, "violation") > 0,
      };
    });
  }

  /** The ends of a move. @param {Colony} colony @param {Marks} marks */
  ends({ rows }, { bee = 0, from, fromF, unrepaired, candidate, f }) {
    const old = Object.assign(pointOf(this.heading, rows[bee]), from);
    const at = (patch = {}, height = f ?? fromF) =>
      this.field.place(Object.assign([...old], patch), height);
    return {
      from: at({}, fromF),
      raw: unrepaired && at(unrepaired),
      to: (candidate ?? unrepaired) && at(candidate ?? unrepaired),
    };
  }

  /** The nth place around a flower, facing it. The first is towards the middle of the field.
   * @param {{x: number, y: number, size: number}} flower @param {number} n @param {number} size */
  perch(flower, n, size) {
    const { left, top, width, height } = this.field.box;
    const inwards = Math.atan2(
      flower.y < top + 3 * this.unit ? 1 : -1,
      flower.x < left + width / 2 ? 1 : -1,
    );
    const [ring, seat] = [Math.floor(n / RING), n % RING];
    const way =
      inwards + (Math.ceil(seat / 2) * (seat % 2 ? 1 : -1) + ring / 2) * ((2 * Math.PI) / RING);
    const reach = flower.size + size * (0.95 + 1.5 * Math.sqrt(ring));
    const x = clamp(flower.x + reach * Math.cos(way), left, left + width);
    const y = clamp(flower.y + reach * Math.sin(way), top, top + height);
    return { x, y, size, angle: way + Math.PI };
  }

  /** On the floor, having danced so far. @param {number} i @param {number} length */
  dancer(i, length) {
    const { x, y, size } = this.hive.rows[i];
    return { x: x + length + 1.2 * size, y, size, angle: 0 };
  }

  /** Watching a dance from beside the floor. @param {number} i */
  watcher(i) {
    const { box, y } = this.hive.rows[i];
    const size = this.field.hive ? Math.min(this.leading, 0.72 * this.field.em) : 0;
    return { x: box.left - 1.1 * size, y, size, angle: 0 };
  }

  /** @param {Scene} scene @returns {Pose} */
  pose(scene) {
    const { heading, field, hive } = this;
    const { colony, frame, since, past } = scene;
    const flowers = this.flowers(scene);
    const p = colony.rows.map((row) => valueOf(row, "p") || 0);
    const highest = Math.max(...p) || 1;
    const dances = hive.rows.map(({ room }, i) => (room * p[i]) / highest);
    const dancing = field.hive && frame.phase === "onlooker" && heading.columns.includes("p");
    const scouts = past.flatMap(({ frame: { marks, step } }) =>
      marks.verdict === "scout" && step >= since ? marks.bee : [],
    );
    /** @type {Bee[]} */
    const employed = flowers.map((flower, i) => ({
      ...(dancing ? this.dancer(i, dances[i]) : this.perch(flower, 0, this.bee)),
      role: scouts.includes(i) ? "scout" : "employed",
    }));
    /** @type {Bee[]} */
    const onlookers = hive.seats.map((seat) => ({ ...seat, role: "onlooker" }));
    const guests = guestsOf(scene);
    guests.forEach((those, i) =>
      those.forEach((n, place) =>
        Object.assign(onlookers[n], this.perch(flowers[i], place + 1, 0.85 * this.bee)),
      ),
    );
    const spot = field.place(pointOf(heading, colony.best), valueOf(colony.best, "f"));
    const held = flowers.filter(({ x, y }) => x === spot.x && y === spot.y);
    const best = { ...spot, size: Math.max(0.5 * this.unit, ...held.map(({ size }) => size)) };
    const pose = { flowers, employed, onlookers, dances, best };
    if (since === frame.step) this.poseLeader(scene, pose, guests);
    return pose;
  }

  /** The bee that the step is about is larger, and may be part of the way through its move.
   * @param {Scene} scene @param {Pose} pose @param {number[][]} guests */
  poseLeader({ colony, marks, complete }, { flowers, employed, onlookers }, guests) {
    const { bee: i, onlooker, verdict, looks } = marks;
    if (i === undefined || !marks.from) {
      const watched = looks?.at(-1)?.[0];
      if (onlooker !== undefined && watched !== undefined)
        Object.assign(onlookers[onlooker], this.watcher(watched));
      return;
    }
    const { to } = this.ends(colony, marks);
    const away =
      to && !complete && verdict !== "rejected" && (to.x !== flowers[i].x || to.y !== flowers[i].y);
    const host = away ? { ...to, size: 0.4 * this.field.em } : flowers[i];
    if (onlooker !== undefined)
      Object.assign(
        onlookers[onlooker],
        this.perch(host, guests[i].length + Number(!complete), this.leading),
      );
    else
      employed[i] = {
        ...this.perch(host, 0, this.leading),
        role: verdict === "scout" ? "scout" : "employed",
      };
  }
}

/** By flower, the onlookers that went there in this cycle. They leave if it is abandoned. @param {Scene} scene */
function guestsOf({ colony, past }) {
  /** @type {number[][]} */ const guests = colony.rows.map(() => []);
  for (const { bee: i, onlooker, verdict } of past.map(({ frame }) => frame.marks)) {
    if (i !== undefined && onlooker !== undefined) guests[i].push(onlooker);
    if (i !== undefined && verdict === "scout") guests[i] = [];
  }
  return guests;
}
