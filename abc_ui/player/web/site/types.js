/**
 * @typedef {{kind: string, id?: string, key?: string | null} & Record<string, any>} Node
 * An element of a page, from static_site/worker.
 *
 * @typedef {{page?: string, query?: string, values?: Record<string, any>}} Request  for one run
 *
 * @typedef {object} Screen  all that one run of a page drew
 * @property {string} page
 * @property {Node} main
 * @property {Node} sidebar
 * @property {string[]} styles
 * @property {{html: string, stays: boolean}[]} toasts
 *
 * @typedef {object} Rehearsed  what a first visit to a page needs, worked out by the build
 * @property {Screen} screen
 * @property {Record<string, string>} answers
 *
 * @typedef {{path: string, title: string, here: boolean}} Page  `here`: it works on the site
 *
 * @typedef {(values: Record<string, unknown>) => void} Tell  sends edits, by widget
 *
 * @typedef {object} View  a node in the document
 * @property {HTMLElement} element
 * @property {(node: Node) => void} update
 * @property {() => void} [close]
 *
 * @typedef {(node: Node, tell: Tell) => View} Maker
 */

export {};
