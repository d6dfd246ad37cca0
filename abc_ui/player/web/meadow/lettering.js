/** Words on the canvas, and where they cover least. */

import { clamp, html } from "../dom.js";
import { paint, penOf } from "./art.js";

/** @import {Pen} from "./art.js" */
/** @import {Field} from "./meadow.js" */

const ruler = penOf(html("canvas"));
/** Around a spot, in order of preference: above, below, beside, then further off. */
const WAYS = [0, 4, 2, 6, 1, 7, 3, 5].map((n) => [
  Math.sin((n * Math.PI) / 4),
  -Math.cos((n * Math.PI) / 4),
]);

/**
 * @param {Pen} pen @param {Field} field @param {string} text
 * @param {{x: number, y: number, size: number, colour: string, align?: CanvasTextAlign}} at
 */
export function write(pen, { font }, text, { x, y, size, colour, align = "center" }) {
  // Whole sizes, since each new one costs a look-up of the font.
  const wanted = `bold ${Math.round(size)}px ${font}`;
  if (pen.font !== wanted) pen.font = wanted;
  Object.assign(pen, { fillStyle: colour, textAlign: align, textBaseline: "middle" });
  pen.fillText(text, x, y + 0.05 * size);
}

/** Of its plate. @param {string} font @param {string} text @param {number} size */
function halfWidth(font, text, size) {
  if (ruler.font !== `bold 100px ${font}`) ruler.font = `bold 100px ${font}`;
  return size * (ruler.measureText(text).width / 200 + 0.45);
}

/**
 * Text on a plate of its own, which reads on any ground.
 * @param {Pen} pen @param {Field} field @param {string} text
 * @param {{x: number, y: number, size: number, colour: string}} at
 */
export function tag(pen, field, text, { x, y, size, colour }) {
  const [plate, half] = [new Path2D(), halfWidth(field.font, text, size)];
  plate.roundRect(x - half, y - 0.68 * size, 2 * half, 1.36 * size, 0.68 * size);
  paint(pen, plate, colour, field.colours.paper, 0.09 * size);
  write(pen, field, text, { x, y, size, colour: field.colours.paper });
}

/**
 * The place for a tag around a spot that covers least. It is then taken, too.
 * @param {Field} field @param {string} text @param {number} size
 * @param {{x: number, y: number, size: number}} spot
 * @param {{x: number, y: number, size: number}[]} taken
 */
export function roomFor({ box, em, font }, text, size, spot, taken) {
  const half = halfWidth(font, text, size);
  const [across, down] = [spot.size + half + 0.2 * em, spot.size + 0.9 * size];
  const others = [spot, ...taken];
  const places = [...WAYS, [0, -1.8], [0, 1.8]].map(([right, below]) => {
    const x = clamp(
      spot.x + right * across,
      box.left + half - em,
      box.left + box.width - half + em,
    );
    const y = clamp(spot.y + below * down, box.top, box.top + box.height);
    let covers = 0;
    for (const other of others) {
      const reach = 1.1 * other.size + 0.7 * size;
      const [dx, dy] = [Math.max(0, Math.abs(other.x - x) - half + 0.7 * size), other.y - y];
      if (dx < reach) covers += Math.max(0, reach - Math.sqrt(dx * dx + dy * dy));
    }
    return { x, y, size, covers };
  });
  const best = places.reduce((a, b) => (b.covers < a.covers ? b : a));
  taken.push(...[-0.7, 0, 0.7].map((n) => ({ x: best.x + n * half, y: best.y, size: 0.7 * size })));
  return best;
}
