import fc from "fast-check";
import { apply, ARITY, condition, number, variable } from "../../src/logic/formula.js";

export const NAMES = ["x", "y", "z"];

const leaf = fc.oneof(fc.constantFrom(...NAMES).map(variable), fc.nat(4).map(number));

/** Random formulas over x, y and z. Exponents and the arguments of `fact` and `fib` stay small enough to evaluate. */
export function formulas(depth, operators = Object.keys(ARITY)) {
  if (depth === 0) return leaf;
  const inner = formulas(depth - 1, operators);
  const small = formulas(Math.min(depth - 1, 1), ["+", "-", "monus", "div", "log2"]);
  const applied = operators.map((operator) => {
    const args = Array.from({ length: ARITY[operator] }, () =>
      ["^", "fact", "fib"].includes(operator) ? small : inner,
    );
    return fc.tuple(...args).map((parts) => apply(operator, ...parts));
  });
  return fc.oneof({ arbitrary: leaf, weight: 1 }, { arbitrary: fc.oneof(...applied), weight: 3 });
}

export function conditions(depth) {
  return fc
    .tuple(formulas(depth), fc.constantFrom("=", "<>", "<", "<=", "<="), formulas(depth))
    .map(([left, relation, right]) => condition(left, relation, right));
}

const VALUES = [0n, 1n, 2n, 3n, 5n, 8n];

export const GRID = VALUES.flatMap((x) =>
  VALUES.flatMap((y) => VALUES.map((z) => new Map(Object.entries({ x, y, z })))),
);
