/** The fields that hold a value. */

import { button, html, setText } from "../dom.js";
import { setHtml } from "./tree.js";

/** @import {Maker, Node, Tell, View} from "./types.js" */

let count = 0;

/** A control under its label, with help that unfolds, since a phone cannot hover.
 *  @param {HTMLElement} control @param {string} kind */
function labelled(control, kind) {
  control.id = `field-${++count}`;
  const label = html("label", { for: control.id });
  const help = html("div", { class: "site-help", hidden: true });
  const helper = button("?", "", () => {
    helper.setAttribute("aria-expanded", String(!help.toggleAttribute("hidden")));
  });
  const head = html("div", { class: "site-label" }, label, helper);
  const element = html("div", { class: `site-field ${kind}` }, head, help, control);
  const update = (/** @type {Node} */ node) => {
    setHtml(label, node.label);
    setHtml(help, node.help);
    helper.hidden = !node.help;
    helper.setAttribute("aria-label", `Help for ${label.textContent}`);
    head.classList.toggle("site-unseen", node.label_visibility === "collapsed");
    control.toggleAttribute("disabled", Boolean(node.disabled));
  };
  return { element, label, update };
}

/**
 * Sent when it is left, or on Enter. Text that is not yet sent is never overwritten.
 * @param {HTMLInputElement | HTMLTextAreaElement} control @param {string} kind
 * @param {Node} latest @param {Tell} tell @param {(node: Node) => string} [objection]
 * @returns {View}
 */
function typed(control, kind, latest, tell, objection = () => "") {
  const { element, update } = labelled(control, kind);
  const refusal = element.appendChild(html("p", { class: "site-refusal", role: "alert" }));
  let settled = (control.value = latest.value);
  const send = () => {
    setText(refusal, objection(latest));
    if (refusal.textContent || control.value === settled) return;
    tell({ [String(latest.id)]: (settled = control.value) });
  };
  control.addEventListener("blur", send);
  control.addEventListener("change", send);
  control.addEventListener("keydown", (event) => {
    const { key, ctrlKey, metaKey } = /** @type {KeyboardEvent} */ (event);
    if (key === "Enter" && (ctrlKey || metaKey || control instanceof HTMLInputElement)) send();
  });
  return {
    element,
    update(node) {
      const replaced = node.value !== latest.value && document.activeElement !== control;
      if (replaced || (control.value === settled && !refusal.textContent)) {
        if (control.value !== node.value) control.value = node.value;
        settled = control.value;
        setText(refusal, "");
      }
      latest = node;
      control.placeholder = node.placeholder ?? "";
      update(node);
    },
  };
}

// A phone would otherwise turn x into X, and quotes into curly ones.
const LITERAL = { autocomplete: "off", autocapitalize: "off", spellcheck: "false" };

/** @type {Maker} */
export const text = (node, tell) => typed(html("input", LITERAL), "stTextInput", node, tell);

/** @type {Maker} */
export function area(node, tell) {
  const control = html("textarea", LITERAL);
  const view = typed(control, "stTextArea", node, tell);
  const grow = () => {
    const lines = control.value.split("\n").map((line) => Math.ceil((line.length + 1) / 34));
    control.rows = Math.min(16, 1 + lines.reduce((sum, n) => sum + n));
  };
  if (node.height !== "content") {
    control.style.height = `${node.height - 30}px`;
    return view;
  }
  control.addEventListener("input", grow);
  return { ...view, update: (fresh) => (view.update(fresh), grow()) };
}

/** @type {Maker} */
export function number(node, tell) {
  const control = html("input", { type: "number", step: node.whole ? 1 : "any" });
  return typed(control, "stNumberInput", node, tell, ({ whole, needed, least, most }) => {
    const value = control.valueAsNumber;
    if (control.validity.badInput || (needed && !control.value)) return "Type a number.";
    if (control.value && whole && !Number.isInteger(value)) return "Type a whole number.";
    const outside = value < (least ?? -Infinity) || value > (most ?? Infinity);
    return outside ? `Choose from ${least} to ${most}.` : "";
  });
}

/** @type {Maker} */
export function select({ id = "" }, tell) {
  const control = html("select");
  const { element, update } = labelled(control, "stSelectbox");
  control.addEventListener("change", () => tell({ [id]: control.value }));
  let listed = "";
  return {
    element,
    update(node) {
      if (listed !== (listed = String(node.choices))) {
        control.replaceChildren(
          ...node.choices.map((/** @type {string} */ it) => new Option(it, it)),
        );
      }
      control.value = node.value;
      update(node);
    },
  };
}

/** @type {Maker} */
export function radio({ id = "", choices, captions, horizontal }, tell) {
  const group = html("fieldset", { role: "radiogroup", class: horizontal && "site-row" });
  const { element, label, update } = labelled(group, "stRadio");
  label.removeAttribute("for");
  const controls = /** @type {string[]} */ (choices).map((value, n) => {
    const control = html("input", { type: "radio", name: group.id, value });
    const caption = html("small");
    setHtml(caption, captions[n] ?? "");
    group.append(html("label", {}, control, html("span", {}, value, caption)));
    control.addEventListener("change", () => tell({ [id]: value }));
    return control;
  });
  return {
    element,
    update(node) {
      update(node);
      group.setAttribute("aria-label", label.textContent ?? "");
      for (const control of controls) control.checked = control.value === node.value;
    },
  };
}

/** @type {Maker} */
export function toggle({ id = "" }, tell) {
  const control = html("input", { type: "checkbox" });
  const { element, update } = labelled(control, "site-toggle");
  control.addEventListener("change", () => tell({ [id]: control.checked }));
  return { element, update: (node) => (update(node), (control.checked = node.value)) };
}
