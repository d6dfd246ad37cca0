/** Carries edits that Python has yet to hear over a reload. docs/kept-work.md gives the format. */

/** @import {Request} from "./types.js" */

const KEY = "abc-lab.unsent";
const TYPED_IN = ":is(.site-grid, .stTextInput, .stNumberInput, .stTextArea) :is(input, textarea)";

/** As if the visitor had left it. */
export function leaveField() {
  const field = document.activeElement;
  if (field?.matches(TYPED_IN)) field.dispatchEvent(new Event("change"));
}

/** @param {string} page  on which the first of them was made @param {Request[]} requests */
export function keepUnsent(page, requests) {
  const own = requests.filter(({ values }) => !values?.ear);
  if (!own.some(({ values }) => values)) return;
  try {
    const unsent = { address: location.href, requests: [{ page }, ...own] };
    sessionStorage.setItem(KEY, JSON.stringify(unsent));
  } catch {} // keeper.js says when the browser keeps nothing
}

/** They are for a reload, and not for a link that is opened in this tab. @returns {Request[]} */
export function takeUnsent() {
  try {
    const { address, requests } = JSON.parse(sessionStorage.getItem(KEY) ?? "");
    sessionStorage.removeItem(KEY);
    return address === location.href ? requests.filter(Boolean) : [];
  } catch {
    return [];
  }
}
