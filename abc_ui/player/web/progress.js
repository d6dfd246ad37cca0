/** The best f by evaluations, with the colony's spread; and a variant's heat map. */

import { html, lowered, setText, svg } from "./dom.js";
import { valueOf } from "./view.js";

/** @import {Heading, Overview, Scene} from "./types.js" */

export class Progress {
  best = html("b", { "data-ref": "best.", "data-testid": "best" });
  count = html("span");
  lines = svg("g");
  cover = svg("rect", { class: "future", y: -50, height: 200, width: 2000 });
  high = html("span");
  low = html("span");
  scale = html("span", { class: "scale" });
  /** @type {Overview | null} */ overview = null;

  constructor() {
    const label =
      "The best f so far by evaluations, inside a band from the colony's best to its worst";
    const drawing = svg(
      "svg",
      { viewBox: "0 -5 1000 110", preserveAspectRatio: "none", role: "img", "aria-label": label },
      this.lines,
      this.cover,
    );
    this.chart = html(
      "div",
      { class: "chart" },
      html("div", { class: "axis" }, this.high, this.low),
      drawing,
      this.scale,
    );
    this.element = html(
      "div",
      { class: "progress" },
      html("div", { class: "totals" }, html("span", {}, "★ memorised f = ", this.best), this.count),
      this.chart,
    );
  }

  /** @param {Overview} overview */
  draw(overview) {
    this.overview = overview;
    const {
      evaluations,
      curves: [best, nearest, furthest],
      axis,
    } = overview;
    const every = Math.ceil(evaluations.length / 500);
    const points = (/** @type {(number | null)[]} */ heights) =>
      heights.flatMap((height, n) =>
        height === null || (n % every && n < heights.length - 1)
          ? []
          : `${this.across(evaluations[n])},${100 - 100 * height}`,
      );
    this.lines.replaceChildren(
      svg("polygon", {
        class: "spread",
        points: [...points(nearest), ...points(furthest).reverse()].join(" "),
      }),
      svg("polyline", { class: "line", points: points(best).join(" ") }),
    );
    setText(this.high, axis.high);
    setText(this.low, axis.low);
    setText(
      this.scale,
      axis.high ? `band: the colony${axis.log ? " · log scale" : ""}` : "no feasible point",
    );
  }

  /** @param {number} evaluations */
  across(evaluations) {
    const all = this.overview?.evaluations ?? [0];
    return (1000 * (evaluations - all[0])) / (all[all.length - 1] - all[0] || 1);
  }

  /** @param {Scene} scene @param {boolean} hide  the curve would tell what is coming */
  show({ frame, colony, complete }, hide) {
    const infeasible =
      valueOf(colony.best, "violation") !== 0 && colony.best.violation ? " (infeasible)" : "";
    setText(this.best, (colony.best.f?.[0] ?? "") + infeasible);
    const epsilon = frame.epsilon ? `ε = ${frame.epsilon} · ` : "";
    setText(
      this.count,
      complete ? `${epsilon}${frame.evaluations.toLocaleString("en")} evaluations` : "",
    );
    this.cover.setAttribute("x", String(this.across(frame.evaluations)));
    this.chart.style.visibility = hide ? "hidden" : "";
  }
}

export class HeatMap {
  canvas = html("canvas", {
    role: "img",
    "aria-label": "The matrix M: darker where a variable has paid off more often",
  });
  numbers = html("span");

  /** @param {Heading} heading */
  constructor(heading) {
    this.heading = heading;
    [this.canvas.width, this.canvas.height] = [heading.sources, heading.names.length];
    const about = `M: sources 1–${heading.sources} across, ${lowered(heading.names[0])} on top; dark is 1`;
    this.element = html(
      "div",
      { class: "heat" },
      this.numbers,
      this.canvas,
      html("span", { class: "scale" }, about),
    );
  }

  /** @param {Scene} scene */
  show({ colony: { rows }, marks: { bee } }) {
    const { names } = this.heading;
    const image = new ImageData(rows.length, names.length);
    rows.forEach((row, i) =>
      names.forEach((_, j) => {
        const heat = valueOf(row, `heat${j}`);
        image.data.set(
          [255 - 140 * heat, 244 - 204 * heat, 214 - 214 * heat, 255],
          4 * (j * rows.length + i),
        );
      }),
    );
    this.canvas.getContext("2d")?.putImageData(image, 0, 0);
    const own =
      bee === undefined ? [] : names.slice(0, 4).map((_, j) => rows[bee][`heat${j}`]?.[0]);
    setText(
      this.numbers,
      bee === undefined
        ? "M"
        : `${lowered(`M${bee + 1}`)} = ${own.join(", ")}${names.length > 4 ? " …" : ""}`,
    );
  }
}
