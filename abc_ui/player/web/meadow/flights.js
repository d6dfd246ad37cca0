/** The way from one pose to the next: who flies where, and when. */

import { Track } from "./track.js";

/** @import {Pose, Poser} from "./pose.js" */
/** @import {Moment, Scene} from "../types.js" */

/**
 * @typedef {object} Wave  bees of one kind, who fly together
 * @property {keyof SECONDS} kind
 * @property {Moment[]} moments
 * @property {(share: number) => number} when  the act's time at a share of the wave's
 */

const SECONDS = { employed: 1.3, dance: 2.2, onlooker: 2, scout: 1.8 };
const OVERLAP = 0.75; // the next wave sets out when this share of one is over
const SETTLING = 0.6; // seconds, if nobody flies
/** By share of a wave: when a bee leaves its flower, finds the candidate, and acts on the verdict. */
const BEATS = {
  employed: [0.12, 0.52, 0.62],
  onlooker: [0.5, 0.72, 0.78],
  scout: [0.2, 0.75, 0.75],
};
export const BEND = 0.16;

/** @param {Moment} moment */
function kindOf({ frame: { marks, lines } }) {
  if (lines.some(({ code }) => code === "dance")) return "dance";
  if (marks.onlooker !== undefined) return "onlooker";
  return marks.verdict === "scout" ? "scout" : marks.verdict && "employed";
}

/** @param {Moment[]} moments @returns {{waves: Wave[], seconds: number}} */
export function wavesOf(moments) {
  /** @type {Wave[]} */ const waves = [];
  let [begins, ends, total] = [0, 0, 0];
  for (const moment of moments) {
    const kind = kindOf(moment);
    if (kind && kind !== waves.at(-1)?.kind) {
      const [from, length] = [begins, SECONDS[kind]];
      waves.push({ kind, moments: [], when: (share) => (from + share * length) / total });
      [begins, ends] = [from + length * (kind === "dance" ? 0.9 : OVERLAP), from + length];
    }
    if (kind) waves[waves.length - 1].moments.push(moment);
  }
  total = ends;
  const passing =
    moments.length === 1 && moments[0].frame.marks.looks && !moments[0].frame.marks.from;
  return { waves, seconds: passing || !total ? SETTLING : total / Math.sqrt(waves.length) };
}

/**
 * @param {Poser} poser @param {Scene} scene @param {Pose} start @param {Pose} end @param {Wave[]} waves
 */
export function tracksOf(poser, scene, start, end, waves) {
  const flowers = start.flowers.map((flower) => new Track(flower));
  const [employed, onlookers] = [start.employed, start.onlookers].map((bees) =>
    bees.map((bee) => new Track(bee)),
  );
  const dances = start.dances.map((x) => new Track({ x, y: 0, size: 0 }));
  /** When each move's verdict is known. @type {Map<number, number>} */
  const verdicts = new Map();
  const longest = Math.max(...end.dances) || 1;

  const dance = (/** @type {Wave["when"]} */ when) =>
    end.dances.forEach((length, i) => {
      // All go at one speed, so each dances for as long as its p.
      const [from, to] = [when(0.35), when(0.35 + (0.65 * length) / longest)];
      dances[i].go(0, 0, { x: 0 }).go(from, to, { x: length }, { steady: true });
      if (end.employed[i].y !== poser.hive.rows[i].y) return;
      employed[i].go(when(0), from, poser.dancer(i, 0), { bend: BEND });
      employed[i].go(from, to, end.employed[i], { steady: true });
    });

  for (const { kind, moments, when } of waves) {
    if (kind === "dance") {
      dance(when);
      continue;
    }
    const [leaves, finds, acts] = BEATS[kind].map(when);
    const after = poser.flowers(scene, moments[moments.length - 1].after);
    /** @type {Set<number>} */ const visited = new Set();
    for (const { frame, before } of moments) {
      const { bee: i, onlooker, looks } = frame.marks;
      if (i === undefined) {
        if (moments.length > 1 || onlooker === undefined) continue;
        looks?.forEach(([row], n) =>
          onlookers[onlooker].go(
            when(n / looks.length),
            when((n + 1) / looks.length),
            poser.watcher(row),
          ),
        );
        continue;
      }
      const [track, last] =
        onlooker === undefined
          ? [employed[i], end.employed[i]]
          : [onlookers[onlooker], end.onlookers[onlooker]];
      const { from, to = from } = poser.ends(before, frame.marks);
      const size = scene.since === scene.frame.step ? poser.leading : poser.bee;
      if (onlooker === undefined) track.go(when(0), leaves, { ...from, size, role: kind });
      else {
        if (when(0) > 0) track.go(0, when(0), poser.hive.seats[onlooker], { bend: BEND });
        if (poser.heading.columns.includes("p")) track.go(when(0), when(0.16), poser.watcher(i));
        track.go(when(0.18), leaves, { ...from, size }, { bend: BEND });
      }
      track.go(leaves, finds, to, { bend: kind === "scout" ? BEND : 0 });
      const stays = onlooker === undefined && waves.length > 1;
      track.go(acts, when(1), stays ? poser.perch(after[i], 0, size) : last);
      verdicts.set(frame.step, finds);
      visited.add(i);
    }
    for (const i of visited) {
      // A scout's flower is a new one, and grows where it lands.
      if (kind === "scout") flowers[i].go(finds, finds, { ...after[i], size: 0 });
      flowers[i].go(acts, when(1), after[i]);
    }
  }

  if (
    !waves.some(({ kind }) => kind === "dance") &&
    !start.dances.some(Boolean) &&
    end.dances.some(Boolean)
  )
    dance((share) => (share < 0.35 ? 0 : (share - 0.35) / 0.65)); // line by line, they are home already
  const reborn = scene.marks.verdict === "scout" && !waves.length ? scene.marks.bee : undefined;
  if (reborn !== undefined && flowers[reborn].last.x !== end.flowers[reborn].x)
    flowers[reborn].go(0, 0, { ...end.flowers[reborn], size: 0 });

  // Whoever has not flown goes straight to its place, and whoever has is put exactly there.
  /** @type {<S extends {x: number, y: number, size: number}>(tracks: Track<S>[], states: S[], bend?: number) => void} */
  const settle = (tracks, states, bend = 0) =>
    tracks.forEach((track, n) => {
      const over = track.legs.at(-1)?.to ?? 0;
      track.go(over, over || !waves.length ? 1 : 0.55, states[n], { bend });
    });
  settle(flowers, end.flowers);
  settle(employed, end.employed, BEND);
  settle(onlookers, end.onlookers, BEND);
  settle(
    dances,
    end.dances.map((x) => ({ x, y: 0, size: 0 })),
  );
  const best = new Track(start.best).go(waves.length ? 0.75 : 0, 1, end.best);
  return { flowers, bees: [...employed, ...onlookers], dances, best, verdicts };
}
