/** Keeps the document like the latest screen. An element that stays keeps its focus and its text. */

/** @import {Maker, Node, Tell, View} from "./types.js" */

/** By kind of node. @type {Record<string, Maker>} */
export const makers = {};

export class Children {
  /** @type {Map<string, View>} */ views = new Map();

  /** @param {HTMLElement} parent @param {Tell} tell */
  constructor(parent, tell) {
    this.parent = parent;
    this.tell = tell;
  }

  /** @param {Node[]} nodes */
  update(nodes) {
    const wanted = named(nodes);
    for (const [name, view] of this.views) {
      if (wanted.has(name)) continue;
      view.element.remove();
      view.close?.();
      this.views.delete(name);
    }
    let next = this.parent.firstElementChild;
    for (const [name, node] of wanted) {
      const view = this.views.get(name) ?? this.make(node);
      this.views.set(name, view);
      if (view.element === next) next = next.nextElementSibling;
      else this.parent.insertBefore(view.element, next);
      view.update(node);
    }
  }

  /** The classes are Streamlit's, which the app's own styles and scripts look for. @param {Node} node */
  make(node) {
    const view = makers[node.kind](node, this.tell);
    if (!node.children) view.element.classList.add("stElementContainer");
    if (node.key) view.element.classList.add(`st-key-${node.key.replace(/[^\w-]/g, "-")}`);
    return view;
  }

  close() {
    this.update([]);
  }
}

/** One with no name of its own is known by its place among its like. @param {Node[]} nodes */
function named(nodes) {
  /** @type {Record<string, number>} */ const counts = {};
  return new Map(
    nodes.map((node) => {
      const like = `${node.kind} ${node.look ?? node.columns ?? ""} ${node.id ?? node.key ?? ""}`;
      return [`${like} ${(counts[like] = (counts[like] ?? 0) + 1)}`, node];
    }),
  );
}

/** @type {WeakMap<Element, string>} */ const written = new WeakMap();

/** The worker has escaped whatever the visitor typed. @param {Element} element @param {string} markup */
export function setHtml(element, markup) {
  if (written.get(element) !== markup) element.innerHTML = markup;
  written.set(element, markup);
}
