/** Counting evaluations. */

/** @param {number} n */
export const counted = (n) => n.toLocaleString("en");

/**
 * How many of some items, which are in order of time, have come by evaluation n.
 * @template T
 * @param {T[]} items @param {number} n @param {(item: T) => number} [timeOf]
 */
export function by(items, n, timeOf = Number) {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (timeOf(items[middle]) <= n) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** @param {import("./types.js").Course} course @param {number} n */
export const gainAt = ({ gains }, n) => gains[by(gains, n, ([time]) => time) - 1];

/** The cycle in which evaluation n is made. @param {import("./types.js").Course} course @param {number} n */
export const cycleAt = ({ cycles }, n) => Math.min(by(cycles, n - 1), cycles.length - 1);
