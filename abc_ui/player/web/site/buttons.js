/** Buttons, and the ways in and out for files. */

import { download as save, html, setText } from "../dom.js";
import { setHtml } from "./tree.js";

/** @import {Maker, Node, View} from "./types.js" */

/** @param {(node: Node) => void} onPress @param {string} [type] @returns {View} */
function pressable(onPress, type = "button") {
  const control = html("button", { type });
  const element = html("div", { class: "site-button" }, control);
  return {
    element,
    update(node) {
      setHtml(control, `<p>${node.label}</p>`);
      control.className = `site-${node.type ?? "secondary"}`;
      control.disabled = Boolean(node.disabled);
      control.onclick = () => onPress(node);
      element.classList.toggle("site-stretched", node.width === "stretch");
    },
  };
}

/** @type {Maker} */
export const button = ({ id = "" }, tell) => pressable(() => tell({ [id]: true }));

/** @type {Maker} */
export const submit = () => pressable(() => {}, "submit");

/** @type {Maker} */
export function download() {
  const view = pressable(({ base64, name }) =>
    save(new Blob([Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0))]), name),
  );
  view.element.classList.add("stDownloadButton");
  return view;
}

/** @type {Maker} */
export function menu({ id = "", label, choices }, tell) {
  const control = html("select", { "aria-label": label }, html("option", { hidden: true }, label));
  control.append(...choices.map((/** @type {string} */ it) => html("option", {}, it)));
  control.addEventListener("change", () => {
    tell({ [id]: control.value });
    control.selectedIndex = 0;
  });
  return { element: html("div", { class: "site-menu" }, control), update() {} };
}

/** @type {Maker} */
export function upload({ id = "", label, label_visibility, endings, megabytes }, tell) {
  const accept = endings.map((/** @type {string} */ ending) => `.${ending}`).join(", ");
  const control = html("input", { type: "file", accept });
  const name = html("span", { class: label_visibility === "collapsed" && "site-unseen" });
  const refusal = html("p", { class: "site-refusal", role: "alert" });
  setHtml(name, label);
  control.addEventListener("change", () => {
    const [file] = control.files ?? [];
    if (!file) return;
    const reader = new FileReader();
    reader.onload = () => tell({ [id]: { name: file.name, base64: contentOf(reader) } });
    reader.onerror = () => setText(refusal, `${file.name} cannot be read. Save it, and try again.`);
    const fits = file.size <= megabytes * 2 ** 20;
    setText(refusal, fits ? "" : `${file.name} is over ${megabytes} MB. Choose a smaller file.`);
    if (fits) reader.readAsDataURL(file);
    control.value = "";
  });
  const zone = html("span", {}, control, html("small", {}, `${accept}, up to ${megabytes} MB`));
  const element = html("div", { class: "site-upload" }, html("label", {}, name, zone), refusal);
  return { element, update() {} };
}

/** An empty file's address may have no comma. @param {FileReader} reader */
function contentOf(reader) {
  return String(reader.result).split(",")[1] ?? "";
}
