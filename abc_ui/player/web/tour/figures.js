/** What stands beside the meadow. Python has worked out every place and label. */

import { html, svg } from "../dom.js";
import { paragraph } from "./words.js";

/** @import {Axis, Bars, Chart, Code, Figure, Table, Wheel} from "./types.js" */

const percent = (/** @type {number} */ share) => `${100 * share}%`;

/** @param {Figure} figure @param {number} stop  at which the clip rests */
export function draw(figure, stop) {
  switch (figure.kind) {
    case "chart":
      return chart(figure, stop);
    case "bars":
      return bars(figure);
    case "wheel":
      return wheel(figure);
    case "table":
      return table(figure);
    case "code":
      return code(figure);
  }
}

/** @param {Chart} figure @param {number} stop */
function chart({ curves, across, up, dot, grows }, stop) {
  const paths = curves.map(([, places], n) => {
    const points = (grows ? places.slice(0, stop + 1) : places).map(([x, y]) => `${x} ${1 - y}`);
    return svg("path", { class: `curve-${n}`, d: `M${points.join("L")}h0` });
  });
  const ticks = (/** @type {Axis} */ axis, /** @type {string} */ side) =>
    axis.ticks.map(([at, text]) =>
      html(
        "span",
        { class: `tick ${side}`, style: `${side}: ${percent(at)}` },
        html("i", {}, text),
      ),
    );
  const box = { viewBox: "0 0 1 1", preserveAspectRatio: "none" };
  const area = html("div", { class: "area" }, ...ticks(across, "left"), ...ticks(up, "bottom"));
  area.append(svg("svg", box, ...paths.reverse()));
  if (dot)
    area.append(html("b", { style: `left: ${percent(dot[0])}; bottom: ${percent(dot[1])}` }));
  const names = curves.flatMap(([name], n) =>
    name ? html("span", { class: `curve-${n}` }, name) : [],
  );
  return html(
    "div",
    { class: "tour-chart", role: "img", "aria-label": `${up.title}, by ${across.title}` },
    html("div", { class: "names" }, html("b", {}, up.title), ...names),
    area,
    html("b", { class: "across" }, across.title),
  );
}

/** @param {string[]} header @param {(Node | string)[][]} rows @param {string} kind */
function grid(header, rows, kind) {
  const head = html("tr", {}, ...header.map((text) => html("th", { scope: "col" }, text)));
  const body = rows.map(([first, ...cells]) =>
    html("tr", {}, html("th", { scope: "row" }, first), ...cells.map((it) => html("td", {}, it))),
  );
  return html("table", { class: kind }, html("thead", {}, head), html("tbody", {}, ...body));
}

/** @param {Bars} figure */
function bars({ header, rows }) {
  const bar = (/** @type {[string, number]} */ [text, value]) =>
    html("div", {}, html("i", { style: `width: ${percent(value)}` }), html("span", {}, text));
  const numbered = rows.map((row, i) => [String(i + 1), ...row.map(bar)]);
  return grid(header, numbered, "tour-bars");
}

/** @param {Table} figure */
function table({ header, rows }) {
  return grid(header, rows, "tour-table");
}

/** @param {Wheel} figure */
function wheel({ edges, r, chosen }) {
  const at = (/** @type {number} */ turn, /** @type {number} */ radius) => [
    radius * Math.sin(2 * Math.PI * turn),
    -radius * Math.cos(2 * Math.PI * turn),
  ];
  const slices = edges.slice(1).flatMap((end, i) => {
    const start = edges[i];
    const d = `M0 0L${at(start, 80)}A80 80 0 ${Number(end - start > 0.5)} 1 ${at(end, 80)}z`;
    const [x, y] = at((start + end) / 2, 92);
    return [svg("path", { d, class: i === chosen && "chosen" }), svg("text", { x, y }, `${i + 1}`)];
  });
  const needle = svg("polygon", { points: "-4,0 0,-76 4,0", transform: `rotate(${360 * r})` });
  const frame = { class: "tour-wheel", viewBox: "-102 -102 204 204", "aria-hidden": "true" };
  return svg("svg", frame, ...slices, needle, svg("circle", { r: 7 }));
}

/** @param {Code} figure */
function code({ blocks, rules }) {
  const parts = blocks.flatMap(([words, about, source]) => [
    html("div", { class: "pseudo" }, words),
    ...(about ? [paragraph(about)] : []),
    html("div", { class: "source" }, source),
  ]);
  return html("div", { class: "tour-code" }, ...parts, html("p", {}, rules));
}
