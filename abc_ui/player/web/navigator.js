/** Where we are in a run, and how to get elsewhere. Moves wait their turn only for a missing window. */

import { beats } from "./scene.js";

/** @import {Run} from "./run.js" */
/** @import {Frame, Moment, Position, Span} from "./types.js" */

export const UNITS = ["line", "bee", "phase", "cycle"];

export class Navigator {
  unit = "bee";
  hide = false;
  /** @type {Position} */ position = { step: 0 };
  /** @type {Moment | undefined} */ moment;
  queue = Promise.resolve();
  waiting = false;
  /** @type {Position | null} */ sought = null;
  giveUp = () => {}; // waiting for a far step

  /**
   * @param {Run} run
   * @param {(onward?: boolean) => void} onMove
   * @param {(message: string) => void} onTrouble
   */
  constructor(run, onMove, onTrouble) {
    this.run = run;
    this.onMove = onMove;
    this.onTrouble = onTrouble;
  }

  get atEnd() {
    return this.moment?.frame.phase === "stop";
  }

  /** The run has yet to get to the step that was last sought. */
  get seeksFar() {
    const step = this.sought?.step ?? 0;
    return step > this.run.lastStep + 1 && !this.run.isPastEnd(step);
  }

  /** The stretch that the position sums up, if it ends one. @returns {Span | undefined} */
  get span() {
    const unit = this.position.span ?? this.unit;
    return unit === "phase" || unit === "cycle" ? unit : undefined;
  }

  /** @param {() => Promise<Position | undefined>} find @param {boolean} [onward] */
  enqueue(find, onward = false) {
    const move = async () => {
      this.waiting = true;
      const position = await find().finally(() => (this.waiting = false));
      const moment = position && this.run.at(position.step);
      if (!moment) return;
      [this.position, this.moment] = [position, moment];
      this.onMove(onward);
    };
    this.queue = this.queue.then(move).catch((error) => this.onTrouble(error.message));
    return this.queue;
  }

  /** @param {number} step @returns {Promise<Frame | undefined>} */
  async frame(step) {
    if (step < 0 || this.run.isPastEnd(step)) return undefined;
    if (!this.run.at(step)) await this.run.reach(step);
    return this.run.at(step)?.frame;
  }

  /** Of many in a row, as when scrubbing, only the latest counts. @param {Position} position */
  seek(position) {
    this.sought = position;
    this.giveUp();
    return this.enqueue(async () => {
      if (this.sought === position && this.seeksFar) {
        const givenUp = new Promise((resolve) => (this.giveUp = () => resolve(null)));
        await Promise.race([this.run.survey(), givenUp]);
      }
      if (this.sought !== position) return undefined;
      if (await this.frame(position.step)) return position;
      return (await this.frame(this.run.lastStep)) && { step: this.run.lastStep };
    });
  }

  /** @param {1 | -1} direction */
  move(direction, unit = this.unit) {
    const find = () => {
      if (unit === "line") return this.nextLine(direction);
      return unit === "bee" ? this.nextBee(direction) : this.nextEnd(direction, unit);
    };
    return this.enqueue(find, direction > 0);
  }

  /** @param {number} direction */
  async nextBee(direction) {
    const unfinished = this.position.line !== undefined && direction > 0;
    const step = this.position.step + (unfinished ? 0 : direction);
    return (await this.frame(step)) && { step };
  }

  /** @param {number} direction */
  async nextLine(direction) {
    const order = (/** @type {Position} */ { line, asking }) =>
      line === undefined ? 1e6 : 2 * line + (asking ? 0 : 1);
    const within = this.moment ? beats(this.moment.frame, this.hide) : [];
    const onward = within.filter((beat) => (order(beat) - order(this.position)) * direction > 0);
    const frame = onward.length ? undefined : await this.frame(this.position.step + direction);
    return (frame ? beats(frame, this.hide) : onward).at(direction > 0 ? 0 : -1);
  }

  /** The last step of the next, or the previous, phase or cycle. @param {number} direction @param {string} unit */
  async nextEnd(direction, unit) {
    const part = (/** @type {Frame} */ frame) =>
      unit === "cycle" && frame.phase !== "stop" ? frame.cycle : `${frame.cycle} ${frame.phase}`;
    const from = direction > 0 ? await this.nextBee(1) : this.position;
    let last = from && (await this.frame(from.step));
    while (last) {
      // A window holds whole cycles, so its end is a part's end, and nothing need be fetched.
      const next =
        direction > 0 ? this.run.at(last.step + 1)?.frame : await this.frame(last.step - 1);
      if (!next || part(next) !== part(last))
        return { step: (direction > 0 ? last : (next ?? last)).step, span: unit };
      last = next;
    }
    return undefined;
  }
}
