/** Where we are in the tour: a scene, its controls' values, and how many of its cues are done. */

/** @import {Entry, Place, Values} from "./types.js" */

export class Route {
  number = 0;
  cue = 0;

  /** @param {Entry[]} outline */
  constructor(outline) {
    this.outline = outline;
    this.place = placeOf(outline[0]);
  }

  get entry() {
    return this.outline[this.number];
  }

  /** False if there is no such scene. @param {Values} place  untrusted */
  goTo(place) {
    const number = this.outline.findIndex(({ name }) => name === place.scene);
    if (number < 0) return false;
    this.number = number;
    this.set(place);
    return true;
  }

  /** By hand. Next then leads on from the cue that this matches, or else to the next scene.
   *  @param {Values} values */
  set(values) {
    const { entry } = this;
    const now = JSON.stringify((this.place = placeOf(entry, values)));
    const cue = script(entry).findIndex((place) => JSON.stringify(place) === now);
    this.cue = cue < 0 ? entry.cues.length : cue;
  }

  /** The next cue or else the next scene, or the one before. @param {1 | -1} direction */
  neighbour(direction) {
    const { entry, cue, number } = this;
    const within = entry.cues[direction > 0 ? cue : cue - 1];
    if (within) {
      const wanted = script(entry)[cue + direction];
      const changes = Object.keys(within).map((name) => [name, wanted[name]]);
      return {
        number,
        cue: cue + direction,
        place: { ...this.place, ...Object.fromEntries(changes) },
      };
    }
    return this.opening(direction);
  }

  /** The start of the next scene, or of the one before. @param {1 | -1} direction */
  opening(direction) {
    const number = this.number + direction;
    const other = this.outline[number];
    return other ? { number, cue: 0, place: placeOf(other) } : undefined;
  }

  /** @param {1 | -1} direction */
  move(direction) {
    const to = this.neighbour(direction);
    Object.assign(this, to);
    return Boolean(to);
  }
}

/** @param {Entry} entry @param {Values} [values]  any that a control cannot hold is ignored
 *  @returns {Place} */
export function placeOf({ name: scene, controls }, values = {}) {
  const held = controls.map(({ name, values: all, start }) => [
    name,
    all.includes(values[name]) ? values[name] : start,
  ]);
  return { scene, ...Object.fromEntries(held) };
}

/** The scene as it opens, and after each cue. @param {Entry} entry */
function script(entry) {
  const places = [placeOf(entry)];
  for (const cue of entry.cues) places.push({ ...places[places.length - 1], ...cue });
  return places;
}
