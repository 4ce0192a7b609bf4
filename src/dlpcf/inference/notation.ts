import type { BinaryOperator } from "../../core/term.js";

/** `-` stops at 0, and `−` does not. */
export type Sign = BinaryOperator | "−";

/** How the parts of indices, types and equations are spelt. The printer decides their order and their brackets. */
export interface Notation {
  name(text: string, role: "symbol" | "input" | "variable"): string;
  operator(operator: Sign): string;
  /** A symbol at one or more arguments. */
  apply(head: string, args: readonly string[]): string;
  group(text: string): string;
  ifz(test: string, zero: string, nonzero: string): string;
  sum(variable: string, bound: string, body: string): string;
  forest(variable: string, start: string, trees: string, body: string): string;
  /** `Nat[I]`, or another base type under its name. */
  base(name: string, index: string): string;
  arrow(from: string, to: string): string;
  modal(variable: string, potential: string, body: string): string;
  /** An equation that holds under conditions. */
  where(equation: string, conditions: string): string;
  /** `scope ⊨ index↓`. The scope may be empty. */
  defined(scope: string, index: string): string;
}

const SIGNS: Partial<Record<Sign, string>> = { "-": "∸", "*": "·", "<>": "≠", "<=": "≤", ">=": "≥" };

export const TEXT: Notation = {
  name: (text) => text,
  operator: (operator) => SIGNS[operator] ?? operator,
  apply: (head, args) => `${head}(${args.join(", ")})`,
  group: (text) => `(${text})`,
  ifz: (test, zero, nonzero) => `ifz(${test}, ${zero}, ${nonzero})`,
  sum: (variable, bound, body) => `Σ_{${variable} < ${bound}} ${body}`,
  forest: (variable, start, trees, body) => `△_${variable}^{${start}, ${trees}} ${body}`,
  base: (name, index) => `${name}[${index}]`,
  arrow: (from, to) => `${from} ⊸ ${to}`,
  modal: (variable, potential, body) => `[${variable} < ${potential}]·${body}`,
  where: (equation, conditions) => `${equation}  where ${conditions}`,
  defined: (scope, index) => `${scope} ⊨ ${index}↓`.trimStart(),
};
