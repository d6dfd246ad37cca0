/** The flowers and the bees. Each is drawn once, at its size, and then only copied. */

import { clamp, html } from "../dom.js";

/** @typedef {CanvasRenderingContext2D} Pen */
/** @typedef {"employed" | "onlooker" | "scout"} Role */
/** @typedef {{x: number, y: number, size: number, angle: number, role: Role}} Bee */
/** @typedef {{x: number, y: number, size: number, wilt: number, pale: boolean}} Flower */

export const TURN = 2 * Math.PI;
export const DARK = "#221c2b";
export const GOLD = "#ffd43b";
export const BEES = { employed: "#ffb000", onlooker: "#35a7ff", scout: "#9b4dff" };
export const THEMES = {
  light: {
    ink: "#1d2433",
    faint: "#565e6e",
    paper: "#ffffff",
    accepted: "#09652f",
    rejected: "#b3261e",
    dance: "#8a5200",
    ground: ["#fffbe0", "#edf4c8", "#cde5b6", "#a9d1ab", "#86b9a3"], // from the best to the worst
    trails: { employed: "#c77800", onlooker: "#1166c4", scout: "#7a2be0" },
  },
  dark: {
    ink: "#f2f3f5",
    faint: "#aab1bf",
    paper: "#0e1117",
    accepted: "#7df0a8",
    rejected: "#ffa69e",
    dance: "#ffc94d",
    ground: ["#6b8348", "#436948", "#2a4f44", "#1b383b", "#12252d"],
    trails: { employed: "#ffc340", onlooker: "#6db7ff", scout: "#c79bff" },
  },
};

/** Seen from above, flying to the right, within 1.5 of the centre. A wing is the left one. */
const SHAPES = {
  employed: {
    body: "M.35 0C.35-.5-.05-.66-.4-.66-.85-.66-1.12-.3-1.2 0-1.12.3-.85.66-.4.66-.05.66.35.5.35 0Z",
    wing: "M.3-.2C.62-.7.42-1.38-.02-1.38-.52-1.38-.42-.62.3-.2Z",
    wings: "#ffffff",
    stripes: [-0.22, -0.72],
  },
  onlooker: {
    body: "M.3 0C.3-.36-.1-.48-.5-.48-.95-.48-1.25-.2-1.4 0-1.25.2-.95.48-.5.48-.1.48.3.36.3 0Z",
    wing: "M.45-.18C.4-.72-.25-1.2-.68-1-1.02-.8-.5-.32.45-.18Z",
    wings: "#ffffff",
    stripes: [-0.3, -0.8],
  },
  scout: {
    body: "M.35 0C.3-.26 0-.32-.3-.3-.8-.24-1.2-.08-1.48 0-1.2.08-.8.24-.3.3 0 .32.3.26.35 0Z",
    wing: "M.55-.1C.62-.75.1-1.3-.72-1.44-.2-1-.05-.6.02-.15Z",
    wings: "#b983ff",
    stripes: [-0.2, -0.62],
  },
};
const HEAD =
  "M.05 0A.36.36 0 1 1 .77 0 .36.36 0 1 1 .05 0M.62 0A.25.25 0 1 1 1.12 0 .25.25 0 1 1 .62 0";
const FEELERS = "M1-.1Q1.2-.14 1.32-.38M1 .1Q1.2.14 1.32.38";
const PETAL = "M.15 0C.35-.3.72-.36.9-.22 1.04-.1 1.04.1.9.22.72.36.35.3.15 0Z";
const PETALS = 8;
const STAGES = 8; // of wilting
const MOST_SPRITES = 600;

/** @type {Map<string, HTMLCanvasElement>} */ const sprites = new Map();

export function density() {
  return clamp(devicePixelRatio, 1, 2);
}

/** @param {HTMLCanvasElement} canvas */
export function penOf(canvas) {
  return /** @type {Pen} */ (canvas.getContext("2d"));
}

/** A colour part of the way along a row of them. @param {string[]} colours @param {number} share */
export function blend(colours, share) {
  const place = clamp(share, 0, 1) * (colours.length - 1);
  const n = Math.min(Math.floor(place), colours.length - 2);
  return [1, 3, 5].map((at) => {
    const [a, b] = [colours[n], colours[n + 1]].map((hex) => parseInt(hex.slice(at, at + 2), 16));
    return Math.round(a + (b - a) * (place - n));
  });
}

/**
 * @param {Pen} pen
 * @param {string} name
 * @param {number} size  in pixels, of 1 in the drawing
 * @param {(pen: Pen) => void} draw
 */
function stamp(pen, name, size, draw) {
  const pixels = Math.max(2, 2 * Math.ceil((size * density()) / 2));
  const key = `${name} ${pixels}`;
  let sprite = sprites.get(key);
  if (!sprite) {
    if (sprites.size > MOST_SPRITES) sprites.clear();
    sprite = html("canvas", { width: 3.5 * pixels, height: 3.5 * pixels });
    const own = penOf(sprite);
    own.setTransform(pixels, 0, 0, pixels, 1.75 * pixels, 1.75 * pixels);
    own.lineJoin = own.lineCap = "round";
    draw(own);
    sprites.set(key, sprite);
  }
  pen.drawImage(sprite, -1.75 * size, -1.75 * size, 3.5 * size, 3.5 * size);
}

/** @param {Pen} pen @param {Path2D} path @param {string} fill @param {string} edge @param {number} width */
export function paint(pen, path, fill, edge, width) {
  Object.assign(pen, { fillStyle: fill, strokeStyle: edge, lineWidth: width });
  if (fill) pen.fill(path);
  if (edge) pen.stroke(path);
}

/** @param {number} x @param {number} y @param {number} radius */
export function disc(x, y, radius) {
  const path = new Path2D();
  path.arc(x, y, radius, 0, TURN);
  return path;
}

/** @param {Pen} pen @param {Bee} bee @param {boolean} [beating]  its wings are on the upstroke */
export function drawBee(pen, { x, y, size, angle, role }, beating = false) {
  pen.save();
  pen.translate(x, y);
  pen.rotate(angle);
  stamp(pen, `${role} ${beating}`, size, (own) => {
    const shape = SHAPES[role];
    const [body, head, feelers] = [shape.body, HEAD, FEELERS].map((d) => new Path2D(d));
    const wings = new Path2D();
    for (const side of [1, -1])
      wings.addPath(new Path2D(shape.wing), { d: side * (beating ? 0.7 : 1) });
    for (const part of [body, head, feelers]) paint(own, part, "", "#ffffffd0", 0.24);
    paint(own, wings, shape.wings, DARK, 0.08);
    paint(own, body, BEES[role], DARK, 0.09);
    paint(own, feelers, "", DARK, 0.08);
    paint(own, head, DARK, "", 0);
    own.clip(body);
    for (const at of shape.stripes) own.fillRect(at - 0.11, -1, role === "scout" ? 0.13 : 0.21, 2);
  });
  pen.restore();
}

/** It droops and browns as it wilts, and at 1 it is dead. @param {Pen} pen @param {Flower} flower */
export function drawFlower(pen, { x, y, size, wilt, pale }) {
  const stage = wilt >= 1 ? STAGES : Math.min(STAGES - 1, Math.ceil(wilt * STAGES - 0.01));
  pen.translate(x, y);
  stamp(pen, `flower ${stage} ${pale}`, size, (own) => {
    const [worn, dead] = [stage / STAGES, stage === STAGES];
    const shade = (/** @type {string[]} */ ...colours) => `rgb(${blend(colours, worn).join()})`;
    const fill = dead ? "#857c73" : shade("#f0508f", "#de8388", "#b08a58");
    const edge = dead ? "#3f3a35" : shade("#8f1348", "#8a4046", "#5f4524");
    for (let n = 0; n < PETALS; n++) {
      // From the top down on each side, so that the petals overlap like a skirt.
      const fromBelow = (n % 2 ? 1 : -1) * (Math.PI - (TURN * (Math.floor(n / 2) + 0.5)) / PETALS);
      own.save();
      own.rotate(Math.PI / 2 + fromBelow * (1 - (dead ? 0.72 : 0.55 * worn)));
      own.scale(1, 1 - 0.45 * worn);
      paint(own, new Path2D(PETAL), pale && !dead ? "#e9e6e8" : fill, edge, 0.05);
      own.restore();
    }
    paint(own, disc(0, 0, 0.43), dead ? "#d5d0c9" : "#fffdf2", edge, 0.05);
  });
  pen.translate(-x, -y);
}

/** @param {Pen} pen @param {number} x @param {number} y @param {number} size */
export function drawStar(pen, x, y, size) {
  const star = new Path2D();
  for (let n = 0; n < 10; n++) {
    const reach = n % 2 ? 0.45 * size : size;
    star.lineTo(x + reach * Math.sin((n * TURN) / 10), y - reach * Math.cos((n * TURN) / 10));
  }
  star.closePath();
  paint(pen, star, GOLD, DARK, 0.12 * size);
}
