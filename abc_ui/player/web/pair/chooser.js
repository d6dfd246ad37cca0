/** The row that chooses the setting, its two values and the budget. Python judges them. */

import { html } from "../dom.js";

/** @import {Form} from "./types.js" */

/** @param {[value: string, title: string, ...unknown[]][]} pairs */
const options = (pairs) => pairs.map(([value, title]) => html("option", { value }, title));

/** Give the keys back to the clock after a choice, unless the keyboard is working a list. @param {HTMLElement} element */
export function releaseKeys(element) {
  let pointed = false;
  element.addEventListener("pointerdown", () => (pointed = true));
  element.addEventListener("keydown", ({ key, target }) => {
    pointed = false;
    if (key === "Enter" && target instanceof HTMLInputElement) target.blur();
  });
  element.addEventListener("change", ({ target }) => {
    if (pointed && target instanceof HTMLSelectElement) target.blur();
  });
}

export class Chooser {
  setting = html("select", { "aria-label": "The setting that differs" });
  /** @type {(HTMLInputElement | HTMLSelectElement)[]} */ values = [];
  places = html("span", { class: "pair-values" });
  budget = html("input", {
    class: "pair-count",
    inputmode: "numeric",
    "aria-label": "Evaluations",
  });
  ready = html("select", { class: "pair-ready", "aria-label": "Ready pairs" });
  element = html(
    "div",
    { class: "pair-chooser" },
    html("label", {}, "Change", this.setting),
    this.places,
    html("label", {}, "for", this.budget, "evaluations"),
    this.ready,
  );
  /** @type {Form | undefined} */ form;

  /** @param {(message: object) => void} send */
  constructor(send) {
    releaseKeys(this.element);
    this.element.addEventListener("change", ({ target }) => {
      if (target === this.ready) return send({ ready: this.ready.value });
      if (target === this.setting) return send({ setting: this.setting.value });
      // A field that is being replaced also reports a change.
      if ([...this.values, this.budget].some((field) => field === target)) send({});
    });
  }

  get typed() {
    return [this.form?.choice[0], ...[...this.values, this.budget].map(({ value }) => value)];
  }

  /** @param {Form} form */
  show(form) {
    const before = this.form;
    this.form = form;
    if (!before) this.fillLists(form);
    const fresh = form.choice[0] !== before?.choice[0];
    if (fresh) this.makeFields(form);
    [this.setting, ...this.values, this.budget].forEach((field, n) => {
      const beingTyped = field === document.activeElement && field instanceof HTMLInputElement;
      if (!beingTyped || (fresh && field !== this.budget)) field.value = form.choice[n];
    });
    this.budget.placeholder = form.budget;
    this.ready.value = form.chosen;
  }

  /** @param {Form} form */
  fillLists({ settings, ready }) {
    const rules = options(settings.filter(([, , isRule]) => isRule));
    this.setting.append(
      ...options(settings.filter(([, , isRule]) => !isRule)),
      html("optgroup", { label: "A single rule" }, ...rules),
    );
    this.ready.append(
      html("option", { value: "", disabled: true }, "Ready pairs"),
      ...options(ready.map((name) => [name, name])),
    );
  }

  /** @param {Form} form */
  makeFields(form) {
    const typed = form.counted
      ? { class: "pair-count", inputmode: "numeric" }
      : { class: "pair-equation", spellcheck: "false", autocapitalize: "off" };
    this.values = form.fields.map((name) =>
      form.options.length
        ? html("select", { "aria-label": name }, ...options(form.options))
        : html("input", { "aria-label": name, autocomplete: "off", ...typed }),
    );
    this.places.replaceChildren(this.values[0], "against", this.values[1]);
  }
}
