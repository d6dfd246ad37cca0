/** From a number of evaluations to the act that shows a run just then. */

import { drawFlower } from "../meadow/art.js";
import { colonyAct } from "../meadow/colony.js";
import { Poser } from "../meadow/pose.js";
import { Run } from "../run.js";
import { sceneAt } from "../scene.js";
import { cycleAt } from "./counts.js";
import { swarmAct } from "./swarm.js";

/** @import {Act} from "../meadow/meadow.js" */
/** @import {Course, SwarmWindow} from "./types.js" */

const MOST_WINDOWS = 40;

/** @param {Course} course @param {number} n */
const windowAt = (course, n) => Math.floor(cycleAt(course, n) / course.heading.cyclesPerWindow);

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

  /** @param {number} n */
  has(n) {
    return this.run.windows.has(windowAt(this.course, n));
  }

  /** @param {number} n */
  load(n) {
    return this.run.fetch(windowAt(this.course, n));
  }

  /** @param {number} n @param {number} stride @returns {Act} */
  actAt(n, stride) {
    const { heading } = this.course;
    const moment = /** @type {import("../types.js").Moment} */ (this.momentAt(n));
    const scene = sceneAt(moment, moment.frame);
    const first = scene.past.find(({ frame }) => frame.evaluations > n - stride) ?? moment;
    const act = colonyAct(heading, { ...scene, since: first.frame.step });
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
