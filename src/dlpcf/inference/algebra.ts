/** Constructors of index terms that compute what can be computed. A result may be defined where its parts are not. */
import { present } from "../../base/errors.js";
import { operate } from "../../core/machine/numbers.js";
import type { BinaryOperator, SimpleType } from "../../core/term.js";
import type { Value } from "../../core/value.js";
import type { DataOperator } from "./data.js";
import { type IndexTerm, type Potential } from "./index-term.js";
import { sameTerm } from "./traverse.js";

/** Products are folded only below this, since forty squarings of a numeral would fill any memory. */
const MAX_FOLDED_FACTOR = 1n << 1024n;

export function numeral(value: bigint | number): IndexTerm {
  return { kind: "numeral", value: BigInt(value) };
}

export function operation(operator: BinaryOperator, left: IndexTerm, right: IndexTerm): IndexTerm {
  if (operator === "+") return plus(left, right);
  if (left.kind === "numeral" && right.kind === "numeral") {
    const isSafe = operator !== "*" || (left.value < MAX_FOLDED_FACTOR && right.value < MAX_FOLDED_FACTOR);
    if (isSafe) return numeral(operate(operator, left.value, right.value));
  } else if (operator === "*" && left.kind === "numeral") {
    return times(left.value, right);
  } else if (operator === "-" && right.kind === "numeral") {
    return minus(left, right.value);
  }
  return { kind: "operation", operator, left, right };
}

function minus(term: IndexTerm, amount: bigint): IndexTerm {
  if (amount === 0n) return term;
  if (term.kind === "operation" && term.right.kind === "numeral") {
    const { operator, left, right } = term;
    if (operator === "-") return minus(left, right.value + amount);
    if (operator === "+")
      return right.value >= amount ? plus(left, numeral(right.value - amount)) : minus(left, amount - right.value);
  }
  return { kind: "operation", operator: "-", left: term, right: numeral(amount) };
}

/** A sum with like terms gathered, in the order of their first occurrences, and its constant last. */
export function plus(...terms: readonly IndexTerm[]): IndexTerm {
  return linearCombination(1n, terms);
}

export function times(factor: bigint | number, term: IndexTerm): IndexTerm {
  return BigInt(factor) === 0n ? numeral(0) : linearCombination(BigInt(factor), [term]);
}

function linearCombination(factor: bigint, terms: readonly IndexTerm[]): IndexTerm {
  const summands: { coefficient: bigint; readonly term: IndexTerm }[] = [];
  let offset = 0n;
  const gather = (coefficient: bigint, term: IndexTerm): void => {
    if (term.kind === "numeral") {
      offset += coefficient * term.value;
    } else if (term.kind === "operation" && term.operator === "+") {
      gather(coefficient, term.left);
      gather(coefficient, term.right);
    } else if (
      term.kind === "operation" &&
      term.operator === "*" &&
      term.left.kind === "numeral" &&
      term.right.kind !== "numeral"
    ) {
      gather(coefficient * term.left.value, term.right);
    } else {
      const like = summands.find((summand) => sameTerm(summand.term, term));
      if (like === undefined) summands.push({ coefficient, term });
      else like.coefficient += coefficient;
    }
  };
  for (const term of terms) gather(factor, term);

  const parts = summands.map(({ coefficient, term }): IndexTerm =>
    coefficient === 1n ? term : { kind: "operation", operator: "*", left: numeral(coefficient), right: term },
  );
  if (offset !== 0n || parts.length === 0) parts.push(numeral(offset));
  return parts.reduce((left, right) => ({ kind: "operation", operator: "+", left, right }));
}

export function constant(value: Value, type: SimpleType): IndexTerm {
  if (typeof value !== "object")
    return type.kind === "nat" ? numeral(value as bigint) : onData({ kind: "literal", value, type }, []);
  const { head, fields } = value;
  return onData(
    { kind: "construct", head },
    fields.map((field, position) => constant(field, present(head.fields[position]))),
  );
}

/** A test or a field of a constructor is computed. */
export function onData(operator: DataOperator, args: readonly IndexTerm[]): IndexTerm {
  const [first] = args;
  if (first?.kind === "data" && first.operator.kind === "construct") {
    const { head } = first.operator;
    if (operator.kind === "is") return numeral(operator.head === head ? 1 : 0);
    if (operator.kind === "field" && operator.head === head) return present(first.args[operator.position]);
  }
  return { kind: "data", operator, args };
}

export function choice(test: IndexTerm, zero: IndexTerm, nonzero: IndexTerm): IndexTerm {
  if (test.kind === "numeral") return test.value === 0n ? zero : nonzero;
  const [first, second] = [branchOf(zero, test, "zero"), branchOf(nonzero, test, "nonzero")];
  return sameTerm(first, second) ? first : { kind: "ifz", test, zero: first, nonzero: second };
}

function branchOf(term: IndexTerm, test: IndexTerm, branch: "zero" | "nonzero"): IndexTerm {
  return term.kind === "ifz" && sameTerm(term.test, test) ? term[branch] : term;
}

export function count(of: Potential): IndexTerm {
  switch (of.kind) {
    case "none":
      return numeral(0);
    case "single":
      return numeral(1);
    case "union":
      return plus(count(of.left), count(of.right));
    case "ifz":
      return choice(of.test, count(of.zero), count(of.nonzero));
    default:
      return { kind: "count", of };
  }
}
