/** Indices, types, equations and obligations in the paper's notation: copies are numbers, and inputs are implicit. */
import { present } from "../../base/errors.js";
import type { PrimitiveName } from "../../core/primitives.js";
import { printType as printSimpleType } from "../../core/print.js";
import { nameOfOperator } from "./data.js";
import type { Inference, LinearType, Obligation } from "./derivation.js";
import {
  callOf,
  type Constraint,
  constraintsOf,
  type Equation,
  type IndexSymbol,
  type IndexTerm,
  memberOf,
  type Path,
  type Potential,
  type Scope,
  type Sort,
  sortOf,
  sortOfType,
} from "./index-term.js";
import { type Notation, type Sign, TEXT } from "./notation.js";
import { numbered, type NumberedIndex, numberOfPath } from "./numbered.js";
import { partsOfPath, variablesIn } from "./traverse.js";

const [COMPARISON, SUM, BINDER, PRODUCT, ATOM] = [0, 1, 2, 3, 4];
const MAX_TYPE_LENGTH = 60;
const SHOWN_AT_EACH_END = 8;

const INFIX: Partial<Record<PrimitiveName, Sign>> = {
  "+": "+",
  "-": "−",
  "*": "*",
  "=": "=",
  "<>": "<>",
  "<": "<",
  "<=": "<=",
  ">": ">",
  ">=": ">=",
};

function levelOf(operator: Sign): number {
  if (operator === "+" || operator === "-" || operator === "−") return SUM;
  return operator === "*" || operator === "/" || operator === "%" ? PRODUCT : COMPARISON;
}

export function printIndex(term: IndexTerm, notation: Notation = TEXT): string {
  return printNumbered(numbered(term), notation);
}

function printNumbered(index: NumberedIndex, notation: Notation = TEXT): string {
  return printAt(COMPARISON, index, notation);
}

/** Brackets the index if it binds less tightly than `level`. */
function printAt(level: number, index: NumberedIndex, notation: Notation): string {
  const print = (part: NumberedIndex): string => printNumbered(part, notation);
  const bracketed = (own: number, text: string): string => (own < level ? notation.group(text) : text);
  const infix = (left: NumberedIndex, sign: Sign, right: NumberedIndex, isAssociative: boolean): string => {
    const own = levelOf(sign);
    const operands = [
      printAt(Math.max(own, SUM), left, notation),
      printAt(isAssociative ? own : own + 1, right, notation),
    ];
    return bracketed(own, operands.join(` ${notation.operator(sign)} `));
  };
  switch (index.kind) {
    case "numeral":
      return `${index.value}`;
    case "input":
    case "variable":
      return notation.name(index.name, index.kind);
    case "symbol": {
      const head = notation.name(index.symbol.name, "symbol");
      return index.args.length === 0 ? head : notation.apply(head, index.args.map(print));
    }
    case "operation": {
      const { operator, left, right } = index;
      return infix(left, operator, right, operator === "+" && right.kind === "operation" && onlyAdds(right));
    }
    case "data": {
      const { operator, args } = index;
      const [left, right] = args;
      const sign = operator.kind === "primitive" ? INFIX[operator.name] : undefined;
      if (sign !== undefined && left !== undefined && right !== undefined) return infix(left, sign, right, false);
      const head = notation.name(nameOfOperator(operator), "symbol");
      return args.length === 0 ? head : notation.apply(head, args.map(print));
    }
    case "ifz":
      return notation.ifz(print(index.test), print(index.zero), print(index.nonzero));
    case "sum":
      return bracketed(
        BINDER,
        notation.sum(
          notation.name(index.variable, "variable"),
          print(index.bound),
          printAt(ATOM, index.body, notation),
        ),
      );
    case "forest":
      return bracketed(
        BINDER,
        notation.forest(
          notation.name(index.variable, "variable"),
          print(index.start),
          print(index.trees),
          printAt(ATOM, index.body, notation),
        ),
      );
  }
}

function onlyAdds(index: NumberedIndex): boolean {
  return (
    index.kind !== "operation" || levelOf(index.operator) > SUM || (index.operator === "+" && onlyAdds(index.left))
  );
}

export function printType(type: LinearType, notation: Notation = TEXT): string {
  const tight = (part: LinearType): string =>
    part.kind === "arrow" ? notation.group(printType(part, notation)) : printType(part, notation);
  switch (type.kind) {
    case "base":
      return printBase(sortOf(type.index), printIndex(type.index, notation), notation);
    case "arrow":
      return notation.arrow(tight(type.from), printType(type.to, notation));
    case "modal":
      return notation.modal(
        notation.name(type.variable.name, "variable"),
        printIndex(type.potential, notation),
        tight(type.body),
      );
  }
}

function printBase(sort: Sort, index: string, notation: Notation): string {
  if (typeof sort === "string") return notation.base("Nat", index);
  const name = printSimpleType(sort, MAX_TYPE_LENGTH);
  return notation.base(name.includes(" ") ? `(${name})` : name, index);
}

/**
 * The type of the entry as a report shows it: `Nat[x] ⊸ Nat[y] ⊸ Nat[result]` for a first-order one, with `result`
 * spelt as given, and the whole partly specified type otherwise.
 */
export function printEntryType({ program, type }: Inference, result: string | null, notation: Notation = TEXT): string {
  if (program.result === null) return printType(type, notation);
  const inputs = program.inputs.map((name) => notation.name(name, "input"));
  const head = notation.name(program.result.name, "symbol");
  const index = result ?? (inputs.length === 0 ? head : notation.apply(head, inputs));
  return program.inputTypes.reduceRight(
    (rest, input, position) => notation.arrow(printBase(sortOfType(input), present(inputs[position]), notation), rest),
    printBase(program.result.sort, index, notation),
  );
}

export function printConstraint(constraint: Constraint, notation: Notation = TEXT): string {
  if (constraint.kind === "copy") return printBelow(constraint.variable, constraint.range, notation);
  const test = printAt(SUM, numbered(constraint.test), notation);
  return constraint.kind === "zero" ? `${test} ${notation.operator("=")} 0` : `${test} ${notation.operator(">=")} 1`;
}

function printBelow(copy: Path, range: Potential, notation: Notation): string {
  return `${printNumbered(numberOfPath(copy), notation)} ${notation.operator("<")} ${printAt(SUM, numbered(range), notation)}`;
}

export function printScope(scope: Scope, notation: Notation = TEXT): string {
  return constraintsOf(scope)
    .map((constraint) => printConstraint(constraint, notation))
    .join(", ");
}

/** As numbers, patterns overlap unless their variables are in range, so the equation says where they are. */
export function printEquation(symbol: IndexSymbol, { patterns, body }: Equation, notation: Notation = TEXT): string {
  const equation = `${printIndex(callOf(symbol, patterns), notation)} ${notation.operator("=")} ${printAt(SUM, numbered(body), notation)}`;
  const conditions = patterns.flatMap((pattern) => rangesIn(pattern, notation));
  return conditions.length === 0 ? equation : notation.where(equation, conditions.join(", "));
}

function rangesIn(pattern: Path, notation: Notation): string[] {
  const inner = partsOfPath(pattern).flatMap((part) => rangesIn(part, notation));
  if (pattern.kind !== "left" && pattern.kind !== "in" && pattern.kind !== "call") return inner;
  const range =
    pattern.kind === "left"
      ? pattern.before
      : memberOf(pattern.kind === "in" ? pattern.each : pattern.calls, pattern.outer);
  const size = numbered(range);
  const isEvident = variablesIn([pattern.copy]).length === 0 && size.kind === "numeral" && size.value > 0n;
  return isEvident ? inner : [...inner, printBelow(pattern.copy, range, notation)];
}

/** Of a very long domain only the ends are shown, or the obligations of a long chain of tests would be quadratic. */
export function printObligation({ symbol }: Obligation, notation: Notation = TEXT): string {
  const constraints = constraintsOf(symbol.domain);
  const print = (part: readonly Constraint[]): string[] => part.map((each) => printConstraint(each, notation));
  const shown =
    constraints.length <= 3 * SHOWN_AT_EACH_END
      ? print(constraints)
      : [...print(constraints.slice(0, SHOWN_AT_EACH_END)), "...", ...print(constraints.slice(-SHOWN_AT_EACH_END))];
  return notation.defined(shown.join(", "), printIndex(callOf(symbol), notation));
}
