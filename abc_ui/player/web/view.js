/** Which part of the plane is on show. */

import { clamp } from "./dom.js";
import { slice } from "./tape.js";

/** @import {Box, Colony, Heading, Row, View} from "./types.js" */

/** @param {Row} row @param {number | string} column */
export function valueOf(row, column) {
  return row[column]?.[1] ?? NaN;
}

/** @param {Heading} heading @param {Row} row */
export function pointOf({ names }, row) {
  return names.map((_, j) => valueOf(row, j));
}

/**
 * The whole region, or a part around the colony. It depends on the colony alone, and zooms in
 * halves, so that it seldom changes and a step always looks the same.
 * @param {Heading} heading
 * @param {number[]} axes
 * @param {Colony | null} followed
 * @param {number} margin  as a share of each side
 * @returns {View}
 */
export function viewOf({ spans }, axes, followed, margin) {
  const widths = axes.map((j) => spans[j][1] - spans[j][0]);
  let share = 1;
  if (followed) {
    const away = (/** @type {Row} */ row) =>
      Math.max(
        ...axes.map((j, n) => Math.abs(valueOf(row, j) - valueOf(followed.best, j)) / widths[n]),
      );
    const distances = followed.rows.map(away).sort((a, b) => a - b);
    const radius = distances[Math.ceil(0.75 * (distances.length - 1))]; // a few strays may be far off
    share = 2 ** clamp(Math.ceil(Math.log2(3 * radius)), -24, 0);
  }
  const ranges = axes.map((j, n) => {
    const [size, [low, high]] = [share * widths[n], spans[j]];
    const centre = followed ? valueOf(followed.best, j) : low;
    const first = clamp(
      low + Math.round((centre - low) / (size / 4)) * (size / 4) - size / 2,
      low,
      high - size,
    );
    return [first - margin * size, first + (1 + margin) * size];
  });
  return { axes, ranges };
}

/** What fixes a slice: the point, without the variables that are its axes. @param {number[]} point @param {number[]} axes */
export function throughOf(point, axes) {
  return point.map((value, j) => (axes.includes(j) ? 0 : value));
}

/** Between a view's points and a box's pixels. With one variable, f is up, and an undefined
 *  f is at the worse end. */
export class Projection {
  /**
   * @param {Heading} heading
   * @param {View} view
   * @param {number[] | undefined} heights  the range of f, with one variable
   * @param {Box} box
   * @param {number} slack  how far outside the box a point may be put
   */
  constructor(heading, view, heights, box, slack) {
    this.heading = heading;
    this.view = view;
    this.ranges = [view.ranges[0], view.ranges[1] ?? heights];
    this.box = box;
    this.slack = slack;
  }

  /** @param {number[]} point @param {number | null | undefined} f  if undefined, it is computed */
  place(point, f) {
    const {
      heading: { tape, goal },
      view: { axes },
      box,
      slack,
    } = this;
    let height = axes.length > 1 ? point[axes[1]] : f;
    if (height === undefined && tape) height = slice(tape, point, []).at([])[0];
    const [across, up] = [point[axes[0]], height ?? NaN].map((value, n) => {
      const [low, high] = this.ranges[n];
      return Number.isNaN(value) ? Number(goal !== "Maximise") : (value - low) / (high - low);
    });
    const [right, down] = [across * box.width, (1 - up) * box.height];
    const [x, y] = [
      clamp(right, -slack, box.width + slack),
      clamp(down, -slack, box.height + slack),
    ];
    return { x: box.left + x, y: box.top + y, beyond: x !== right || y !== down };
  }

  /** Within the bounds, and to a few digits. @param {number} x @param {number} y */
  pointAt(x, y) {
    const { heading, view, box } = this;
    const shares = [(x - box.left) / box.width, 1 - (y - box.top) / box.height];
    return heading.bounds.map(([least, most], j) => {
      const n = view.axes.indexOf(j);
      if (n < 0) return least;
      const [low, high] = this.ranges[n];
      const decimals = clamp(3 - Math.floor(Math.log10(most - least)), 0, 100);
      return clamp(Number((low + shares[n] * (high - low)).toFixed(decimals)), least, most);
    });
  }
}
