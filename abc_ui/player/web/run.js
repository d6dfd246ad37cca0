/** The frames of one run, fetched a window at a time and ahead of need. */

/** @import {Colony, Heading, Moment, Overview, Row, Supplier, Window} from "./types.js" */

const LECTURE_STEPS = 2500; // a run this short loads whole
const MOST_WINDOWS = 150;

/** @param {Row[]} rows @param {Record<string, Row>} changes */
export function changed(rows, changes) {
  return rows.map((row, i) => (changes[i] ? { ...row, ...changes[i] } : row));
}

export class Run {
  /** @type {Map<number, Moment[]>} */ windows = new Map();
  /** @type {Map<number, Promise<void>>} */ coming = new Map();
  /** @type {Overview | null} */ overview = null;
  /** @type {Promise<void> | null} */ surveying = null;
  onOverview = () => {};

  /** @param {Supplier} supplier @param {Heading} heading */
  constructor(supplier, heading) {
    this.supplier = supplier;
    this.heading = heading;
  }

  /** @param {Supplier} supplier @param {number} step */
  static async open(supplier, step) {
    const { heading, number, window } = await supplier.open(step);
    const run = new Run(supplier, heading);
    run.keep(number, window);
    return run;
  }

  /** @param {number} number @param {Window} window */
  keep(number, window) {
    /** @type {Colony} */
    let after = { rows: window.rows, best: window.best };
    let cycleStart = after;
    const emptied = Object.fromEntries(this.heading.ofTheDance.map((column) => [column, null]));
    /** @type {Moment[]} */ let cycle = [];
    const moments = window.frames.map((frame, n) => {
      let before = after;
      if (n && frame.cycle !== window.frames[n - 1].cycle) {
        const rows = before.rows.map((row) => ({ ...row, ...emptied }));
        cycleStart = before = { rows, best: before.best };
        cycle = [];
      }
      after = { rows: changed(before.rows, frame.changes), best: frame.best ?? before.best };
      cycle.push({ frame, before, after, cycleStart, cycle });
      return cycle[cycle.length - 1];
    });
    this.windows.set(number, moments);
    if (this.windows.size > MOST_WINDOWS && this.lastStep > LECTURE_STEPS) {
      const far = [...this.windows.keys()].sort(
        (a, b) => Math.abs(b - number) - Math.abs(a - number),
      );
      this.windows.delete(far[0]);
    }
  }

  /** @param {number} step @returns {Moment | undefined} */
  at(step) {
    for (const moments of this.windows.values()) {
      const moment = moments[step - (moments[0]?.frame.step ?? 0)];
      if (moment) return moment;
    }
    return undefined;
  }

  /** The furthest step known so far. */
  get lastStep() {
    const ends = [...this.windows.values()].map((moments) => moments.at(-1)?.frame.step ?? 0);
    return Math.max(this.overview?.steps.at(-1) ?? 0, ...ends);
  }

  /** @param {number} step */
  isPastEnd(step) {
    const ended = this.overview?.finished || this.at(this.lastStep)?.frame.phase === "stop";
    return ended && step > this.lastStep;
  }

  /** @param {number} cycle */
  windowOf(cycle) {
    return Math.floor(cycle / this.heading.cyclesPerWindow);
  }

  /** @param {number} number */
  async fetch(number) {
    if (this.windows.has(number)) return;
    if (!this.coming.has(number)) {
      const coming = this.supplier.window(number).then((window) => this.keep(number, window));
      this.coming.set(
        number,
        coming.finally(() => this.coming.delete(number)),
      );
    }
    await this.coming.get(number);
  }

  /** Load the window that holds a step. @param {number} step */
  async reach(step) {
    const neighbour = this.at(step - 1) ?? this.at(step + 1);
    if (neighbour) {
      await this.fetch(this.windowOf(neighbour.frame.cycle) + step - neighbour.frame.step);
      return;
    }
    if (step > (this.overview?.steps.at(-1) ?? -1)) await this.survey();
    const steps = this.overview?.steps ?? [0];
    const cycle = steps.findIndex((last) => last >= step);
    await this.fetch(this.windowOf(cycle < 0 ? steps.length - 1 : cycle));
  }

  /** Learn the shape of the whole run. */
  survey() {
    const ask = async () => {
      while (!this.overview?.finished) {
        this.overview = await this.supplier.overview();
        this.onOverview();
      }
    };
    this.surveying ??= ask().finally(() => (this.surveying = null));
    return this.surveying;
  }

  /** @param {number} cycle  the one on show  @param {number} depth  windows to keep ahead */
  async fetchAhead(cycle, depth) {
    const here = this.windowOf(cycle);
    const last = this.windowOf(
      this.overview?.finished ? this.overview.steps.length - 1 : this.heading.cycles,
    );
    const whole = this.overview?.finished && this.lastStep <= LECTURE_STEPS;
    const ahead = Array.from({ length: depth }, (_, n) => here + n + 1);
    const all = whole ? Array.from({ length: last + 1 }, (_, n) => n) : [];
    for (const number of [ahead[0], here - 1, ...ahead, ...all]) {
      if (number >= 0 && number <= last) await this.fetch(number);
    }
  }
}
