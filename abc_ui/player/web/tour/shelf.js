/** Views and their runs, fetched ahead of need, so that a key or a drag finds them here. */

import { Run } from "../run.js";

/** @import {Clip, Guide, Place, View} from "./types.js" */
/** @typedef {{view: View, run?: Run}} Loaded */

const MOST = 150;

export class Shelf {
  /** @type {Map<string, Promise<Loaded>>} */ held = new Map();
  /** @type {Place[]} */ wanted = [];
  fetching = false;

  /** @param {Guide} guide */
  constructor(guide) {
    this.guide = guide;
  }

  /** @param {Place} place */
  get(place) {
    const key = JSON.stringify(place);
    const coming = this.held.get(key) ?? this.load(place);
    this.held.delete(key);
    this.held.set(key, coming);
    if (this.held.size > MOST) this.held.delete([...this.held.keys()][0]);
    coming.catch(() => this.held.delete(key));
    return coming;
  }

  /** @param {Place} place @returns {Promise<Loaded>} */
  async load(place) {
    const personal = this.guide.outline.some((it) => it.name === place.scene && it.personal);
    const view = await this.guide.view(place, personal);
    const alone = view.pictured && !view.clip.sides.length;
    return { view, run: alone ? await this.open(view.clip) : undefined };
  }

  /** @param {Clip} clip */
  async open({ setup, stops, frames }) {
    const supplier = this.guide.run(setup);
    if (!frames) return Run.open(supplier, stops[0].step);
    const run = new Run(supplier, frames.heading);
    run.keep(0, frames.window);
    return run;
  }

  /** One at a time, so that what is asked for meanwhile need not queue. @param {Place[]} places */
  async fetchAhead(places) {
    this.wanted = places;
    if (this.fetching) return;
    this.fetching = true;
    // Trouble is reported when the place is asked for in earnest.
    for (let place; (place = this.wanted.shift()); ) await this.get(place).catch(() => {});
    this.fetching = false;
  }
}
