/** How this visitor steps. It is kept by the tab, so that a reload does not give an answer away. */

import { UNITS } from "./navigator.js";

/** @typedef {{unit: string, hide: boolean}} Habits */

const KEY = "abc-lab.stepping";

/** @returns {Habits} */
export function recall() {
  try {
    const { unit, hide } = JSON.parse(sessionStorage.getItem(KEY) ?? "");
    if (UNITS.includes(unit)) return { unit, hide: hide === true && unit === "line" };
  } catch {
    // Nothing has been kept, or the browser keeps nothing.
  }
  return { unit: "bee", hide: false };
}

/** @param {Habits} habits */
export function keep({ unit, hide }) {
  try {
    sessionStorage.setItem(KEY, JSON.stringify({ unit, hide }));
  } catch {
    // keeper.js says so.
  }
}
