/** The place in the tour, kept in the address for a link, and in the tab for a return to Learn. */

import { rewrite } from "../address.js";
import { Paced } from "../paced.js";

/** @import {Place, Values} from "./types.js" */

const KEY = "abc-lab.tour";

/** @param {string} text @returns {Values} */
const parse = (text) => Object.fromEntries(new URLSearchParams(text));

export class Bookmark {
  path = location.pathname;
  address = new Paced();

  get linked() {
    return parse(location.hash.slice(1));
  }

  get kept() {
    try {
      return parse(sessionStorage.getItem(KEY) ?? "");
    } catch {
      return {};
    }
  }

  /** @param {Place} place */
  keep(place) {
    const text = String(new URLSearchParams(place));
    try {
      sessionStorage.setItem(KEY, text);
    } catch {
      // The address still has it.
    }
    this.address.soon(() => {
      if (location.pathname === this.path) rewrite(`#${text}`);
    });
  }

  flush() {
    this.address.flush();
  }
}
