/** The picture: Plotly draws the landscape now and then, and the bees are drawn over it at each step. */

import { html, lowered, svg } from "./dom.js";
import { contourTraces, curveRange, curveTraces, sample, surfaceTraces } from "./landscape.js";
import { drawMarks, legend } from "./marks.js";
import { slice } from "./tape.js";
import { pointOf, Projection, throughOf, valueOf, viewOf } from "./view.js";

/** @import {Heading, Scene, View} from "./types.js" */

const MARGIN = { l: 46, r: 62, t: 4, b: 26, autoexpand: false };
const BEYOND = 0.09; // of each side: room for a candidate beyond a bound

export class Plot {
  follow = false;
  surface = false;
  hover = true;
  drawn = "";
  timer = 0;
  /** @type {any} */ plotly = null;
  /** @type {Scene | undefined} */ scene;
  /** @type {View} */ view = { axes: [], ranges: [] };
  /** @type {number[] | undefined} */ heights;
  /** @type {number[][] | null} */ placed = null; // sources being placed by hand
  room = { size: 20, width: 0, height: 0 };

  backdrop = html("div", { class: "backdrop" });
  overlay = svg("svg", {
    class: "marks",
    role: "img",
    "aria-label": "The sources on the landscape. The table gives the same.",
  });

  /** @param {Heading} heading @param {Promise<any>} plotly */
  constructor(heading, plotly) {
    this.heading = heading;
    this.axes = heading.free.slice(0, 2);
    this.stage = html("div", { class: "stage" }, this.backdrop, this.overlay);
    const keys = legend(heading).map(([mark, name]) =>
      html(
        "span",
        {},
        svg("svg", { viewBox: "-11 -11 22 22", class: "marks", "aria-hidden": "true" }, mark),
        name,
      ),
    );
    const [across, up = "f"] = this.axes.map((j) => lowered(heading.names[j]));
    const what =
      heading.free.length > 2 ? "slice through the best point" : `${across} across, ${up} up`;
    const caption = html(
      "span",
      { class: "caption" },
      heading.tape ? what : "A Python function has no contour",
    );
    this.bar = html("div", { class: "plot-bar" }, ...this.axisChoices(), caption);
    this.element = html(
      "div",
      { class: "plot" },
      this.stage,
      html("div", { class: "legend" }, ...keys),
    );
    this.watcher = new ResizeObserver(() => this.measure());
    this.watcher.observe(this.stage);
    plotly.then(
      (library) => {
        this.plotly = library;
        this.redraw();
      },
      () => {},
    );
  }

  axisChoices() {
    const { names, free } = this.heading;
    return free.length <= 2
      ? []
      : ["Across", "Up"].map((label, n) => {
          const options = free.map((j) =>
            html("option", { value: j, selected: j === this.axes[n] }, lowered(names[j])),
          );
          const select = html("select", { "aria-label": `${label} axis` }, ...options);
          select.addEventListener("change", () => {
            const j = Number(select.value);
            this.axes = this.axes.map((axis, m) =>
              m === n ? j : axis === j ? this.axes[n] : axis,
            );
            this.bar
              .querySelectorAll("select")
              .forEach((other, m) => (other.value = String(this.axes[m])));
            this.bar.dispatchEvent(new Event("axes", { bubbles: true }));
          });
          return select;
        });
  }

  measure() {
    const size = parseFloat(getComputedStyle(this.stage).fontSize);
    this.room = { size, width: this.stage.clientWidth, height: this.stage.clientHeight };
    this.redraw();
  }

  /** @param {Scene} [scene]  to follow */
  viewFor(scene) {
    return viewOf(this.heading, this.axes, (this.follow && scene?.cycleStart) || null, BEYOND);
  }

  redraw() {
    if (this.scene) this.show(this.scene, this.placed);
  }

  /** @param {Scene} scene @param {number[][] | null} placed */
  show(scene, placed) {
    const { heading, axes, room } = this;
    [this.scene, this.placed] = [scene, placed];
    if (!room.width) return;
    const view = (this.view = this.viewFor(placed ? undefined : scene));
    const through = throughOf(pointOf(heading, scene.colony.best), axes);
    this.stage.classList.toggle("surface", this.surface);

    const frame = JSON.stringify([view, room, this.surface]);
    const wanted = JSON.stringify([
      frame,
      through,
      this.hover,
      this.surface && [scene.frame.step, scene.lines.length],
    ]);
    const moved = !this.drawn.includes(JSON.stringify(frame));
    if (axes.length === 1 && moved) {
      this.heights = heading.tape
        ? curveRange(sample(heading, heading.tape, view, through))
        : undefined;
    }
    const { projection } = this;
    this.overlay.replaceChildren(
      ...(placed
        ? this.drawPlaced(placed)
        : drawMarks(heading, scene, (x, f) => projection.place(x, f), room)),
    );

    // The landscape is slow to draw, so it waits until the keys rest.
    clearTimeout(this.timer);
    this.backdrop.classList.toggle("stale", moved);
    if (wanted !== this.drawn && this.plotly) {
      this.timer = window.setTimeout(
        () => this.drawLandscape(scene, through, wanted),
        moved ? 20 : 180,
      );
    }
  }

  get projection() {
    const best = this.scene ? valueOf(this.scene.cycleStart.best, "f") : 0;
    const { width, height } = this.room;
    const box = {
      left: MARGIN.l,
      top: MARGIN.t,
      width: width - MARGIN.l - MARGIN.r,
      height: height - MARGIN.t - MARGIN.b,
    };
    return new Projection(this.heading, this.view, this.heights ?? [best - 10, best + 10], box, -4);
  }

  /** @param {MouseEvent} event */
  pointAt({ clientX, clientY }) {
    const { left, top } = this.overlay.getBoundingClientRect();
    return this.projection.pointAt(clientX - left, clientY - top);
  }

  /** @param {number[][]} points */
  drawPlaced(points) {
    return points.map((point, i) => {
      const { x, y } = this.projection.place(point, undefined);
      const parts = [
        svg("circle", { r: this.room.size * 0.72 }),
        svg("text", { "font-size": this.room.size }, String(i + 1)),
      ];
      return svg("g", { class: "source", transform: `translate(${x} ${y})` }, ...parts);
    });
  }

  /** @param {Scene} scene @param {number[]} through @param {string} key */
  async drawLandscape(scene, through, key) {
    const { heading, view, room } = this;
    const grid = heading.tape && sample(heading, heading.tape, view, through);
    const axis = {
      showgrid: false,
      zeroline: false,
      fixedrange: true,
      ticks: "outside",
      ticklen: 3,
      exponentformat: "e",
      nticks: 6,
    };
    const titles = [...view.axes.map((j) => lowered(heading.names[j])), "f"].map((text) => ({
      title: { text },
    }));
    const layout = {
      width: room.width,
      height: room.height,
      showlegend: false,
      dragmode: this.surface ? "turntable" : false,
      margin: this.surface ? { l: 0, r: 0, t: 0, b: 0 } : MARGIN,
      hovermode: this.hover ? "closest" : false,
      paper_bgcolor: "rgba(0,0,0,0)",
      plot_bgcolor: "#f1f1ee",
      uirevision: "kept",
      font: { size: 14, color: getComputedStyle(this.stage).color },
      xaxis: { ...axis, range: [...this.projection.ranges[0]], visible: !this.surface },
      yaxis: { ...axis, range: [...this.projection.ranges[1]], visible: !this.surface },
      scene: {
        xaxis: titles[0],
        yaxis: titles[1],
        zaxis: titles[2],
        aspectmode: "manual",
        aspectratio: { x: 1.15, y: 1.15, z: 0.6 },
        camera: { eye: { x: 0.9, y: -1.35, z: 1.25 }, center: { x: 0, y: 0, z: -0.2 } },
        uirevision: "kept",
      },
    };
    /** @type {object[]} */
    let traces = [];
    if (grid && this.surface)
      traces = surfaceTraces(heading, grid, this.sourcesInSpace(scene, through));
    else if (grid) traces = view.axes.length > 1 ? contourTraces(heading, grid) : curveTraces(grid);
    this.drawn = key;
    await this.plotly.react(this.backdrop, traces, layout, { displayModeBar: false });
    this.backdrop.classList.remove("stale");
  }

  /** @param {Scene} scene @param {number[]} through */
  sourcesInSpace({ colony: { rows }, marks }, through) {
    const surface = this.heading.tape && slice(this.heading.tape, through, this.axes);
    return rows.map((row, i) => {
      const [x, y, f] = [...this.axes, "f"].map((column) => valueOf(row, column));
      return { x, y, f, ground: surface?.at([x, y])[0] ?? f, leading: i === marks.bee };
    });
  }

  close() {
    clearTimeout(this.timer);
    this.watcher.disconnect();
    this.plotly?.purge(this.backdrop);
    this.scene = undefined;
  }
}
