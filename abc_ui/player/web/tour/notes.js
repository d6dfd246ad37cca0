/** What the tour adds to the meadow: the rail along which something is dragged, and labels. */

import { paint } from "../meadow/art.js";
import { tag } from "../meadow/lettering.js";

/** @import {Act} from "../meadow/meadow.js" */
/** @import {Clip} from "./types.js" */

/** @param {Act} act @param {Clip["notes"]} notes @param {number[][]} [places] @returns {Act} */
export function annotated(act, notes, places = []) {
  return {
    ...act,
    stage(field) {
      const { em, colours } = field;
      const draw = act.stage(field);
      const spots = places.map((place) => field.place(place, undefined));
      const rail = new Path2D(spots.map(({ x, y }, n) => `${n ? "L" : "M"}${x} ${y}`).join(""));
      return (pen, t) => {
        paint(pen, rail, "", `${colours.ink}22`, 0.9 * em);
        draw(pen, t);
        for (const [point, text] of notes) {
          const { x, y } = field.place(point, undefined);
          const inside = Math.min(x, field.box.left + field.box.width - 1.4 * em);
          tag(pen, field, text, {
            x: inside,
            y: y + 2.3 * em,
            size: 0.85 * em,
            colour: colours.ink,
          });
        }
      };
    },
  };
}
