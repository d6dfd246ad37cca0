/**
 * The shapes that Python sends: see curves.py, swarm.py and form.py in abc_ui/pair.
 *
 * @typedef {object} Course  one run, at a glance
 * @property {"bees" | "pso" | "aco"} kind
 * @property {import("../types.js").Heading} heading
 * @property {number[]} cycles  the evaluations by the end of each; the start is cycle 0
 * @property {number[]} scouts  the evaluations that they made
 * @property {[evaluation: number, height: number, f: string][]} gains
 * @property {string} key  what its marks mean
 * @property {string} without  stands for the best f until there is one
 *
 * @typedef {object} Courses
 * @property {number} first  where the clock starts: the smallest colony is placed
 * @property {number} placed  the largest is
 * @property {number} budget
 * @property {number} stride  the evaluations that suit a step
 * @property {string} title
 * @property {[height: number, text: string][]} ticks
 * @property {[evaluations: number, text: string][]} times
 * @property {number | null} parting  the first evaluation at which the runs differ
 * @property {string} remark
 * @property {Course[]} sides
 *
 * @typedef {{x: number[], f: number | null}} Spot
 * @typedef {{searcher: number, from: number[], to: number, velocity: number[], sigma: number[]}} Move
 * @typedef {{evaluations: number, kept: number[], best: number, say: string, move?: Move}} SwarmFrame
 * @typedef {{points: Spot[], frames: SwarmFrame[]}} SwarmWindow  a frame's numbers index `points`
 *
 * @typedef {object} PairSupplier
 * @property {(tell?: (headway: import("../types.js").Headway) => void) => Promise<Courses>} courses
 * @property {(side: number) => import("../types.js").Supplier} bees
 * @property {(side: number, number: number) => Promise<SwarmWindow>} swarm
 * @property {import("../types.js").Supplier["share"]} [share]
 * @property {() => void} close
 *
 * @typedef {object} Form
 * @property {string} goal
 * @property {import("../types.js").Formula} formula
 * @property {string} subject
 * @property {string} about
 * @property {string[]} choice  the setting, its two values, and the budget
 * @property {[key: string, title: string, isRule: boolean][]} settings
 * @property {string[]} fields  the names of the two values' fields
 * @property {string} budget  as it comes out
 * @property {[value: string, title: string][]} options  or none, if a value is typed
 * @property {boolean} counted
 * @property {string[]} ready
 * @property {string} chosen  the ready pair that this is, if any
 * @property {{setup: string, label: string}[]} sides
 * @property {string} trouble
 * @property {string} summary
 * @property {string} point
 * @property {string[]} notes
 */

export {};
