/** Inside the hive: a row of the floor for each dance, and a bench for the onlookers. */

import { paint } from "./art.js";
import { write } from "./lettering.js";

/** @import {Pen} from "./art.js" */
/** @import {Field} from "./meadow.js" */
/** @import {Box, Heading} from "../types.js" */

/**
 * @typedef {object} Row
 * @property {Box} box
 * @property {number} x  where its dance begins
 * @property {number} y
 * @property {number} room  for the longest dance
 * @property {number} size  of its dancer
 * @property {number} type  the size of its numbers, or 0 if they would be too small to read
 */

/** Cells down and then across, as large as they can be at this shape. @param {Box} box @param {number} count @param {number} shape */
function cells({ left, top, width, height }, count, shape) {
  const size = (/** @type {number} */ columns) =>
    Math.min(width / columns / shape, height / Math.ceil(count / columns));
  let columns = 1;
  for (let n = 2; n <= count; n++) if (size(n) > size(columns)) columns = n;
  const rows = Math.ceil(count / columns);
  return Array.from({ length: count }, (_, n) => ({
    left: left + (Math.floor(n / rows) * width) / columns,
    top: top + ((n % rows) * height) / rows,
    width: width / columns,
    height: height / rows,
  }));
}

/** With no hive on show, its bees come from below the picture. @param {Heading} heading @param {Field} field */
export function hiveOf({ sources, onlookers }, { hive, box, em }) {
  const outside = {
    left: box.left + box.width / 2,
    top: box.top + box.height + 3 * em,
    width: 0,
    height: 0,
  };
  /** @type {Row[]} */
  const rows = cells(hive?.floor ?? outside, sources, 7).map((cell) => {
    if (cell.width < (hive?.floor.width ?? 0)) cell.width *= 0.92; // a gap between columns
    const size = Math.min(0.72 * em, 0.38 * cell.height, cell.width / 14);
    const type = size < 5.5 ? 0 : Math.min(0.9 * em, 0.8 * cell.height, cell.width / 9);
    const [before, after] = type ? [(sources > 9 ? 1.6 : 1.2) * type, 2.9 * type] : [2, 2];
    const room = Math.max(0, cell.width - before - after - 2.6 * size);
    return { box: cell, x: cell.left + before, y: cell.top + cell.height / 2, room, size, type };
  });
  const seats = cells(hive?.bench ?? outside, onlookers, 0.85).map((cell) => ({
    x: cell.left + cell.width / 2,
    y: cell.top + cell.height / 2,
    size: Math.min(0.72 * em, cell.width / 2.3, cell.height / 2.7),
    angle: -Math.PI / 2,
  }));
  return { rows, seats };
}

/** @param {number} p */
function percent(p) {
  return p > 0 && p < 0.005 ? "<1%" : `${Math.round(100 * p)}%`;
}

/**
 * @param {Pen} pen @param {Field} field @param {Row[]} rows
 * @param {{length: number, p: number}[]} dances  as far as they have got; p once it is over
 * @param {Map<number, string>} lit  the colour around some rows
 */
export function drawDances(pen, field, rows, dances, lit) {
  const { ink, faint, dance } = field.colours;
  const waggles = new Path2D();
  for (const [i, colour] of lit) {
    const [{ left, top, width, height }, plate] = [rows[i].box, new Path2D()];
    plate.roundRect(left - 3, top, width + 6, height, 0.25 * height);
    paint(pen, plate, field.colours.paper, colour, Math.min(0.12 * field.em, 0.12 * height));
  }
  rows.forEach(({ box, x, y, size, type }, i) => {
    const { length, p } = dances[i];
    const pitch = Math.max(2.5, 0.38 * size);
    if (length) waggles.moveTo(x, y);
    for (let n = 1; length && n <= Math.ceil(length / pitch); n++)
      waggles.lineTo(x + Math.min(length, n * pitch), y + (n % 2 ? 0.5 : -0.5) * size);
    if (!type) return;
    write(pen, field, String(i + 1), {
      x: x - 0.35 * type,
      y,
      size: type,
      colour: length ? ink : faint,
      align: "right",
    });
    if (p >= 0)
      write(pen, field, percent(p), {
        x: box.left + box.width,
        y,
        size: type,
        colour: ink,
        align: "right",
      });
  });
  paint(pen, waggles, "", dance, Math.max(1, 0.2 * rows[0].size));
}
