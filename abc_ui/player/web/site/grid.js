/** A grid of cells to type a table into, or to paste one from a spreadsheet. */

import { html } from "../dom.js";

/** @type {Record<string, number>} */ const DOWN = { ArrowDown: 1, Enter: 1, ArrowUp: -1 };

/** Its value is by cell: "2 f" is row 2 of column f. @type {import("./types.js").Maker} */
export function grid({ id = "", label, rows, columns, value }, tell) {
  const headings = /** @type {[string, string][]} */ (Object.entries(columns));
  const cells = /** @type {number[]} */ (rows).map((row) =>
    headings.map(([column, heading]) => {
      const name = `${row} ${column}`;
      const plain = { autocomplete: "off", autocapitalize: "off", spellcheck: "false" };
      return html("input", {
        name,
        value: value[name],
        "aria-label": `${heading}, row ${row}`,
        ...plain,
      });
    }),
  );
  const send = () => {
    const filled = cells.flat().filter((cell) => cell.value);
    tell({ [id]: Object.fromEntries(filled.map((cell) => [cell.name, cell.value])) });
  };
  const body = cells.map((line, r) => {
    line.forEach((cell, c) => {
      cell.onchange = send;
      cell.onkeydown = (event) => {
        if (!DOWN[event.key]) return;
        event.preventDefault();
        cells[r + DOWN[event.key]]?.[c].focus();
      };
      cell.onpaste = (event) => {
        const text = event.clipboardData?.getData("text").replace(/\r?\n$/, "") ?? "";
        if (!/[\t\n]/.test(text)) return;
        event.preventDefault();
        const block = text.split(/\r?\n/).map((row) => row.split("\t"));
        const fits = block.every((row, down) => cells[r + down]?.[c + row.length - 1]);
        refusal.textContent = fits
          ? ""
          : "That does not fit here. Turn the grid off, and paste it.";
        if (!fits) return;
        block.forEach((row, down) => row.forEach((it, n) => (cells[r + down][c + n].value = it)));
        send();
      };
    });
    const number = html("th", { scope: "row" }, String(rows[r]));
    return html("tr", {}, number, ...line.map((cell) => html("td", {}, cell)));
  });
  const head = headings.map(([, heading]) => html("th", { scope: "col" }, heading));
  const table = html(
    "table",
    { "aria-label": label },
    html("thead", {}, html("tr", {}, html("td"), ...head)),
    html("tbody", {}, ...body),
  );
  const refusal = html("p", { class: "site-refusal", role: "alert" });
  const element = html("div", {}, html("div", { class: "site-grid" }, table), refusal);
  return { element, update() {} };
}
