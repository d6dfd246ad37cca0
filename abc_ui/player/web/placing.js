/** Placing the starting sources by hand, in either view. */

import { button, html } from "./dom.js";

/** @import {Player} from "./player.js" */

export class Placing {
  /** @type {number[][] | null} */ points = null;
  element = html("div", { class: "notice placing", role: "status" });

  /** @param {Player} player */
  constructor(player) {
    this.player = player;
    player.plot.overlay.addEventListener("click", (event) => this.add(player.plot.pointAt(event)));
    player.meadow.open.addEventListener("click", (event) => this.add(player.meadow.pointAt(event)));
  }

  toggle() {
    const { player } = this;
    this.points = this.points ? null : [];
    player.plot.surface = false;
    player.controls.setPlaying(false);
    this.show();
    if (this.points) player.root.scrollIntoView({ block: "start" });
  }

  /** @param {number[] | undefined} point */
  add(point) {
    if (!this.points || !point) return;
    this.points.push(point);
    this.show();
  }

  show() {
    const { player, points } = this;
    const start = () => player.send({ start: points });
    const parts = points && [
      html(
        "span",
        {},
        html("b", {}, "Place sources: "),
        `click the picture for source ${points.length + 1}.`,
      ),
      button("Start from these", "Use these sources", start, {
        class: "main",
        disabled: points.length < 2,
      }),
      button("Cancel", "Keep the old start", () => this.toggle()),
    ];
    this.element.replaceChildren(...(parts ?? []));
    player.root.classList.toggle("placing", Boolean(points));
    player.show();
  }
}
