/** Streamlit sends a field only once it is left. This looks after the text until then. */

import { keyOf } from "./streamlit.js";

const FIELDS = ":is(.stTextArea, .stTextInput, .stNumberInput) :is(input, textarea)";
const PAUSE = 400;
const HALF_A_PAIR = /\p{Surrogate}/gu;

/** @type {Map<HTMLInputElement | HTMLTextAreaElement, string>} */
const typed = new Map();
let timer = 0;

/** By key, what was typed into the fields on show and still stands there. */
export function typing() {
  /** @type {Record<string, string | number | null>} */
  const values = {};
  for (const [field, text] of typed) {
    const key = keyOf(field);
    if (!key || !field.isConnected || field.value !== text) typed.delete(field);
    else if (!field.closest(".stNumberInput")) values[key] = text;
    else values[key] = text ? Number(text) : null;
  }
  return values;
}

/** The server has everything now, except perhaps the field that is being typed in. */
export function forgetSent() {
  for (const field of typed.keys()) if (field !== document.activeElement) typed.delete(field);
}

/** @param {() => void} onTyping */
export function watchTyping(onTyping) {
  document.addEventListener("input", keepWellFormed, true);
  document.addEventListener("input", ({ target }) => {
    if (!(target instanceof HTMLInputElement || target instanceof HTMLTextAreaElement)) return;
    if (!target.matches(FIELDS)) return;
    typed.set(target, target.value);
    onTyping();
    if (keyOf(target)?.endsWith("-formula")) {
      clearTimeout(timer);
      timer = window.setTimeout(send, PAUSE, target);
    }
  });
}

/**
 * Streamlit would send half a surrogate pair as broken UTF-8, and lose its connection over it.
 * @param {Event} event
 */
function keepWellFormed(event) {
  const field = event.target;
  if (!(field instanceof HTMLInputElement || field instanceof HTMLTextAreaElement)) return;
  // Some keyboards type an emoji as two keys, so a first half waits for its second.
  if (event instanceof InputEvent && /^[\ud800-\udbff]$/.test(event.data ?? "")) {
    return event.stopPropagation();
  }
  for (const { index } of field.value.matchAll(HALF_A_PAIR)) {
    field.setRangeText("\ufffd", index, index + 1);
  }
}

/** A text area has no setting to be read as it is typed, but Ctrl+Enter sends it. @param {Element} field */
function send(field) {
  field.dispatchEvent(new KeyboardEvent("keydown", { key: "Enter", ctrlKey: true, bubbles: true }));
}
