/** Containers, texts, and the app's own components. */

import { button, copy, html, setText } from "../dom.js";
import { Children, setHtml } from "./tree.js";

/** @import {Maker, Node} from "./types.js" */

const ALERTS = ["error", "warning", "info", "success"];
/** By their source. @type {Map<string, Promise<any>>} */ const modules = new Map();

/** @type {Maker} */
export function block(_, tell) {
  const element = html("div", { class: "site-block" });
  const children = new Children(element, tell);
  return {
    element,
    close: () => children.close(),
    update(node) {
      const looks = {
        "site-row": node.horizontal,
        "site-columns": node.columns,
        "site-centred": node.vertical_alignment === "center",
        "site-unwrapped": node.wrap === false,
        "site-bordered": node.border,
      };
      for (const [name, on] of Object.entries(looks)) element.classList.toggle(name, Boolean(on));
      element.dataset.gap = node.gap === null ? "none" : (node.gap ?? "");
      element.style.flexGrow = node.share ?? "";
      children.update(node.children);
    },
  };
}

/** Its fields are sent together, with the button. @type {Maker} */
export function form(_, tell) {
  /** @type {Record<string, unknown>} */ const held = {};
  const element = html("form", { class: "site-block" });
  const children = new Children(element, (values) => Object.assign(held, values));
  let submit = "";
  element.addEventListener("submit", (event) => {
    event.preventDefault();
    tell({ ...held, [submit]: true });
  });
  return {
    element,
    update(node) {
      submit = node.children.find((/** @type {Node} */ it) => it.kind === "submit").id;
      children.update(node.children);
    },
  };
}

/** @type {Maker} */
export function expander({ id = "", key }, tell) {
  const [summary, inside] = [html("summary"), html("div", { class: "site-block" })];
  const element = html("details", { class: "site-expander" }, summary, inside);
  const children = new Children(inside, tell);
  // Not on "toggle", which also follows our own changes, and comes too late.
  summary.addEventListener("click", () => key && tell({ [id]: !element.open }));
  return {
    element,
    close: () => children.close(),
    update(node) {
      setHtml(summary, node.label);
      if (key) element.open = node.value;
      children.update(node.children);
    },
  };
}

/** @type {Maker} */
export function tabs({ id = "", key, choices, value }, tell) {
  const panels = html("div", { role: "tabpanel" });
  const children = new Children(panels, tell);
  const show = () =>
    buttons.forEach((tab, n) => {
      tab.setAttribute("aria-selected", String(choices[n] === value));
      panels.children[n]?.toggleAttribute("hidden", choices[n] !== value);
    });
  const choose = (/** @type {string} */ name) => {
    value = name;
    show();
    if (key) tell({ [id]: name });
  };
  const buttons = /** @type {string[]} */ (choices).map((name) =>
    button(name, "", () => choose(name), { role: "tab" }),
  );
  return {
    element: html(
      "div",
      { class: "site-tabs" },
      html("div", { role: "tablist" }, ...buttons),
      panels,
    ),
    update(node) {
      if (key) value = node.value;
      children.update(node.children);
      show();
    },
  };
}

/** @type {Maker} */
export function text({ look }) {
  const alert = ALERTS.includes(look);
  const inside = html("div", {
    class: `site-${look}${alert ? " stAlert" : ""}`,
    role: alert && "alert",
    "data-testid": look === "caption" && "stCaptionContainer",
  });
  const element = html("div", {}, inside);
  return {
    element,
    update(node) {
      element.classList.toggle("site-fitted", node.width === "content");
      element.hidden = !node.html;
      setHtml(inside, node.html);
    },
  };
}

/** @type {Maker} */
export function code({ copyable }) {
  const lines = html("pre", { tabindex: 0 });
  const copier = button("Copy", "Copy the code", async () =>
    setText(copier, (await copy(lines.textContent ?? "", lines)) ? "Copied" : "Select it to copy"),
  );
  return {
    element: html("div", { class: "site-code" }, lines, copyable ? copier : ""),
    update(node) {
      lines.style.whiteSpace = node.wrap ? "pre-wrap" : "";
      setText(lines, node.text);
    },
  };
}

/** The script is the one that the app gives Streamlit. @type {Maker} */
export function component({ id = "", js }, tell) {
  const element = html("div", { class: "site-component" });
  if (!modules.has(js)) {
    modules.set(js, import(URL.createObjectURL(new Blob([js], { type: "text/javascript" }))));
  }
  const setTriggerValue = (/** @type {string} */ name, /** @type {unknown} */ value) =>
    tell({ [id]: { [name]: value } });
  /** @type {(() => void) | undefined} */ let cleanUp;
  let shown = "";
  return {
    element,
    close: () => cleanUp?.(),
    async update({ data }) {
      if (shown === (shown = JSON.stringify(data))) return;
      const { default: run } = await modules.get(js);
      if (data.module)
        data = { ...data, module: new URL(`../${data.module}`, import.meta.url).href };
      if (element.isConnected) cleanUp = run({ data, parentElement: element, setTriggerValue });
    },
  };
}
