/** Which part of the plane is on show. */

import { clamp } from "./dom.js";

/** @import {Colony, Heading, Row, View} from "./types.js" */

const MARGIN = 0.09; // room for a candidate beyond a bound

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
 * @returns {View}
 */
export function viewOf({ spans }, axes, followed) {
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
    return [first - MARGIN * size, first + (1 + MARGIN) * size];
  });
  return { axes, ranges };
}
