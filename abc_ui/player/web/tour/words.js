/** Python's words, in which **this** is strong and `this` is code. Nothing else is markup. */

import { html } from "../dom.js";

/** @param {string} text */
export function paragraph(text) {
  const pieces = text.split(/(\*\*.+?\*\*|`.+?`)/).map((piece, n) => {
    if (n % 2 === 0) return piece;
    return piece[0] === "`"
      ? html("code", {}, piece.slice(1, -1))
      : html("strong", {}, piece.slice(2, -2));
  });
  return html("p", {}, ...pieces);
}

/** Unchanged words are left alone, or a screen reader would say them again.
 *  @param {HTMLElement} element @param {string[]} lines */
export function write(element, lines) {
  if (element.dataset.lines === lines.join()) return;
  element.dataset.lines = lines.join();
  element.replaceChildren(...lines.map(paragraph));
}
