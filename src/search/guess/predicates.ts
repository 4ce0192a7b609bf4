/** The conditions on its parameters by which the calls of a recurrence are told apart in a refinement. */
import { present } from "../../base/errors.js";
import { type Condition, condition, type Formula, number, substituteCondition, variable } from "../../logic/formula.js";
import { atomsOf, type Polynomial } from "../../logic/polynomial.js";
import { normalise, type Valuation } from "../arithmetic/normalise.js";
import { GROWTH, polynomialGrowth, toFormula } from "../arithmetic/readback.js";
import { REFINEMENT } from "../limits.js";
import { boundariesOf, featuresOf } from "./features.js";
import { allHold, smallPoints } from "./points.js";
import { bindingOf } from "./unfold.js";
import { differenceOf, isOnParameters, type Member, memberOf, namesOf, relax, type View } from "./view.js";

/** Predicates that differ on the samples, the most telling first. */
class Predicates {
  readonly all: Condition[] = [];
  private readonly points: readonly Valuation[];
  private readonly seen = new Set<string>();

  constructor(
    view: View,
    private readonly member: Member,
  ) {
    const { landmarks } = featuresOf(view, member, null);
    this.points = [...smallPoints({ ...member, active: member.parameters, landmarks }, REFINEMENT.samples)];
    this.seen.add(this.signature(condition(number(0), "=", number(0))));
  }

  /** A test of two sizes for equality leaves two phases, one on either side. */
  add(test: Condition): void {
    if (!isOnParameters(test, this.member)) return;
    const plain = this.plainest(test);
    const [low, high] = differenceOf(plain).sides();
    const isEquation = plain.relation === "=" || plain.relation === "<>";
    const isBetweenSizes = low.value === null && high.value === null;
    for (const predicate of isEquation && isBetweenSizes ? comparisonsOf(differenceOf(plain)).slice(0, 2) : [plain]) {
      const signature = this.signature(predicate);
      if (!this.seen.has(signature) && this.all.length < REFINEMENT.predicates) this.all.push(predicate);
      this.seen.add(signature);
    }
  }

  /** A flag's closed form is a tower of `monus` and `min` around the comparison that it stands for. */
  private plainest(test: Condition): Condition {
    const difference = differenceOf(test);
    const inner = [...atomsOf(difference).flatMap(boundariesOf), difference].map(relax);
    return inner.flatMap(comparisonsOf).find((other) => this.signature(other) === this.signature(test)) ?? test;
  }

  /** The same for a test and its negation. */
  private signature(test: Condition): string {
    const truths = this.points.map((point) => allHold([test], point));
    return truths.map((truth) => Number(truth === truths[0])).join("");
  }
}

function comparisonsOf(difference: Polynomial): Condition[] {
  const [added, subtracted] = difference.sides().map((side) => toFormula(side));
  const [high, low] = [present(added), present(subtracted)];
  const isOneSided = high.kind === "number" || low.kind === "number";
  const equal = high.kind === "number" ? condition(low, "=", high) : condition(high, "=", low);
  const ordered = [condition(low, "<", high), condition(high, "<", low)];
  return isOneSided ? [equal, ...ordered] : [...ordered, equal];
}

/** Whether a call within the group is told the outcome of a test, as rewrite systems write `if`. */
export function passesFlags(view: View): boolean {
  return view.some(({ name, routes }) =>
    routes
      .flatMap(({ recursions }) => recursions)
      .some(({ call, args }) =>
        args.some((one) => isFlag(one) && (call.callee !== name || normalise(one).value === null)),
      ),
  );
}

function isFlag(argument: Formula): boolean {
  return polynomialGrowth(normalise(argument)) < GROWTH.iterated;
}

/** Each member's own tests, those that it decides for a callee by passing a flag, and those of its callers. */
export function predicatesOf(view: View): Map<string, readonly Condition[]> {
  const found = new Map(view.map((member) => [member.name, new Predicates(view, member)]));
  const of = (name: string): Predicates => present(found.get(name));
  const calls = view.flatMap((member) =>
    member.routes.flatMap(({ recursions }) =>
      recursions.map(({ call, args }) => ({ member, callee: memberOf(view, call.callee), args })),
    ),
  );
  for (const { name, routes } of view) for (const test of routes.flatMap(({ branch }) => branch)) of(name).add(test);
  for (const { member, callee, args } of calls) {
    const flags = callee.parameters.filter((_, at) => isFlag(present(args[at])));
    const binding = bindingOf(callee.parameters, args);
    for (const test of [...of(callee.name).all]) {
      if (namesOf(test).every((name) => flags.includes(name))) of(member.name).add(substituteCondition(test, binding));
    }
  }
  for (const { member, callee, args } of [...calls, ...calls]) {
    const passed = callee.parameters.flatMap((name, at) => {
      const atom = relax(normalise(present(args[at]))).asAtom;
      return atom?.operator === null ? [[atom.key, variable(name)] as const] : [];
    });
    const renaming = new Map(passed);
    for (const test of member === callee ? [] : [...of(member.name).all]) {
      if (namesOf(test).every((name) => renaming.has(name))) of(callee.name).add(substituteCondition(test, renaming));
    }
  }
  return new Map([...found].map(([name, { all }]) => [name, all]));
}
