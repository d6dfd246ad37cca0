/** The keyboard, and a presenter's clicker, which sends Page Down and Page Up. */

/** @import {Tour} from "./tour.js" */

/** @type {Record<string, (tour: Tour) => unknown>} */
const KEYS = {
  ArrowRight: (tour) => tour.next(),
  PageDown: (tour) => tour.next(),
  ArrowLeft: (tour) => tour.back(),
  PageUp: (tour) => tour.back(),
  " ": (tour) => tour.togglePlay(),
  f: (tour) => tour.frame.togglePresenting(),
  Escape: (tour) => tour.frame.presenting && tour.frame.togglePresenting(),
};
/** Some clickers send these. @type {Record<string, string>} */
const IN_PRESENT = { ArrowDown: "PageDown", ArrowUp: "PageUp" };

/** @param {Tour} tour @param {KeyboardEvent} event */
export function onKey(tour, event) {
  const { key, target } = event;
  if (!(target instanceof Element) || event.ctrlKey || event.altKey || event.metaKey) return;
  if (target.closest("dialog, [role=dialog], [role=menu]")) return;
  // A field that has the focus keeps the arrows, but never the clicker's keys.
  if (target.matches("input, select") && !["PageDown", "PageUp", "f"].includes(key)) return;
  if (key === " " && target.closest("button")) return;
  const name = (tour.frame.presenting && IN_PRESENT[key]) || key;
  const action = KEYS[name.length === 1 ? name.toLowerCase() : name];
  if (!action) return;
  event.preventDefault();
  action(tour);
}
