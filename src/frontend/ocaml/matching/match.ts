/**
 * From nested patterns to tests of one constructor each. A decision tree tests nothing twice, which suits the analysis,
 * but may copy an arm or grow exponentially. So large arms are shared, and a large tree gives way to backtracking.
 */
import { present } from "../../../base/errors.js";
import type { Span } from "../../../base/span.js";
import { type Binder, define, newBinder, shared, sizeUpTo, type Typed, variable } from "../typing/typed.js";
import { type Arm, type Failure, joinPoint } from "./arms.js";
import { backtracking } from "./backtracking.js";
import { decisionTree } from "./decision-tree.js";

/** A term of so few nodes is no larger than the call that would share it. */
const SMALL_TERM = 12;
/** The nodes that the copies of one arm may add. Since nested matches count with their copies, growth stays linear. */
const COPIED_NODES = 150;

/** The components of a tuple written as the `scrutinee` are evaluated from left to right if `leftFirst`. */
export function compileMatch(
  scrutinee: Typed,
  arms: readonly Arm[],
  failure: Failure,
  span: Span,
  leftFirst = false,
): Typed {
  if (scrutinee.kind === "construct" && scrutinee.head.declaration.notation === "tuple") {
    // The tuple itself is built only where an arm names it.
    const { operands } = scrutinee;
    const parts = [...operands];
    const positions = leftFirst ? [...operands.keys()] : [...operands.keys()].reverse();
    const from = (done: number): Typed => {
      const position = positions[done];
      if (position === undefined) return matchOn({ ...scrutinee, operands: parts }, arms, failure, span).term;
      return shared(present(operands[position]), (part) => ((parts[position] = part), from(done + 1)), span);
    };
    return from(0);
  }
  const binder = newBinder(null, scrutinee.type);
  const subject = variable(binder, scrutinee.span);
  const { term, subjectUses } = matchOn(subject, arms, failure, span);
  if (subjectUses === 1 && term.kind === "match" && term.scrutinee === subject) return { ...term, scrutinee };
  if (subjectUses === 1 && term.kind === "define" && term.value === subject) return { ...term, value: scrutinee };
  return define(binder, scrutinee, term, span);
}

function matchOn(
  subject: Typed,
  arms: readonly Arm[],
  failure: Failure,
  span: Span,
): { term: Typed; subjectUses: number } {
  const tree = decisionTree(subject, arms, failure, span);
  if (tree === null) return { term: backtracking(subject, arms, failure, span), subjectUses: Infinity };
  const joins: [Binder, Typed][] = [];
  const lighter = arms.map((arm) => {
    const lighten = (term: Typed): Typed => {
      const further = (tree.copies.get(arm) ?? 0) - 1;
      const size = further > 0 ? sizeUpTo(COPIED_NODES + 1, term) : 0;
      if (size <= SMALL_TERM || size * further <= COPIED_NODES) return term;
      const { binder, value, call } = joinPoint(arm.binders, term);
      joins.push([binder, value]);
      return call;
    };
    return { ...arm, guard: arm.guard && lighten(arm.guard), body: lighten(arm.body) };
  });
  if (joins.length === 0) return tree;
  const { term } = present(decisionTree(subject, lighter, failure, span));
  return {
    term: joins.reduceRight((body, [binder, value]) => define(binder, value, body, span), term),
    subjectUses: Infinity,
  };
}
