/** The landscape as quiet ground: bands of f, or with one variable the side of a hill. */

import { html, lowered } from "../dom.js";
import { brief, levelsOf, sample } from "../landscape.js";
import { blend, disc, paint, penOf } from "./art.js";
import { write } from "./lettering.js";

/** @import {Pen} from "./art.js" */
/** @import {Grid} from "../landscape.js" */
/** @import {Field} from "./meadow.js" */
/** @import {Heading} from "../types.js" */

const BANDS = 9; // fewer than the working view has, to be quiet
const MOST_PIXELS = 900_000;

/** @param {Pen} pen @param {Heading} heading @param {Field} field @param {number[]} through */
export function drawGround(pen, heading, field, through) {
  const { box, view, colours, em } = field;
  // A slice is drawn again as the best point moves, so it is coarser.
  const fineness = heading.free.length > 2 ? 101 : 181;
  const grid = heading.tape && sample(heading, heading.tape, view, through, fineness);
  const outline = new Path2D();
  outline.roundRect(box.left, box.top, box.width, box.height, 0.4 * em);
  pen.save();
  pen.clip(outline);
  paint(pen, outline, colours.ground[grid && view.axes.length < 2 ? 0 : 2], "", 0);
  if (grid && view.axes.length < 2) drawHill(pen, field, grid, through);
  else if (grid)
    pen.drawImage(bands(heading, field, grid), box.left, box.top, box.width, box.height);
  pen.restore();
  for (const optimum of heading.optima) {
    const { x, y, beyond } = field.place(optimum, undefined);
    if (!beyond) drawOptimum(pen, x, y, 0.42 * em, colours.faint);
  }
  drawAxes(pen, heading, field);
}

/** @param {Pen} pen @param {number} x @param {number} y @param {number} size @param {string} colour */
export function drawOptimum(pen, x, y, size, colour) {
  const cross = new Path2D(`M${x - size} ${y}h${2 * size}M${x} ${y - size}v${2 * size}`);
  cross.addPath(disc(x, y, 0.6 * size));
  paint(pen, cross, "", colour, 0.17 * size);
}

/** A row of pixels from a layer of the grid. @param {(number | null)[][]} layer @param {number} width @param {number} height */
function rowsOf(layer, width, height) {
  const last = layer.length - 1;
  const [coarse, fine] = [new Float32Array(last + 1), new Float32Array(width)];
  return (/** @type {number} */ y) => {
    const place = last * (1 - (y + 0.5) / height);
    const n = Math.floor(place);
    for (let m = 0; m <= last; m++) {
      const below = layer[n][m] ?? NaN;
      coarse[m] = below + ((layer[n + 1][m] ?? NaN) - below) * (place - n);
    }
    for (let x = 0; x < width; x++) {
      const at = (last * (x + 0.5)) / width;
      const m = Math.floor(at);
      fine[x] = coarse[m] + (coarse[m + 1] - coarse[m]) * (at - m);
    }
    return fine;
  };
}

/** @param {Heading} heading @param {Field} field @param {Grid} grid */
function bands(heading, { box, colours }, { layers: [f, g, ...h] }) {
  const scale = Math.min(devicePixelRatio, Math.sqrt(MOST_PIXELS / (box.width * box.height)));
  const [width, height] = [box.width, box.height].map((side) => Math.ceil(scale * side));
  const { levels, ranks } = levelsOf({ ...heading, bands: BANDS }, f);
  const top = Math.max(1, levels.length - 2);
  const shades = Array.from({ length: top + 2 }, (_, n) => blend(colours.ground, n / top));
  const [ink, paper] = [colours.ink, colours.paper].map((colour) => blend([colour, colour], 0));
  const [rankRow, brokenRow, ...equalRows] = [ranks, g, ...h].map((z) => rowsOf(z, width, height));
  const image = new ImageData(width, height);
  const above = [ranks, ...h].map(() => new Float32Array(width));
  for (let y = 0; y < height; y++) {
    const [rank, ...equal] = [rankRow, ...equalRows].map((rowAt) => rowAt(y));
    const broken = heading.tape?.inequalities ? brokenRow(y) : null;
    for (let x = 0; x < width; x++) {
      const shade = shades[Math.floor(rank[x])] ?? paper; // where f is undefined, there is no ground
      const level = Math.round(rank[x]);
      let inked = level > 0 && level <= top ? 0.13 * onLine(rank, above[0], x, level, 1.1) : 0;
      if (broken && broken[x] > 0) inked += (x + y) % 12 < 2 ? 0.42 : 0.24;
      for (let n = 0; n < equal.length; n++) inked += onLine(equal[n], above[n + 1], x, 0, 2);
      const at = 4 * (y * width + x);
      for (let c = 0; c < 3; c++)
        image.data[at + c] = shade[c] + (ink[c] - shade[c]) * Math.min(inked, 0.8);
      image.data[at + 3] = 255;
    }
    [rank, ...equal].forEach((row, n) => above[n].set(row));
  }
  const canvas = html("canvas", { width, height });
  penOf(canvas).putImageData(image, 0, 0);
  return canvas;
}

/**
 * How much of a pixel a contour line covers: its distance is the gap in value over the slope.
 * @param {Float32Array} row @param {Float32Array} above @param {number} x @param {number} level @param {number} width
 */
function onLine(row, above, x, level, width) {
  const across = row[x] - row[x && x - 1];
  const down = above[x] && row[x] - above[x];
  const covered = 1 - Math.abs(row[x] - level) / (width * Math.sqrt(across * across + down * down));
  return covered > 0 ? covered : 0;
}

/** @param {Pen} pen @param {Field} field @param {Grid} grid @param {number[]} through */
function drawHill(pen, field, { x, layers: [[f], [g]] }, through) {
  const { box, colours, em, view } = field;
  const [hill, crest, broken, gap] = Array.from({ length: 4 }, () => new Path2D());
  const foot = box.top + box.height;
  const spots = x.map((value, n) =>
    field.place(Object.assign([...through], { [view.axes[0]]: value }), f[n]),
  );
  spots.slice(1).forEach((b, n) => {
    const a = spots[n];
    if ((g[n] ?? 0) > 0) broken.rect(a.x, box.top, b.x - a.x, box.height);
    if (f[n] === null || f[n + 1] === null) return gap.rect(a.x, box.top, b.x - a.x, box.height);
    hill.addPath(new Path2D(`M${a.x} ${foot}V${a.y}L${b.x} ${b.y}V${foot}Z`));
    crest.addPath(new Path2D(`M${a.x} ${a.y}L${b.x} ${b.y}`));
  });
  paint(pen, gap, colours.paper, "", 0); // where f is undefined, there is no ground
  paint(pen, hill, colours.ground[3], "", 0);
  paint(pen, crest, "", colours.faint, 0.12 * em);
  paint(pen, broken, `${colours.ink}40`, "", 0);
}

/** Each axis's name and its two ends. @param {Pen} pen @param {Heading} heading @param {Field} field */
function drawAxes(pen, { names }, field) {
  const { box, em, view, ranges } = field;
  const style = { size: Math.max(11, 0.62 * em), colour: field.colours.faint };
  ranges.forEach(([low, high], n) => {
    const name = n < view.axes.length ? lowered(names[view.axes[n]]) : "f";
    const digits = 3 + Math.max(0, Math.log10(Math.max(-low, high) / (high - low)));
    const [first, last] = [low, high].map((end) => brief(end, Math.min(15, Math.ceil(digits))));
    const length = n ? box.height : box.width;
    pen.save();
    pen.translate(box.left, box.top + box.height);
    if (n) pen.rotate(-Math.PI / 2);
    const y = (n ? -0.75 : 0.75) * style.size;
    write(pen, field, first, { ...style, x: 0, y, align: "left" });
    write(pen, field, name, { ...style, x: length / 2, y });
    write(pen, field, last, { ...style, x: length, y, align: "right" });
    pen.restore();
  });
}
