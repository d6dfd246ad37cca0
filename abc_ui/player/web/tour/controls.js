/** A scene's sliders and choices. */

import { button, html, setPressed, setText } from "../dom.js";

/** @import {Control} from "./types.js" */
/** @typedef {{element: HTMLElement, show: (value: string) => void}} Widget */

const MOST_BUTTONS = 6;
const LONGEST_ROW = 70; // characters

/** @param {Control} control @param {(value: string) => void} onInput @returns {Widget} */
export function widget(control, onInput) {
  if (control.slides) return slider(control, onInput);
  const few = control.faces.length <= MOST_BUTTONS && control.faces.join("").length <= LONGEST_ROW;
  return (few ? buttons : menu)(control, onInput);
}

/** @type {typeof widget} */
function slider({ label, values, faces }, onInput) {
  const input = html("input", { type: "range", max: values.length - 1, "aria-label": label });
  const face = html("b");
  input.addEventListener("input", () => onInput(values[input.valueAsNumber]));
  return {
    element: html("label", { class: "slider" }, html("span", {}, `${label} = `, face), input),
    show(value) {
      input.value = String(values.indexOf(value));
      input.setAttribute("aria-valuetext", faces[input.valueAsNumber]);
      setText(face, faces[input.valueAsNumber]);
    },
  };
}

/** @type {typeof widget} */
function buttons({ label, values, faces }, onInput) {
  const all = values.map((value, n) => button(faces[n], "", () => onInput(value)));
  return {
    element: html("div", { class: "choice", role: "group", "aria-label": label }, ...all),
    show: (value) => all.forEach((one, n) => setPressed(one, values[n] === value)),
  };
}

/** @type {typeof widget} */
function menu({ label, values, faces }, onInput) {
  const options = values.map((value, n) => html("option", { value }, faces[n]));
  const select = html("select", { "aria-label": label }, ...options);
  select.addEventListener("change", () => onInput(select.value));
  return {
    element: html("label", { class: "menu" }, label, select),
    show: (value) => (select.value = value),
  };
}
