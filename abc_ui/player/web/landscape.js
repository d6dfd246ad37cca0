/** f on a grid, and the Plotly traces that draw it. */

import { clamp } from "./dom.js";
import { slice } from "./tape.js";

/** @import {Heading, Tape, View} from "./types.js" */

/**
 * @typedef {object} Grid
 * @property {number[]} x
 * @property {number[]} y
 * @property {(number | null)[][][]} layers  f, the worst g, then each h
 */

/**
 * @param {Heading} heading
 * @param {Tape} tape
 * @param {View} view
 * @param {number[]} through
 * @param {number} [fineness]  the most points on a side
 * @returns {Grid}
 */
export function sample({ bounds }, tape, { axes, ranges }, through, fineness = 91) {
  const { cost, at } = slice(tape, through, axes);
  const size =
    axes.length === 1 ? 400 : Math.round(clamp(Math.sqrt(3e6 / (cost + 1)), 15, fineness));
  const [x, y = [0]] = axes.map((j, n) => {
    const [low, high] = ranges[n].map((end) => clamp(end, bounds[j][0], bounds[j][1]));
    return Array.from({ length: size }, (_, m) => low + ((high - low) * m) / (size - 1));
  });
  /** @type {Grid["layers"]} */
  const layers = Array.from({ length: 2 + Math.min(tape.equalities, 5) }, () => y.map(() => []));
  y.forEach((down, row) => {
    for (const across of x) {
      const values = at([across, down]);
      layers.forEach((layer, n) => {
        let value = values[n && tape.inequalities + n - 1];
        if (n === 1)
          value = tape.inequalities ? Math.max(...values.subarray(1, 1 + tape.inequalities)) : NaN;
        layer[row].push(Number.isFinite(value) ? value : null);
      });
    }
  });
  return { x, y, layers };
}

/** Levels that part the area evenly, closer together near the best, however steep f is. */
export function levelsOf(
  /** @type {Heading} */ { goal, bands },
  /** @type {(number | null)[][]} */ f,
) {
  const sign = goal === "Maximise" ? -1 : 1;
  const costs = Float64Array.from(
    f.flat().filter((value) => value !== null),
    (value) => sign * value,
  ).sort();
  const quantile = (/** @type {number} */ n) =>
    costs[Math.round((n / bands) ** 1.5 * (costs.length - 1))];
  const levels = costs.length
    ? [...new Set(Array.from({ length: bands + 1 }, (_, n) => quantile(n)))]
    : [];
  const rank = (/** @type {number | null} */ value) => {
    if (value === null || levels.length < 2) return value === null ? null : 0;
    const n = Math.max(
      1,
      levels.findIndex((level) => level >= sign * value),
    );
    return n - 1 + (sign * value - levels[n - 1]) / (levels[n] - levels[n - 1]);
  };
  return { levels: levels.map((level) => sign * level), ranks: f.map((row) => row.map(rank)) };
}

/** @param {string[]} colours */
function scale(colours) {
  return colours.map((colour, n) => [n / (colours.length - 1), colour]);
}

/** @param {Heading} heading @param {Grid} grid */
export function contourTraces(heading, { x, y, layers: [f, g, ...h] }) {
  const { levels, ranks } = levelsOf(heading, f);
  const top = Math.max(1, levels.length - 1);
  const common = {
    type: "contour",
    x,
    y,
    showscale: false,
    hoverinfo: "skip",
    autocontour: false,
    connectgaps: false,
  };
  const edge = { start: 0, end: 0, size: 1 };
  const ticks = [0, 0.25, 0.5, 0.75, 1].map((share) => Math.round(share * (levels.length - 1)));
  const digits =
    levels.length > 1 ? Math.log10(Math.abs(levels[0] / (levels[top] - levels[0]))) : 0;
  /** @type {object[]} */
  const traces = [
    {
      ...common,
      z: ranks,
      zmin: 0,
      zmax: top,
      customdata: f,
      hoverinfo: "all",
      showscale: levels.length > 1,
      contours: { start: 1, end: Math.max(1, top - 1), size: 1 },
      colorscale: scale(heading.colours),
      line: { width: 0.6, color: "rgba(40,50,80,.35)" },
      hovertemplate: "(%{x:.4g}, %{y:.4g})<br>f = %{customdata:.6g}<extra></extra>",
      colorbar: {
        thickness: 9,
        outlinewidth: 0,
        xpad: 3,
        ypad: 6,
        x: 1,
        tickvals: ticks,
        tickfont: { size: 12 },
        ticktext: ticks.map((n) => brief(levels[n] ?? 0, clamp(Math.ceil(digits) + 2, 2, 5))),
      },
    },
  ];
  if (heading.tape?.inequalities) {
    const shade = scale(["rgba(0,0,0,0)", "rgba(60,60,70,.45)"]);
    traces.push({
      ...common,
      z: g,
      contours: edge,
      colorscale: shade,
      line: { width: 2, color: "#333", dash: "dot" },
    });
  }
  const line = { width: 2.5, color: "#222" };
  return [
    ...traces,
    ...h.map((z) => ({ ...common, z, contours: { ...edge, coloring: "none" }, line })),
  ];
}

/** @param {number} value @param {number} digits */
export function brief(value, digits) {
  const plain = value === 0 || (Math.abs(value) >= 0.01 && Math.abs(value) < 1e5);
  return (
    plain ? String(Number(value.toPrecision(digits))) : value.toExponential(Math.max(0, digits - 3))
  )
    .replace("e+", "e")
    .replaceAll("-", "−");
}

/** @param {Grid} grid */
export function curveTraces({ x, layers: [[f], [g]] }) {
  const outside = (/** @type {number} */ n) => (g[n] ?? 0) > 0;
  const common = {
    type: "scatter",
    mode: "lines",
    x,
    hovertemplate: "f(%{x:.4g}) = %{y:.6g}<extra></extra>",
  };
  return [
    {
      ...common,
      y: f.map((v, n) => (outside(n) ? null : v)),
      line: { width: 4, color: "#4a72b8" },
    },
    {
      ...common,
      y: f.map((v, n) => (outside(n) ? v : null)),
      line: { width: 3, color: "#777", dash: "dot" },
    },
  ];
}

/** The heights to show for a curve, without its poles. @param {Grid} grid */
export function curveRange({ layers: [[f]] }) {
  const sorted = Float64Array.from(f.filter((value) => value !== null)).sort();
  if (!sorted.length) return [0, 1];
  const at = (/** @type {number} */ share) => sorted[Math.round(share * (sorted.length - 1))];
  const spread = 3 * (at(0.95) - at(0.05)) || Infinity;
  const [low, high] = [Math.max(at(0), at(0.05) - spread), Math.min(at(1), at(0.95) + spread)];
  const margin = 0.12 * (high - low) || 1;
  return [low - margin, high + margin];
}

/**
 * The surface, and each source on a pin that stands clear of its highest peak. At its own f, a
 * source would hide in a hollow, or under a slice that it is not on.
 * @param {Heading} heading @param {Grid} grid
 * @param {{x: number, y: number, f: number, ground: number, leading: boolean}[]} sources
 */
export function surfaceTraces(heading, { x, y, layers: [f] }, sources) {
  const { levels, ranks } = levelsOf(heading, f);
  const [low, high] = [Math.min(...levels), Math.max(...levels)];
  const feet = sources.map(({ ground }) => (Number.isFinite(ground) ? ground : low));
  const heads = feet.map(() => high + 0.15 * (high - low || 1));
  const pins = (/** @type {(n: number) => number[]} */ ends) =>
    sources.flatMap((_, n) => [...ends(n), null]);
  return [
    {
      type: "surface",
      x,
      y,
      z: f,
      surfacecolor: ranks,
      colorscale: scale(heading.colours),
      showscale: false,
      opacity: 0.72,
    },
    {
      type: "scatter3d",
      mode: "lines",
      hoverinfo: "skip",
      x: pins((n) => [sources[n].x, sources[n].x]),
      y: pins((n) => [sources[n].y, sources[n].y]),
      z: pins((n) => [feet[n], heads[n]]),
      line: { width: 5, color: "#c2185b" },
    },
    {
      type: "scatter3d",
      mode: "markers+text",
      x: sources.map((source) => source.x),
      y: sources.map((source) => source.y),
      z: heads,
      text: sources.map((_, i) => String(i + 1)),
      customdata: sources.map((source) => source.f),
      hovertemplate: "source %{text}: f = %{customdata:.6g}<extra></extra>",
      marker: { size: 8, color: sources.map(({ leading }) => (leading ? "#ffb000" : "#f0508f")) },
      textfont: { size: 18 },
    },
  ];
}
