/** Runs a formula's tape, for the backdrop only. The order is that of operations.py. */

/** @import {Tape} from "./types.js" */

/** @type {((a: number, b: number) => number)[]} */
const OPERATIONS = [
  (a, b) => a + b,
  (a, b) => a - b,
  (a, b) => a * b,
  (a, b) => a / b,
  Math.pow,
  (a) => -a,
  (a) => a,
  Math.abs,
  Math.sqrt,
  Math.exp,
  Math.log,
  Math.log10,
  Math.log2,
  Math.sin,
  Math.cos,
  Math.tan,
  Math.asin,
  Math.acos,
  Math.atan,
  Math.atan2,
  Math.sinh,
  Math.cosh,
  Math.tanh,
  Math.floor,
  Math.min,
  Math.max,
  (a, b) => (Number.isNaN(a) || Number.isNaN(b) ? NaN : Number(a < b)),
  (a, b) => (Number.isNaN(a) || Number.isNaN(b) ? NaN : Number(a === b)),
  (a, b) => (a === 0 ? 0 : a * b),
];
const SUM = OPERATIONS.length;

/** @param {Tape} tape @param {number[][]} code @param {Float64Array} registers */
function run({ operands }, code, registers) {
  for (const [op, result, a, b] of code) {
    let value = op < SUM ? OPERATIONS[op](registers[a], registers[b]) : op - SUM;
    for (let n = a; op >= SUM && n < b; n++) {
      value = op === SUM ? value + registers[operands[n]] : value * registers[operands[n]];
    }
    registers[result] = value;
  }
}

/**
 * The problem on a slice through a point.
 * @param {Tape} tape
 * @param {number[]} through
 * @param {number[]} axes
 * @returns {{cost: number, at: (values: number[]) => Float64Array}} `at` gives f, each g, each h
 */
export function slice(tape, through, axes) {
  const registers = Float64Array.from(tape.registers, (value) => value ?? NaN);
  registers.set(through);
  run(tape, tape.code, registers);
  const moving = new Set(axes);
  let cost = 0;
  const code = tape.code.filter(([op, result, a, b]) => {
    const reads = op < SUM ? [a, b] : tape.operands.slice(a, b);
    if (!reads.some((n) => moving.has(n))) return false;
    cost += reads.length;
    return moving.add(result);
  });
  const outputs = registers.subarray(
    through.length,
    through.length + 1 + tape.inequalities + tape.equalities,
  );
  const at = (/** @type {number[]} */ values) => {
    axes.forEach((j, n) => (registers[j] = values[n]));
    run(tape, code, registers);
    return outputs;
  };
  return { cost, at };
}
