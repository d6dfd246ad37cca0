/** A button that unfolds a list of others. */

import { button, html } from "./dom.js";

export class Menu {
  list = html("div", { class: "folded", role: "group", hidden: true });

  /** @param {Node | string} face @param {string} title @param {AbortSignal} signal */
  constructor(face, title, signal) {
    this.button = button(face, title, () => this.unfold(this.list.hidden), {
      "aria-expanded": "false",
    });
    this.list.setAttribute("aria-label", title);
    this.element = html("div", { class: "menu" }, this.button, this.list);
    // On the way down, so that a dialog which a choice opens gives the focus back to our button.
    this.list.addEventListener(
      "click",
      ({ target, detail }) => {
        if (!(target instanceof Element && target.closest("button"))) return;
        if (!detail && !this.list.hidden) this.button.focus();
        this.unfold(false);
      },
      true,
    );
    const elsewhere = (/** @type {Event} */ { target }) =>
      target instanceof Node && !this.element.contains(target) && this.unfold(false);
    document.addEventListener("pointerdown", elsewhere, { signal });
    document.addEventListener("focusin", elsewhere, { signal });
  }

  /** Whether that changed anything. @param {boolean} open */
  unfold(open) {
    const changes = open === this.list.hidden;
    this.list.hidden = !open;
    this.button.setAttribute("aria-expanded", String(open));
    return changes;
  }
}
