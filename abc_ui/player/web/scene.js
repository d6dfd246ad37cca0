/** What may be seen at a position. Whatever is hidden is left out here, so no view can show it. */

import { changed } from "./run.js";
import { valueOf } from "./view.js";

/** @import {Frame, Heading, Marks, Moment, Position, Row, Scene, Span} from "./types.js" */

/** Each mark waits for the result of the first of these lines that the step has. */
const WAITS_FOR = {
  bee: ["choice", "scout", "memorise"],
  needle: ["choice"],
  from: ["choice", "scout"],
  fromF: ["choice", "scout"],
  partners: ["draws", "scout"],
  reach: ["draws"],
  guide: ["draws", "scout"],
  unrepaired: ["candidate"],
  candidate: ["repair", "candidate"],
  repair: ["repair"],
  f: ["f"],
  verdict: ["verdict", "scout"],
};
/** Likewise for the table. A cell with no such line waits for the end of the step. */
const NEW_POINT = ["verdict", "fit", "f"];
/** @type {Record<string, string[]>} */
const CELLS_WAIT_FOR = {
  fit: ["fits", ...NEW_POINT],
  p: ["probabilities", ...NEW_POINT],
  sound: ["sound", ...NEW_POINT],
};

/**
 * The positions within a step, in order. The last shows all of it.
 * @param {Frame} frame
 * @param {boolean} hide
 * @returns {Position[]}
 */
export function beats({ step, lines }, hide) {
  return lines.flatMap(({ pieces }, line) => {
    const shown = line === lines.length - 1 ? { step } : { step, line };
    return hide && pieces.some(([, result]) => result)
      ? [{ step, line, asking: true }, shown]
      : [shown];
  });
}

/**
 * @param {Moment} moment
 * @param {Position} position
 * @param {{asks?: boolean, span?: Span}} [manner]  results are asked for; a stretch is summed up
 * @returns {Scene}
 */
export function sceneAt(moment, { line, asking = false }, { asks = false, span } = {}) {
  const { frame, before, after, cycleStart } = moment;
  const earlier = moment.cycle.filter((other) => other.frame.step < frame.step);
  if (line === undefined || line >= frame.lines.length - (asking ? 0 : 1)) {
    const { changes, marks, lines } = frame;
    const { since, say, story } = (span && frame.sums?.[span]) || { ...frame, since: frame.step };
    return {
      ...{ frame, colony: after, cycleStart, changes, marks, lines, asking: false, complete: true },
      ...{ past: [...earlier, moment], since, say, story },
      tellsSpent: !asks || frame.phase === "scout",
    };
  }
  const names = frame.lines.map(({ name }) => name);
  const known = (/** @type {string[]} */ waits) =>
    names.indexOf(waits.find((name) => names.includes(name)) ?? "") < line + (asking ? 0 : 1);

  /** @type {Marks} */
  const marks = { ...frame.marks };
  for (const [mark, waits] of Object.entries(WAITS_FOR)) {
    if (!known(waits)) delete marks[/** @type {keyof Marks} */ (mark)];
  }
  if (!known(["passes"])) marks.looks = marks.looks?.slice(0, 1);

  const hasChanged = (/** @type {string} */ column) => {
    const waits = CELLS_WAIT_FOR[column] ?? (/^(trials|heat)/.test(column) ? [] : NEW_POINT);
    return waits.some((name) => names.includes(name)) && known(waits);
  };
  /** @type {Record<string, Row>} */
  const changes = {};
  for (const [i, row] of Object.entries(frame.changes)) {
    changes[i] = Object.fromEntries(Object.entries(row).filter(([column]) => hasChanged(column)));
  }
  const colony = { rows: changed(before.rows, changes), best: before.best };
  const lines = frame.lines.slice(0, line + 1);
  const { ask } = lines[line];
  return {
    ...{ frame, colony, cycleStart, changes, marks, lines, asking, complete: false },
    ...{ past: earlier, since: frame.step, say: ask, story: ask },
    tellsSpent: !asks || (frame.phase === "scout" && known(["scout"])),
  };
}

/** The scene from which a stretch sets out. @param {Scene} scene @returns {Scene} */
export function sceneBefore(scene) {
  const last = scene.past.findLast(({ frame }) => frame.step < scene.since);
  if (last) return sceneAt(last, last.frame);
  return {
    ...scene,
    frame: { ...scene.frame, phase: "start" },
    colony: scene.cycleStart,
    marks: {},
    past: [],
  };
}

/**
 * A counter as a share of the count that exhausts a source. While the class may yet be asked
 * which is exhausted, none is shown to be.
 * @param {Heading} heading @param {Scene} scene @param {Row} row
 */
export function wearOf({ exhausted }, { tellsSpent }, row) {
  const most = tellsSpent ? exhausted : exhausted - 1;
  return exhausted ? Math.min(valueOf(row, "trials"), most) / exhausted : Number(tellsSpent);
}
