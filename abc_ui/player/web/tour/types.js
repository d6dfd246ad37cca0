/**
 * The shapes that Python sends: see abc_ui/tour/scene.py, figures.py and syllabus.py.
 *
 * @typedef {Record<string, string>} Values  of a scene's controls, by name
 * @typedef {{scene: string} & Values} Place  a scene's name, and those values
 *
 * @typedef {object} Control
 * @property {string} name
 * @property {string} label
 * @property {string[]} values
 * @property {string[]} faces
 * @property {string} start
 * @property {boolean} slides
 * @property {number[][]} places  each value's point, if it can be dragged on the meadow
 *
 * @typedef {object} Entry  a scene, in the outline
 * @property {string} name
 * @property {string} title
 * @property {string} chapter
 * @property {Control[]} controls
 * @property {Values[]} cues
 * @property {boolean} byHand
 * @property {boolean} personal
 *
 * @typedef {{step: number, line: number | null, says: string[], at_dawn: boolean, evaluations: number}} Stop
 *
 * @typedef {object} Clip
 * @property {string} setup  as JSON
 * @property {Stop[]} stops
 * @property {import("../types.js").Span | null} span
 * @property {boolean} hive
 * @property {boolean} key
 * @property {number} seconds
 * @property {[point: number[], text: string][]} notes
 * @property {[label: string, setup: string][]} sides
 * @property {string[]} choice
 * @property {{heading: import("../types.js").Heading, window: import("../types.js").Window} | null} frames
 *
 * @typedef {{title: string, ticks: [place: number, text: string][]}} Axis
 * @typedef {object} Chart
 * @property {"chart"} kind
 * @property {[name: string, places: number[][]][]} curves
 * @property {Axis} across
 * @property {Axis} up
 * @property {number[] | null} dot
 * @property {boolean} grows
 *
 * @typedef {{kind: "bars", header: string[], rows: [text: string, value: number][][]}} Bars
 * @typedef {{kind: "wheel", edges: number[], r: number, chosen: number}} Wheel
 * @typedef {{kind: "table", header: string[], rows: string[][]}} Table
 * @typedef {{kind: "code", rules: string, blocks: [words: string, about: string, source: string][]}} Code
 * @typedef {Chart | Bars | Wheel | Table | Code} Figure
 *
 * @typedef {object} View  a scene, at one value of each control
 * @property {string[]} lines
 * @property {Clip} clip
 * @property {string[]} says
 * @property {Figure | null} figure
 * @property {boolean} pictured
 *
 * @typedef {object} Guide  the tour's supplier: the server, or a Python in the browser
 * @property {Entry[]} outline
 * @property {(place: Place, personal: boolean) => Promise<View>} view
 * @property {(setup: string) => import("../types.js").Supplier} run
 * @property {(setups: string[]) => import("../pair/types.js").PairSupplier} runs
 * @property {(setup: string, choice: string[], evaluations: number) => void} sideBySide
 * @property {(setup: string, step: number) => void} stepThrough
 */

export {};
