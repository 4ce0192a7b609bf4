/** What is known at one point of a body, and the values of indices there (part 1 of `maude/index-kernel.maude`). */
import { present } from "../../base/errors.js";
import { checkDeadline, type Deadline } from "../../base/tools.js";
import { apply, type Condition, condition, negate, number, variable } from "../../logic/formula.js";
import { isHuge, ONE, type Term } from "../../logic/terms.js";
import { type Deduction, deduction } from "../../proof/deduction.js";
import { aliased } from "../../proof/index/aliases.js";
import { OPERATIONS, zeroTest } from "../../proof/index/arithmetic.js";
import { type IndexModule, treeOf } from "../../proof/index/module.js";
import type { Evaluation, Shown } from "../../proof/index/object.js";
import { type Index, operandsOf, pathVariables } from "../../proof/index/term.js";
import { allows, type Constraint, constraintOf, keyOf } from "../../proof/normal.js";
import type { Refutation } from "../../proof/object.js";
import { refuteQuickly } from "../arithmetic/arithmetic.js";
import type { Draft, Guess, Placed } from "./draft.js";
import type { Forests } from "./forests.js";
import { givenBy } from "./gives.js";
import { LIMITS } from "./limits.js";
import { Refusal } from "./refusal.js";

/** What all the scopes of one search share. */
export interface Setting {
  readonly module: IndexModule;
  readonly forests: Forests;
  readonly deadline: Deadline;
  /** The variable for each index whose value is not known, by its text. */
  readonly unknowns: Map<string, { readonly index: Index; readonly name: string }>;
  work: number;
  /** The steps of the kernel for what this round has shown. */
  steps: number;
}

interface Valued extends Evaluation {
  /** What the kernel spends on it. */
  readonly steps: number;
}

export class Scope {
  /** The tests that were settled here by arithmetic. */
  readonly settled: { readonly test: Condition; readonly refutation: Refutation }[] = [];
  /** Null keeps the place of an assumption on costs. */
  private readonly own: (Deduction | null)[] = [];
  private readonly values = new Map<string, Valued>();
  private readonly unsettled = new Set<string>();

  constructor(
    readonly setting: Setting,
    readonly draft: Draft,
    private readonly outer: Scope | null = null,
    /** The call that has just returned. */
    private readonly returned: Placed | null = null,
  ) {}

  where(test: Condition): Scope {
    const scope = new Scope(this.setting, this.draft, this);
    scope.assume(test);
    return scope;
  }

  after(placed: Placed): Scope {
    const scope = new Scope(this.setting, this.draft, this, placed);
    if (this.calls.some(({ call }) => call === placed.call)) scope.own.push(null);
    return scope;
  }

  /** The cost of a call, as its contract has it at the node. */
  costOf(placed: Placed): Term {
    const { callee } = placed;
    return apply("+", this.valueOf(callee.at(present(callee.cost), placed)), present(callee.offset));
  }

  /** Once the costs of contracts are known: the nodes of one call all cost the same. */
  equateCosts(): void {
    const { outer, returned } = this;
    outer?.equateCosts();
    if (returned === null || this.own[0] !== null) return;
    const first = present(this.calls.find(({ call }) => call === returned.call));
    this.own[0] = premise(constraintOf(condition(this.costOf(returned), "=", this.costOf(first))), () => this.start);
  }

  /** The calls that have returned, in order. */
  get calls(): Placed[] {
    return [...(this.outer?.calls ?? []), ...(this.returned ? [this.returned] : [])];
  }

  get facts(): Deduction[] {
    return [...(this.outer?.facts ?? []), ...this.own.filter((fact) => fact !== null)];
  }

  valueOf(index: Index): Term {
    return this.evaluate(index, 0).value;
  }

  /** Null if a value is claimed, and cannot be shown. */
  show(index: Index, claimed?: Term): Shown | null {
    const evaluation = this.evaluate(index, 0);
    if ((this.setting.steps += evaluation.steps) > LIMITS.stepsOfKernel) throw new Refusal("the check is too long");
    const refutation = claimed === undefined ? null : this.equality(evaluation.value, claimed);
    return claimed === undefined || refutation !== null ? { evaluation, refutation } : null;
  }

  /** Refutes that the value differs from what is claimed. */
  equality(value: Term, claimed: Term): Refutation | null {
    return this.refute(condition(value, "<>", claimed), () => this.start + this.own.length);
  }

  /** Whether the value is 0 here, or null if that depends on the run. */
  isZero(value: Term): boolean | null {
    const zero = zeroTest(value);
    const sides = [zero, negate(zero)];
    const known = sides.findIndex((test) => this.isGiven(constraintOf(test)));
    if (known >= 0) return known === 0;
    const key = keyOf(constraintOf(zero));
    if (this.unsettled.has(key)) return null;
    const position = this.own.length;
    for (const test of sides) {
      const refutation = this.refute(negate(test), () => this.start + position);
      if (refutation === null) continue;
      this.settled.push({ test, refutation });
      this.assume(test);
      return test === zero;
    }
    this.unsettled.add(key);
    return null;
  }

  /** Whether the body goes through nodes of this recursion itself, without a call. */
  private unrolls(fix: number | undefined): boolean {
    const { family, recurrence } = this.draft;
    const own = family === null ? undefined : this.setting.forests.fixOfFamily(family);
    return fix === undefined || (fix !== own && recurrence.origin.fixes.includes(fix));
  }

  /** Whether the index looks below a node that the body leaves to a call. */
  isBlocked(index: Index): boolean {
    const { forests } = this.setting;
    const tree = treeOf(index);
    const [subject = index] = operandsOf(index, "sum");
    const node = tree === null ? (subject.kind === "symbol" ? subject.args.at(-1) : undefined) : tree.paths.at(-1);
    if (node?.kind !== "fixed") return false;
    if (node.text.split('"call"').length > LIMITS.callsInPath + 1) return true;
    if (tree !== null) return !this.unrolls(forests.fixOfFamily(tree.family));
    if (subject.kind !== "symbol" || this.unrolls(forests.fixOfSymbol(subject.name))) return false;
    return subject === index ? forests.isOutput(subject.name) : forests.isHandedOn(subject.name);
  }

  /** The variable for the value of an index. */
  unknown(index: Index): Term {
    const { unknowns } = this.setting;
    if (!unknowns.has(index.text)) unknowns.set(index.text, { index, name: `?${unknowns.size + 1}` });
    return variable(present(unknowns.get(index.text)).name);
  }

  /** An outer scope may yet settle a test, so the positions of premises are worked out when they are read. */
  private get start(): number {
    return this.outer === null ? 0 : this.outer.start + this.outer.own.length;
  }

  private assume(test: Condition): void {
    const position = this.own.length;
    this.own.push(premise(constraintOf(test), () => this.start + position));
  }

  private isGiven(constraint: Constraint): boolean {
    const { value } = constraint.polynomial;
    if (value !== null) return allows(constraint, value.sign);
    const key = keyOf(constraint);
    return this.facts.some((fact) => keyOf(fact) === key);
  }

  private refute(test: Condition, position: () => number): Refutation | null {
    const denial = premise(constraintOf(test), position);
    const { value } = denial.polynomial;
    if (value !== null && !allows(denial, value.sign)) return { kind: "absurd", premises: [denial] };
    return refuteQuickly({ facts: this.facts, denial, outputs: [] }, this.setting.deadline);
  }

  private evaluate(index: Index, depth: number): Valued {
    let known = this.values.get(index.text);
    if (known === undefined) {
      if (++this.setting.work > LIMITS.work || depth > LIMITS.depth) throw new Refusal("the equations are too long");
      if (this.setting.work % 1024 === 0) checkDeadline(this.setting.deadline);
      const value = this.granted(index);
      known = value === null ? this.compute(index, depth + 1) : { index, value, parts: [], steps: 1 };
      if (known.steps > LIMITS.stepsOfKernel || isHuge(known.value)) throw new Refusal("a value is too large");
      this.values.set(index.text, known);
    }
    return known;
  }

  private compute(index: Index, depth: number): Valued {
    if (index.kind === "literal") return { index, value: number(index.value), parts: [], steps: 1 };
    const parts: Valued[] = [];
    const part = (inner: Index | undefined): Term => {
      parts.push(this.evaluate(present(inner), depth));
      return present(parts.at(-1)).value;
    };
    const value = this.combine(index, part);
    const steps = parts.reduce((total, one) => total + one.steps, 1);
    const [, zero] = operandsOf(index, "ifz");
    if (zero === undefined || parts.length > 2) return { index, value, parts, steps };
    return { index, value, parts, steps, side: this.isZero(present(parts[0]).value) ? "zero" : "nonzero" };
  }

  private combine(index: Index, part: (inner: Index | undefined) => Term): Term {
    if (index.kind === "fixed") {
      const [first, second, third] = index.args;
      if (index.name === "defined") return (part(first), ONE);
      if (index.name === "ifz") {
        const test = part(first);
        const isZero = this.isZero(test);
        return isZero === null ? apply("ifz", test, part(second), part(third)) : part(isZero ? second : third);
      }
      const operation = OPERATIONS.get(index.name);
      if (operation !== undefined) return index.args.map(part).reduce((left, right) => operation(left, right));
    }
    if (this.isBlocked(index)) throw new Refusal(`no call gives ${index.text}`);
    const next = aliased(index, this.draft.frame?.aliases ?? []) ?? this.setting.module.step(index);
    if (next !== null && next.text !== index.text) return part(next);
    if (index.kind !== "symbol" || pathVariables(index).length === 0)
      throw new Refusal(`no equation applies to ${index.text}`);
    return this.needed(this.draft.need(index));
  }

  /** The value that the contract of this body, or that of a call, has for the index. */
  private granted(index: Index): Term | null {
    const { draft } = this;
    if (draft.captures(index) || draft.needs.has(index.text)) return this.needed(draft.need(index));
    for (const placed of this.calls) {
      const { call, callee } = placed;
      const general = givenBy(index, placed);
      if (general === null) continue;
      const [value] = callee.give(general).values;
      if (value === undefined) return this.unknown(callee.at(general, placed));
      return callee.valued(value, call.args, call.binds.map(variable));
    }
    return null;
  }

  private needed({ index, values: [value] }: Guess): Term {
    return value ?? this.unknown(index);
  }
}

function premise(constraint: Constraint, positionOf: () => number): Deduction {
  return deduction(constraint, {
    kind: "premise",
    get position() {
      return positionOf();
    },
  });
}
