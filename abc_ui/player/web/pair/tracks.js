/** From a number of evaluations to the act that shows a run just then. */

import { drawFlower } from "../meadow/art.js";
import { colonyAct } from "../meadow/colony.js";
import { Poser } from "../meadow/pose.js";
import { Run } from "../run.js";
import { sceneAt } from "../scene.js";
import { valueOf } from "../view.js";
import { cycleAt } from "./counts.js";
import { swarmAct } from "./swarm.js";

/** @import {Act} from "../meadow/meadow.js" */
/** @import {Colony, Heading, Moment, Row} from "../types.js" */
/** @import {Course, SwarmWindow} from "./types.js" */

const MOST_WINDOWS = 40;

/** @param {Course} course @param {number} n */
const windowAt = (course, n) => Math.floor(cycleAt(course, n) / course.heading.cyclesPerWindow);

/** The star follows the curve, and does not wait for the hive to memorise.
 *  @param {Heading} heading @param {Colony} colony */
function starred({ goal }, { rows, best }) {
  const cost = (/** @type {Row} */ row) => (goal === "Maximise" ? -1 : 1) * valueOf(row, "f");
  const feasible = (/** @type {Row} */ row) => !(valueOf(row, "violation") > 0);
  for (const row of rows.filter((row) => feasible(row) && !Number.isNaN(cost(row))))
    if (!feasible(best) || !(cost(best) <= cost(row))) best = row;
  return { rows, best };
}

export class BeeTrack {
  /** @param {Course} course @param {import("../types.js").Supplier} supplier */
  constructor(course, supplier) {
    this.course = course;
    this.run = new Run(supplier, course.heading);
  }

  /** The step that makes evaluation n. @param {number} n */
  momentAt(n) {
    return this.run.windows
      .get(windowAt(this.course, n))
      ?.find(({ frame }) => frame.evaluations >= n);
  }

  /** The windows of evaluation n, and of the cycle before. @param {number} n */
  needed(n) {
    const cycle = cycleAt(this.course, n);
    return [cycle, Math.max(0, cycle - 1)].map((each) => this.run.windowOf(each));
  }

  /** @param {number} n */
  has(n) {
    return this.needed(n).every((number) => this.run.windows.has(number));
  }

  /** @param {number} n */
  async load(n) {
    await Promise.all(this.needed(n).map((number) => this.run.fetch(number)));
  }

  /** @param {number} n @param {number} stride @returns {Act} */
  actAt(n, stride) {
    const { heading } = this.course;
    const moment = /** @type {Moment} */ (this.momentAt(n));
    const scene = sceneAt(moment, moment.frame);
    // Scouts put a run out of step with the clock, so a stretch may begin in the cycle before.
    const from = n - Math.min(stride, heading.sources + heading.onlookers);
    const flies = (/** @type {Moment} */ { frame }) => frame.cycle > 0 && frame.evaluations > from;
    const before = this.run.at(scene.past[0].frame.step - 1)?.cycle ?? [];
    const begins = before.findIndex(flies);
    const past = [...(begins < 0 ? [] : before.slice(Math.max(0, begins - 1))), ...scene.past];
    const act = colonyAct(heading, {
      ...scene,
      colony: starred(heading, scene.colony),
      past: past.map((one) => ({ ...one, after: starred(heading, one.after) })),
      since: (past.find(flies) ?? moment).frame.step,
    });
    if (n >= heading.sources) return { ...act, label: scene.story };
    return {
      ...act,
      label: `${n} of ${heading.sources} flowers are placed.`,
      stage(field) {
        const placed = new Poser(heading, field).flowers(scene).slice(0, n);
        return (pen) => placed.forEach((flower) => drawFlower(pen, flower));
      },
    };
  }
}

export class SwarmTrack {
  /** @type {Map<number, SwarmWindow>} */ windows = new Map();
  /** @type {Map<number, Promise<void>>} */ coming = new Map();

  /** @param {Course} course @param {(number: number) => Promise<SwarmWindow>} fetch */
  constructor(course, fetch) {
    this.course = course;
    this.fetch = fetch;
  }

  /** @param {number} n */
  has(n) {
    return this.windows.has(windowAt(this.course, n));
  }

  /** @param {number} n */
  async load(n) {
    const { windows, coming } = this;
    const number = windowAt(this.course, n);
    if (windows.has(number)) return;
    const keep = (/** @type {SwarmWindow} */ window) => {
      if (windows.size >= MOST_WINDOWS) windows.delete([...windows.keys()][0]);
      windows.set(number, window);
    };
    if (!coming.has(number))
      coming.set(
        number,
        this.fetch(number)
          .then(keep)
          .finally(() => coming.delete(number)),
      );
    await coming.get(number);
  }

  /** @param {number} n @param {number} stride */
  actAt(n, stride) {
    const window = /** @type {SwarmWindow} */ (this.windows.get(windowAt(this.course, n)));
    return swarmAct(this.course, window, n, stride);
  }
}
