/** The lectures' table. It is built once, and each step only changes cells. */

import { html, setText } from "./dom.js";
import { wearOf } from "./scene.js";
import { valueOf } from "./view.js";

/** @import {Heading, Scene} from "./types.js" */

export class Table {
  element = html("div", {
    class: "table",
    tabindex: 0,
    role: "region",
    "aria-label": "The food sources",
  });
  /** @type {HTMLTableRowElement[]} */ rows = [];
  /** @type {HTMLElement[]} */ titles = [];

  /** @param {Heading} heading */
  constructor(heading) {
    this.heading = heading;
    // With many variables there is room for the two axes, and the one that moves.
    this.variables = Math.min(heading.names.length, heading.columns.length > 5 ? 2 : 3);
    const columns = [...Array(this.variables).fill("variable"), ...heading.columns];
    const headings = ["source", ...columns].map((column) => {
      const { title, hint, meaning } = heading.explained[column];
      const parts = [html("span", {}, title), html("small", {}, hint)];
      return html("th", { scope: "col", class: `is-${column}`, title: meaning }, ...parts);
    });
    this.titles = headings.slice(1);
    this.rows = Array.from({ length: heading.sources }, (_, i) =>
      html(
        "tr",
        { "data-ref": `${i}.` },
        html("th", { scope: "row" }, String(i + 1)),
        ...columns.map(() => html("td")),
      ),
    );
    const head = html("thead", {}, html("tr", {}, ...headings));
    this.element.append(
      html(
        "table",
        { style: `--rows: ${heading.sources + 1}` },
        head,
        html("tbody", {}, ...this.rows),
      ),
    );
  }

  /** @param {Scene} scene @param {number[]} axes */
  show(scene, axes) {
    const { colony, changes, marks } = scene;
    const { names, headings, free } = this.heading;
    const moved = Object.keys(marks.reach ?? marks.from ?? {}).map(Number);
    const wanted =
      names.length > this.variables
        ? [...axes.slice(0, this.variables - 1), ...moved, ...axes, ...free]
        : [];
    const variables = [...new Set([...wanted, ...names.keys()])].slice(0, this.variables);
    const columns = [...variables.map(String), ...this.heading.columns];
    variables.forEach((j, n) => {
      setText(this.titles[n].children[0], headings[j]);
      this.titles[n].title = `${names[j]}: where the source is`;
    });

    const room = this.variables > 2 ? 7.6 : 8.4; // characters in a cell
    const looks = new Map(marks.looks?.map(([i, r]) => [i, r]));
    const widest = Math.max(...colony.rows.map((row) => valueOf(row, "p") || 0), ...looks.values());
    const pinned = [...colony.rows.keys()].filter((i) => i === marks.bee || marks.partners?.[i]);
    colony.rows.forEach((row, i) => {
      const role = i === marks.bee ? "bee" : marks.partners?.[i] ? "partner" : "";
      this.rows[i].className =
        role || (looks.has(i) || marks.contestants?.includes(i) ? "looked" : "");
      if (role) {
        // Rows that are out of view stick to an edge, each beside the others.
        const place = pinned.indexOf(i);
        this.rows[i].style.cssText = `--above: ${place}; --below: ${pinned.length - 1 - place}`;
        const { dataset } = this.rows[i].cells[0];
        if (marks.partners?.[i]) dataset.partner = marks.partners[i];
        else delete dataset.partner;
      }
      columns.forEach((column, n) => {
        const cell = this.rows[i].cells[n + 1];
        const spent = column === "trials" && wearOf(this.heading, scene, row) >= 1;
        const drawn = column === "p" && looks.has(i);
        const name = `is-${column}${changes[i]?.[column] ? " changed" : ""}${spent ? " spent" : ""}${drawn ? " drawn" : ""}`;
        if (cell.className !== name) cell.className = name;
        if (cell.dataset.ref !== `${i}.${column}`) cell.dataset.ref = `${i}.${column}`;
        const text = row[column]?.[0] ?? "";
        if (text !== cell.textContent)
          cell.style.fontSize = text.length > room ? `${room / text.length}em` : "";
        setText(cell, text);
        if (column === "p") setShare(cell, "--share", valueOf(row, "p") / widest);
        if (drawn) setShare(cell, "--r", (looks.get(i) ?? 0) / widest);
        if (column === "trials") setShare(cell, "--share", wearOf(this.heading, scene, row));
      });
    });
    this.scrollTo(marks.bee ?? marks.looks?.[0]?.[0] ?? 0);
  }

  /** A page of rows at a time, so that the table seldom moves. @param {number} i */
  scrollTo(i) {
    const box = this.element;
    if (box.scrollHeight <= box.clientHeight + 1) return;
    const height = this.rows[0].getBoundingClientRect().height;
    box.style.setProperty(
      "--header",
      `${Math.floor(this.titles[0].getBoundingClientRect().height)}px`,
    );
    box.style.setProperty("--row", `${Math.floor(height)}px`);
    const page = Math.max(1, Math.floor(box.clientHeight / height) - 4);
    box.scrollTop = Math.max(0, Math.floor(i / page) * page - 1) * height;
  }
}

/** @param {HTMLElement} cell @param {string} name @param {number} share */
function setShare(cell, name, share) {
  const text = `${Math.round(100 * Math.min(1, share || 0))}%`;
  if (cell.style.getPropertyValue(name) !== text) cell.style.setProperty(name, text);
}
