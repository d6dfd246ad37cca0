/** The picture: Plotly draws the landscape now and then, and the bees are drawn over it at each step. */

import { button, clamp, html, lowered, setPressed, setText, svg } from "./dom.js";
import { contourTraces, curveRange, curveTraces, sample, surfaceTrace } from "./landscape.js";
import { drawMarks, legend } from "./marks.js";
import { slice } from "./tape.js";
import { pointOf, valueOf, viewOf } from "./view.js";

/** @import {Heading, Scene, View} from "./types.js" */

const MARGIN = { l: 46, r: 62, t: 4, b: 26, autoexpand: false };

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
  onPlace = () => {};
  room = { size: 20, width: 0, height: 0 };

  backdrop = html("div", { class: "backdrop" });
  overlay = svg("svg", {
    class: "marks",
    role: "img",
    "aria-label": "The sources on the landscape. The table gives the same.",
  });
  caption = html("span", { class: "caption" });

  /** @param {Heading} heading @param {Promise<any>} plotly */
  constructor(heading, plotly) {
    this.heading = heading;
    this.axes = heading.free.slice(0, 2);
    this.followButton = button("Follow", "Zoom in on the colony as it converges (Z)", () =>
      this.toggle("follow"),
    );
    this.surfaceButton = button("3-D", "Show the surface (S)", () => this.toggle("surface"), {
      hidden: this.axes.length < 2,
    });
    this.stage = html("div", { class: "stage" }, this.backdrop, this.overlay);
    const keys = legend(heading).map(([mark, name]) =>
      html(
        "span",
        {},
        svg("svg", { viewBox: "-11 -11 22 22", class: "marks", "aria-hidden": "true" }, mark),
        name,
      ),
    );
    const bar = html(
      "div",
      { class: "plot-bar" },
      ...this.axisChoices(),
      this.caption,
      this.followButton,
      this.surfaceButton,
    );
    this.element = html(
      "div",
      { class: "plot" },
      bar,
      this.stage,
      html("div", { class: "legend" }, ...keys),
    );
    this.overlay.addEventListener("click", (event) => this.placeAt(event));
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
            this.element
              .querySelectorAll("select")
              .forEach((other, m) => (other.value = String(this.axes[m])));
            this.element.dispatchEvent(new Event("axes", { bubbles: true }));
          });
          return select;
        });
  }

  /** @param {"follow" | "surface"} option */
  toggle(option) {
    this[option] = !this[option] && (option === "follow" || this.axes.length > 1);
    this.redraw();
  }

  measure() {
    const size = parseFloat(getComputedStyle(this.stage).fontSize);
    this.room = { size, width: this.stage.clientWidth, height: this.stage.clientHeight };
    this.redraw();
  }

  redraw() {
    if (this.scene) this.show(this.scene);
  }

  /** @param {Scene} scene */
  show(scene) {
    const { heading, axes, room } = this;
    this.scene = scene;
    if (!room.width) return;
    const view = (this.view = viewOf(
      heading,
      axes,
      this.follow && !this.placed ? scene.cycleStart : null,
    ));
    const through = pointOf(heading, scene.colony.best).map((value, j) =>
      axes.includes(j) ? 0 : value,
    );
    const [across, up = "f"] = axes.map((j) => lowered(heading.names[j]));
    const what =
      heading.free.length > 2 ? "slice through the best point" : `${across} across, ${up} up`;
    setText(this.caption, heading.tape ? what : "A Python function has no contour");
    setPressed(this.followButton, this.follow);
    setPressed(this.surfaceButton, this.surface);
    this.stage.classList.toggle("surface", this.surface);
    this.stage.classList.toggle("placing", Boolean(this.placed));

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
    this.overlay.replaceChildren(
      ...(this.placed
        ? this.drawPlaced()
        : drawMarks(heading, scene, (x, f) => this.place(x, f), room)),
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

  get ranges() {
    const best = this.scene ? valueOf(this.scene.cycleStart.best, "f") : 0;
    return [this.view.ranges[0], this.view.ranges[1] ?? this.heights ?? [best - 10, best + 10]];
  }

  /** @param {number[]} point @param {number | null | undefined} f */
  place(point, f) {
    const { tape } = this.heading;
    const height =
      this.axes.length > 1
        ? point[this.axes[1]]
        : f === undefined && tape
          ? slice(tape, point, []).at([])[0]
          : f;
    const shares = [point[this.axes[0]], height ?? NaN].map((value, n) => {
      const [low, high] = this.ranges[n];
      return Number.isNaN(value) ? 1 : (value - low) / (high - low);
    });
    const [across, up] = shares.map((share) => clamp(share, 0.01, 0.99));
    return {
      x: MARGIN.l + across * (this.room.width - MARGIN.l - MARGIN.r),
      y: MARGIN.t + (1 - up) * (this.room.height - MARGIN.t - MARGIN.b),
      beyond: across !== shares[0] || up !== shares[1],
    };
  }

  /** @param {MouseEvent} event */
  placeAt({ clientX, clientY }) {
    const box = this.overlay.getBoundingClientRect();
    const shares = [
      (clientX - box.left - MARGIN.l) / (box.width - MARGIN.l - MARGIN.r),
      1 - (clientY - box.top - MARGIN.t) / (box.height - MARGIN.t - MARGIN.b),
    ];
    this.placed?.push(
      this.heading.bounds.map(([least, most], j) => {
        const n = this.axes.indexOf(j);
        if (n < 0) return least;
        const [low, high] = this.ranges[n];
        const decimals = clamp(3 - Math.floor(Math.log10(most - least)), 0, 100);
        return clamp(Number((low + shares[n] * (high - low)).toFixed(decimals)), least, most);
      }),
    );
    this.redraw();
    this.onPlace();
  }

  drawPlaced() {
    return (this.placed ?? []).map((point, i) => {
      const { x, y } = this.place(point, undefined);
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
      xaxis: { ...axis, range: [...this.ranges[0]], visible: !this.surface },
      yaxis: { ...axis, range: [...this.ranges[1]], visible: !this.surface },
      scene: {
        xaxis: titles[0],
        yaxis: titles[1],
        zaxis: titles[2],
        aspectmode: "cube",
        uirevision: "kept",
      },
    };
    /** @type {object[]} */
    let traces = [];
    if (grid && this.surface) traces = [surfaceTrace(heading, grid), this.sourcesInSpace(scene)];
    else if (grid) traces = view.axes.length > 1 ? contourTraces(heading, grid) : curveTraces(grid);
    this.drawn = key;
    await this.plotly.react(this.backdrop, traces, layout, { displayModeBar: false });
    this.backdrop.classList.remove("stale");
  }

  /** @param {Scene} scene */
  sourcesInSpace({ colony: { rows }, marks }) {
    const [x, y, z] = [...this.axes, "f"].map((column) => rows.map((row) => valueOf(row, column)));
    const color = rows.map((_, i) => (i === marks.bee ? "#ffb000" : "#1d2433"));
    const text = rows.map((_, i) => String(i + 1));
    return {
      type: "scatter3d",
      mode: "markers+text",
      x,
      y,
      z,
      text,
      marker: { size: 6, color },
      textfont: { size: 18 },
    };
  }

  close() {
    clearTimeout(this.timer);
    this.watcher.disconnect();
    this.plotly?.purge(this.backdrop);
    this.scene = undefined;
  }
}
