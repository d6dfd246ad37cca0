/** The list of scenes, to jump about. */

import { button, html, setCurrent } from "../dom.js";

/** @import {Entry} from "./types.js" */

/** @param {HTMLElement} parent @param {Entry[]} outline @param {Entry} current
 *  @param {(entry: Entry) => void} onChoice */
export function showContents(parent, outline, current, onChoice) {
  const item = (/** @type {Entry} */ entry) => {
    const choose = () => {
      dialog.close();
      // The focus is back on the button that opened the list, where Space would open it again.
      if (document.activeElement instanceof HTMLButtonElement) document.activeElement.blur();
      onChoice(entry);
    };
    const face = button(entry.title, "", choose, { autofocus: entry === current });
    setCurrent(face, entry === current);
    return html("li", { value: outline.indexOf(entry) + 1 }, face);
  };
  const chapters = [...new Set(outline.map(({ chapter }) => chapter))].map((name) => {
    const items = outline.filter(({ chapter }) => chapter === name).map(item);
    return html("section", {}, html("h3", {}, name), html("ol", {}, ...items));
  });
  const close = button("Close", "Close (Esc)", () => dialog.close());
  const dialog = html(
    "dialog",
    { class: "tour-contents", "aria-label": "Scenes" },
    html("header", {}, html("span", {}, "→ ← next and back · Space plays · F presents"), close),
    html("div", {}, ...chapters),
  );
  dialog.addEventListener("close", () => dialog.remove());
  dialog.addEventListener("click", ({ target }) => target === dialog && dialog.close());
  parent.append(dialog);
  dialog.showModal();
}
