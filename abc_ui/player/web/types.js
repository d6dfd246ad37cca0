/**
 * The shapes that Python sends: see heading.py, frames.py, what_if.py and overview.py.
 *
 * @typedef {[text: string, value: number | null]} Cell
 * @typedef {Record<string, Cell | null>} Row  by column; a variable's column is its number
 * @typedef {Record<string, number>} Patch  some variables of a point
 *
 * @typedef {object} Line
 * @property {string} name
 * @property {string} ask
 * @property {[given: string, result: string][]} pieces
 * @property {boolean} joins
 * @property {string} code
 *
 * @typedef {object} Marks
 * @property {number} [bee]  the source that is flown from
 * @property {number} [onlooker]
 * @property {number} [needle]  the r at which the wheel stops
 * @property {Record<number, string>} [partners]  by source, its symbol
 * @property {number[]} [contestants]
 * @property {[source: number, r: number][]} [looks]
 * @property {Patch} [from]
 * @property {number | null} [fromF]
 * @property {Record<string, number[]>} [reach]  for each variable, its two ends
 * @property {boolean} [box]  the ends are the corners of a box, and not of a line
 * @property {Patch} [unrepaired]
 * @property {Patch} [candidate]
 * @property {number | null} [f]
 * @property {number[]} [guide]
 * @property {string} [repair]
 * @property {string} [verdict]
 *
 * @typedef {object} Frame
 * @property {number} step
 * @property {number} cycle
 * @property {string} phase
 * @property {number} evaluations
 * @property {string} say
 * @property {string} story  the meadow's sentence
 * @property {{[span in Span]?: {since: number, say: string, story: string}}} [sums]  of what it ends
 * @property {Line[]} lines
 * @property {Marks} marks
 * @property {Record<string, Row>} changes
 * @property {Row} [best]
 * @property {string} [epsilon]
 * @property {{shown: string[], toCopy: string}} [result]  the best point, at the end of the run
 * @property {{row: number, draws: Record<string, number>}} [whatIf]
 *
 * @typedef {{rows: Row[], best: Row}} Colony
 * @typedef {Colony & {frames: Frame[]}} Window
 * @typedef {{frame: Frame, before: Colony, after: Colony, cycleStart: Colony, cycle: Moment[]}} Moment
 * @typedef {"phase" | "cycle"} Span
 * @typedef {"meadow" | "working"} ViewName
 * @typedef {{name: string, group: string, title: string, about: string}} Example
 *
 * @typedef {object} Tape
 * @property {number[][]} code
 * @property {number[]} operands
 * @property {(number | null)[]} registers
 * @property {number} inequalities
 * @property {number} equalities
 *
 * @typedef {{text: string, mathml: string | null}} Formula
 *
 * @typedef {object} Heading
 * @property {string} title
 * @property {string} about
 * @property {string} algorithm
 * @property {number | null} seed  if it gives the start
 * @property {string} goal
 * @property {Formula[]} formulas
 * @property {(Formula & {label: string, serves: string[]})[]} equations  if any is typed
 * @property {string[]} names
 * @property {string[]} headings  of the variables' columns
 * @property {number[][]} bounds
 * @property {number[][]} spans  the bounds, with room around a fixed value
 * @property {number[]} free  the variables that are worth an axis
 * @property {number[][]} optima
 * @property {Tape | null} tape
 * @property {string[]} colours
 * @property {number} bands
 * @property {number} sources
 * @property {number} onlookers
 * @property {number} exhausted
 * @property {number} cycles
 * @property {string[]} columns
 * @property {Record<string, {title: string, hint: string, meaning: string}>} explained
 * @property {string[]} ofTheDance  the columns that it fills, and that a new cycle empties
 * @property {[name: string, title: string][]} phases
 * @property {Record<string, {label: string, group: string}>} draws  the fields of What if
 * @property {string[]} partners  the symbols of all that a move may have
 * @property {boolean} reach  some move draws a φ
 * @property {boolean} wheel
 * @property {boolean} heat
 * @property {[name: string, text: string][]} pseudocode
 * @property {string[]} rules
 * @property {string[]} notes
 * @property {{short: string, long: string} | null} trap
 * @property {number} cyclesPerWindow
 * @property {string} token
 * @property {string} [cut]  where an exported page stops, if the run goes on
 *
 * @typedef {object} Overview
 * @property {boolean} finished
 * @property {number[]} steps  the last of each cycle
 * @property {number[]} evaluations
 * @property {number[]} scouts
 * @property {number[]} bests
 * @property {(number | null)[][]} curves  the best so far, the colony's best, its worst
 * @property {{low: string, high: string, log: boolean}} axis
 *
 * @typedef {object} Supplier  the server, or the data inside an exported page
 * @property {(step: number) => Promise<{heading: Heading, number: number, window: Window}>} open
 * @property {(number: number) => Promise<Window>} window
 * @property {() => Promise<Overview>} overview
 * @property {(query: string, tell: (headway: Headway) => void) => Promise<Blob>} [picture]
 * @property {(url: string) => Promise<{url: string, qr: string, note: string}>} [share]
 * @property {() => void} close
 *
 * @typedef {object} Position
 * @property {number} step
 * @property {number} [line]  absent when the whole step shows
 * @property {boolean} [asking]  that line's result is still hidden
 * @property {string} [span]  the unit by which it was reached
 *
 * @typedef {object} Scene  all that may be on the screen at one position
 * @property {Frame} frame
 * @property {Colony} colony
 * @property {Colony} cycleStart
 * @property {Record<string, Row>} changes
 * @property {Marks} marks
 * @property {Line[]} lines
 * @property {boolean} asking
 * @property {boolean} complete
 * @property {Moment[]} past  those of its cycle that are wholly known
 * @property {number} since  the first step of the stretch that it shows
 * @property {string} say
 * @property {string} story
 * @property {boolean} tellsSpent  an exhausted source may be marked as such
 *
 * @typedef {{axes: number[], ranges: number[][]}} View
 * @typedef {{left: number, top: number, width: number, height: number}} Box
 */

/** @typedef {{doing: string, share: number}} Headway  of work in the server's queue */

export {};
