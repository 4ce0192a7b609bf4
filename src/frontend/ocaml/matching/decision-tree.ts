/** Decision trees, after Maranget, "Compiling Pattern Matching to Good Decision Trees": the first row picks the test. */
import { present } from "../../../base/errors.js";
import type { Span } from "../../../base/span.js";
import type { TypedPattern } from "../typing/patterns.js";
import { type Binder, conditional, define, type Typed, variable } from "../typing/typed.js";
import type { ConstructorDeclaration } from "../typing/types.js";
import { type Arm, type Failure, fieldBinder, inRange, type PatternOf, switchOn } from "./arms.js";

/** A tree may have this many nodes for each node of the patterns. */
const GROWTH = 16;

/** A subject is a variable, a literal, or a tuple of these. */
type Test = readonly [subject: Typed, pattern: TypedPattern];

/** What is still to be tested before an arm is taken. No test is of `_` or a name. */
interface Row {
  readonly tests: readonly Test[];
  readonly bound: readonly (readonly [Binder, Typed])[];
  readonly arm: Arm;
}

export interface DecisionTree {
  readonly term: Typed;
  readonly subjectUses: number;
  readonly copies: ReadonlyMap<Arm, number>;
}

class TooLarge extends Error {}

/** Null if the tree would be too large. */
export function decisionTree(subject: Typed, arms: readonly Arm[], failure: Failure, span: Span): DecisionTree | null {
  const copies = new Map<Arm, number>();
  let subjectUses = 0;
  let nodesLeft = GROWTH * patternNodes(arms);

  function use(term: Typed): Typed {
    if (term === subject) subjectUses++;
    return term;
  }

  function decide(rows: readonly Row[]): Typed {
    if (--nodesLeft < 0) throw new TooLarge();
    const [first] = rows;
    if (first === undefined) return failure();
    if (first.tests[0] === undefined) return take(first, rows);
    const [tested, pattern] = first.tests[0];
    if (rows.some((row) => patternAt(row, tested)?.kind === "or"))
      return decide(rows.flatMap((row) => split(row, tested)));
    return pattern.kind === "range" ? testRange(tested, pattern, rows) : testConstructor(tested, rows);
  }

  /** When a guard fails, the other alternatives of its pattern are not tried. */
  function take({ arm, bound }: Row, rows: readonly Row[]): Typed {
    copies.set(arm, (copies.get(arm) ?? 0) + 1);
    const { guard, body } = arm;
    const guarded =
      guard === null ? body : conditional(guard, body, decide(rows.filter((row) => row.arm !== arm)), span);
    return bound.reduceRight((inner, [binder, value]) => define(binder, use(value), inner, span), guarded);
  }

  function testRange(tested: Typed, range: PatternOf<"range">, rows: readonly Row[]): Typed {
    const [inside, outside]: [Row[], Row[]] = [[], []];
    for (const row of rows) {
      const other = patternAt(row, tested) as PatternOf<"range"> | undefined;
      if (other === undefined || other.low < range.low || other.high > range.high) outside.push(row);
      if (other !== undefined && other.low <= range.low && range.high <= other.high)
        inside.push(replaced(row, tested, []));
      else if (other === undefined || (other.low <= range.high && range.low <= other.high)) inside.push(row);
    }
    return conditional(inRange(use(tested), range, span), decide(inside), decide(outside), span);
  }

  function testConstructor(tested: Typed, rows: readonly Row[]): Typed {
    const fieldsAt = (row: Row): readonly TypedPattern[] | undefined =>
      (patternAt(row, tested) as PatternOf<"construct"> | undefined)?.fields;
    const byHead = new Map<ConstructorDeclaration, Row[]>();
    const indifferent: Row[] = [];
    for (const row of rows) {
      const pattern = patternAt(row, tested);
      if (pattern?.kind !== "construct") for (const group of [indifferent, ...byHead.values()]) group.push(row);
      else if (byHead.has(pattern.head)) present(byHead.get(pattern.head)).push(row);
      else byHead.set(pattern.head, [...indifferent, row]);
    }
    const cases = [...byHead].map(([head, group]) => {
      const binders = head.fields.map((_, position) =>
        fieldBinder(group.flatMap((row) => fieldsAt(row)?.[position] ?? [])),
      );
      const parts = binders.map((binder) => variable(binder, tested.span));
      const inner = group.map((row) => {
        const fields = fieldsAt(row);
        return fields === undefined ? row : replaced(row, tested, zip(parts, fields));
      });
      return { head, binders, body: decide(inner) };
    });
    return switchOn(use(tested), cases, () => decide(indifferent), span);
  }

  try {
    const term = decide(arms.map((arm) => replaced({ tests: [], bound: [], arm }, subject, [[subject, arm.pattern]])));
    return { term, subjectUses, copies };
  } catch (error) {
    if (error instanceof TooLarge) return null;
    throw error;
  }
}

function patternAt({ tests }: Row, subject: Typed): TypedPattern | undefined {
  return tests.find(([tested]) => tested === subject)?.[1];
}

function zip(subjects: readonly Typed[], patterns: readonly TypedPattern[]): Test[] {
  return patterns.map((pattern, position) => [present(subjects[position]), pattern]);
}

/** One row for each alternative of an or-pattern at `subject`. */
function split(row: Row, subject: Typed): Row[] {
  const pattern = patternAt(row, subject);
  if (pattern?.kind !== "or") return [row];
  return pattern.alternatives.flatMap((alternative) =>
    split(replaced(row, subject, [[subject, alternative]]), subject),
  );
}

/** The row with other tests in place of that on `subject`. */
function replaced(row: Row, subject: Typed, added: readonly Test[]): Row {
  const [tests, bound]: [Test[], (readonly [Binder, Typed])[]] = [[], [...row.bound]];
  const add = ([tested, pattern]: Test): void => {
    if (pattern.kind === "alias") {
      bound.push([pattern.binder, tested]);
      add([tested, pattern.pattern]);
    } else if (pattern.kind === "construct" && tested.kind === "construct")
      zip(tested.operands, pattern.fields).forEach(add);
    else if (pattern.kind !== "any") tests.push([tested, pattern]);
  };
  added.forEach(add);
  return { tests: [...tests, ...row.tests.filter(([tested]) => tested !== subject)], bound, arm: row.arm };
}

function patternNodes(arms: readonly Arm[]): number {
  const patterns = arms.map(({ pattern }) => pattern);
  for (const pattern of patterns) {
    if (pattern.kind === "alias") patterns.push(pattern.pattern);
    const parts = pattern.kind === "construct" ? pattern.fields : pattern.kind === "or" ? pattern.alternatives : [];
    for (const part of parts) patterns.push(part);
  }
  return patterns.length;
}
