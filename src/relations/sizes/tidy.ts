/** Fewer fresh variables. Each step keeps every run. */
import { present } from "../../base/errors.js";
import { type Condition, type Formula, negate, sortOf, variablesOf } from "../../logic/formula.js";
import { atomsOf, Polynomial } from "../../logic/polynomial.js";
import { formulasAt, mapEnd, splitCalls, withCalls } from "../body.js";
import { assume, type Assumptions, compared, decide, differenceOf, withoutMonus } from "../guards.js";
import { formulaOf, isNatural, linear } from "../linear.js";
import { bodiesIn, type Body, type Recurrence } from "../system.js";
import { variablesIn } from "./relevance.js";

interface Fresh {
  readonly names: readonly string[];
  readonly constraints: readonly Condition[];
}

const NOTHING: Fresh = { names: [], constraints: [] };

/**
 * Moves fresh variables down into the arms of a fork, where they meet the constraints that may give them a value, and
 * drops those that nothing reads. A test of one that is read nowhere else becomes a choice.
 */
export function tidy(recurrence: Recurrence): Recurrence {
  const parts = bodiesIn(recurrence.body);
  const loose = new Set(parts.flatMap((part) => (part.kind === "fresh" ? part.names : [])));
  for (const part of parts) {
    const read = variablesOf(...formulasAt(part));
    if (part.kind !== "branch" || read.size > 1) for (const name of read) loose.delete(name);
  }
  const sink = (body: Body, above: Fresh): Body => {
    if (body.kind === "fresh") {
      const names = [...above.names, ...body.names];
      return sink(body.next, { names, constraints: [...above.constraints, ...body.constraints] });
    }
    if (body.kind === "choice") return { ...body, options: body.options.map((option) => sink(option, above)) };
    if (body.kind === "branch") {
      const tested = variablesIn(body.test);
      if (tested.some((name) => loose.has(name))) return sink({ kind: "choice", options: [body.yes, body.no] }, above);
      if (!tested.some((name) => above.names.includes(name))) return mapEnd(body, (next) => sink(next, above));
    }
    const { calls, end } = splitCalls(body);
    const next = calls.length > 0 ? withCalls(calls, sink(end, NOTHING)) : mapEnd(end, (arm) => sink(arm, NOTHING));
    if (above === NOTHING) return next;
    const { names, constraints } = withoutIdle(above, variablesOf(...bodiesIn(next).flatMap(formulasAt)));
    return names.length + constraints.length === 0 ? next : { kind: "fresh", names, constraints, next };
  };
  return { ...recurrence, body: sink(withTrueDifferences(recurrence.body, []), NOTHING) };
}

/** Writes `monus(n, 1) + 1` as `n` where the path has found `n` to be positive, and so on. */
function withTrueDifferences(body: Body, known: Assumptions): Body {
  const value = (formula: Formula): Formula => {
    const form = withoutMonus(linear(formula), known);
    return isNatural(form) || !isNatural(linear(formula)) ? formulaOf(form) : formula;
  };
  const plain = (test: Condition): Condition => compared(withoutMonus(differenceOf(test), known), test.relation);
  const under = (tests: readonly Condition[], next: Body): Body =>
    withTrueDifferences(next, tests.reduce(assume, known));
  const { calls, end } = splitCalls(body);
  const made = calls.map((call) => ({ ...call, args: call.args.map(value) }));
  if (end.kind === "branch") {
    const test = plain(end.test);
    return withCalls(made, { ...end, test, yes: under([test], end.yes), no: under([negate(test)], end.no) });
  }
  if (end.kind !== "fresh")
    return withCalls(
      made,
      mapEnd(end, (next) => under([], next), value),
    );
  const constraints = end.constraints.map(plain);
  return withCalls(made, { ...end, constraints, next: under(constraints, end.next) });
}

/** Without the names that are not `read` later and that at most one constraint mentions. */
function withoutIdle({ names, constraints }: Fresh, read: ReadonlySet<string>): Fresh {
  for (const name of names.filter((one) => !read.has(one))) {
    const mentions = constraints.filter((test) => variablesIn(test).includes(name));
    const others = constraints.filter((test) => !mentions.includes(test));
    if (mentions.length > 1 && (sortOf(name) === "Nat" || mentions.some(({ relation }) => relation === "="))) continue;
    const left = mentions.flatMap((test) => consequenceWithout(test, name));
    return withoutIdle({ names: names.filter((one) => one !== name), constraints: [...others, ...left] }, read);
  }
  return { names, constraints: constraints.filter((test) => decide(test, []) !== true) };
}

/** What follows from the constraint whatever the value of the name: `a + x = b` gives `a <= b` for a natural `x`. */
function consequenceWithout(test: Condition, name: string): Condition[] {
  const unknown = Polynomial.variable(name);
  const difference = differenceOf(test);
  const slope = difference.coefficient(present(unknown.summands[0]).monomial);
  const rest = difference.minus(unknown.scaled(slope));
  if (sortOf(name) === "Int" || test.relation === "<>" || atomsOf(rest).some(({ key }) => key === name)) return [];
  if (slope.sign >= 0) return [compared(rest, test.relation === "=" ? "<=" : test.relation)];
  return test.relation === "=" ? [compared(rest.negated(), "<=")] : [];
}
