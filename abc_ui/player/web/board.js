/** The working, the wheel and the pseudocode. */

import { button, copy, fit, html, setCurrent, setText, subscripted, svg } from "./dom.js";
import { valueOf } from "./view.js";

/** @import {Frame, Heading, Scene} from "./types.js" */

/** Text in which ⟦ref|number⟧ points at a source's cell. @param {string} text */
function marked(text) {
  return text.split(/⟦|⟧/).map((part, n) => {
    const [ref, shown] = part.split("|");
    return n % 2
      ? html("span", { "data-ref": ref }, ...subscripted(shown))
      : html("span", {}, ...subscripted(part));
  });
}

/** @param {string} given @param {string} result @param {boolean} hidden */
export function piece(given, result, hidden) {
  const answer =
    hidden && result ? html("b", { class: "unknown" }, "?") : html("b", {}, ...marked(result));
  return html("span", { class: "piece" }, ...marked(given), " ", answer);
}

export class Board {
  working = html("div", { class: "working", "data-testid": "working" });
  wheel = svg("svg", { class: "wheel", viewBox: "-60 -60 120 120", "aria-hidden": "true" });
  spoken = html("span", { class: "unseen", "aria-live": "polite" });

  /** @param {Heading} heading @param {boolean} bare  a learner is to put the numbers into the formula */
  constructor(heading, bare) {
    this.bare = bare;
    this.heading = heading;
    this.code = new Map(
      heading.pseudocode.map(([name, text]) => [name, html("li", {}, ...subscripted(text))]),
    );
    this.element = html(
      "div",
      { class: "board" },
      this.working,
      ...(heading.wheel ? [this.wheel] : []),
      this.spoken,
    );
    this.pseudocode = html(
      "ol",
      {
        class: "pseudocode",
        "aria-label": "Pseudocode",
        style: `--rows: ${Math.ceil(this.code.size / 2)}`,
      },
      ...this.code.values(),
    );
  }

  /** @param {Scene} scene */
  show(scene) {
    const { frame, lines, asking, complete } = scene;
    const last = lines[lines.length - 1];

    /** @type {HTMLElement[]} */
    const rows = [];
    for (const line of lines) {
      line.pieces.forEach(([given, result], n) => {
        if (n || !line.joins || !rows.length) rows.push(html("div"));
        const hidden = result && asking && line === last;
        if (hidden && this.bare && ["candidate", "probabilities"].includes(line.name))
          given = `${given.split("=")[0]}=`;
        const written = piece(given, result, Boolean(hidden));
        written.classList.add(`is-${line.name}`);
        written.classList.toggle("fresh", line === last && !complete);
        rows[rows.length - 1].append(written, " ");
      });
    }
    this.working.replaceChildren(
      ...rows,
      ...(frame.result ? bestPoint(frame.result, rows[0]) : []),
    );
    this.working.classList.toggle("ended", Boolean(frame.result));
    setText(this.spoken, complete ? "" : (rows.at(-1)?.lastElementChild?.textContent ?? ""));

    const running = new Set((complete ? lines : [last]).map(({ code }) => code));
    for (const [name, item] of this.code) {
      item.classList.toggle("earlier", name === "choose" && running.size > 2);
      setCurrent(item, running.has(name));
    }
    if (this.heading.wheel) this.wheel.replaceChildren(...wheel(scene));
    fit(this.working, 0.6);
    // What still does not fit scrolls, to the line that has just been written.
    const { scrollHeight, clientHeight } = this.working;
    const scrolls = scrollHeight > clientHeight + 1;
    this.working.classList.toggle("scrolls", scrolls);
    this.working.tabIndex = scrolls ? 0 : -1;
    if (scrolls) this.working.scrollTop = scrollHeight;
  }
}

/** Every variable by name, and a button at the end of a row. @param {NonNullable<Frame["result"]>} result @param {HTMLElement} row */
function bestPoint({ shown, toCopy }, row) {
  const copier = button("Copy", "Copy the best point, with every digit", async () =>
    setText(copier, (await copy(toCopy, row)) ? "Copied" : "Select it to copy"),
  );
  row.append(copier);
  const items = shown.map((text) => html("li", {}, ...subscripted(text)));
  return [html("ul", { class: "point", tabindex: 0, "aria-label": "The best point" }, ...items)];
}

/** The needle shows r. @param {Scene} scene */
function wheel({ colony, marks }) {
  const p = colony.rows.map((row) => valueOf(row, "p"));
  const total = p.reduce((a, b) => a + b);
  const at = (/** @type {number} */ turn, /** @type {number} */ r) => [
    r * Math.sin(2 * Math.PI * turn),
    -r * Math.cos(2 * Math.PI * turn),
  ];
  const chosen = marks.needle === undefined ? undefined : marks.bee;
  let turn = 0;
  const parts = (total ? p : []).flatMap((value, i) => {
    const share = Math.min(value / total, 0.9999);
    const d = `M0 0L${at(turn, 56)}A56 56 0 ${Number(share > 0.5)} 1 ${at(turn + share, 56)}Z`;
    const [x, y] = at(turn + share / 2, 39);
    turn += share;
    return [
      svg("path", { d, class: i === chosen ? "chosen" : "" }),
      svg("text", { x, y }, share > 0.05 ? String(i + 1) : ""),
    ];
  });
  return marks.needle === undefined
    ? parts
    : [...parts, svg("path", { d: `M0 0L${at(marks.needle, 59)}`, class: "needle" })];
}
