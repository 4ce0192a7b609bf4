/**
 * Finds a derivation: case distinctions and instances of rules, down to linear contradictions. The prover's own word
 * is never taken. A fact is replayed exactly when this search succeeds, and then Coq has nothing left to find.
 */
import { type Atom, degreeOf, Polynomial, soleAtom } from "../../../logic/polynomial.js";
import { withinLimits } from "../../../search/arithmetic/normalise.js";
import { present } from "../../../base/errors.js";
import { applyOperator } from "../../../logic/evaluate.js";
import {
  type Condition,
  condition,
  negate,
  number,
  type Operator,
  substituteCondition,
} from "../../../logic/formula.js";
import { Rational } from "../../../logic/rational.js";
import { bindingOf } from "../../../search/check/unfold.js";
import { functionOf, numeralOf, type Term, ZERO } from "../terms.js";
import { unknownsOf } from "./algebra.js";
import { type Context, linear, type Support, union } from "./context.js";
import { type Derivation, type Hypothesis, type Refutation, suppose, usedBy } from "./derivation.js";
import {
  type Application,
  bracketsOf,
  definitionsOf,
  estimatesOf,
  guardsOf,
  type Instance,
  residuesOf,
  slackOf,
  specificationOf,
} from "./laws.js";
import { ruleOf } from "./rules.js";

/** How many case distinctions that no operator asks for may lie on one branch. */
const MAX_GUESSES = 7;
const MAX_RESIDUES = 32n;
const MAX_SHIFTS = 24;
const MAX_PRODUCT_TARGETS = 3;
/** Coq computes on constants too, and Fibonacci numbers slowly. */
const MAX_CONSTANT_BITS = 512;
const MAX_FIBONACCI_INDEX = 20n;

export function derive(context: Context, goal: Condition): Derivation | null {
  const natural = goal.relation === "<=" && numeralOf(goal.left) === 0n ? context.algebra.natural(goal.right) : null;
  if (natural !== null) return { kind: "direct", goal: natural };
  const negation = suppose(negate(goal));
  const refutation = new Branch(context, new Set(), 0, 0).under(negation).refute();
  return refutation && { kind: "indirect", negation, refutation };
}

class Branch {
  constructor(
    private readonly context: Context,
    /** The applications that an equation has replaced, and the instances of rules that have been used. */
    private readonly done: Set<string>,
    private guesses: number,
    private shifts: number,
  ) {}

  under(hypothesis: Hypothesis): Branch {
    const context = this.context.copy();
    context.assume(hypothesis);
    return new Branch(context, new Set(this.done), this.guesses, this.shifts);
  }

  refute(): Refutation | null {
    const { context } = this;
    for (;;) {
      const premises = context.refuteLinearly();
      if (premises !== null) return { kind: "linear", premises };
      if (context.sharpen()) continue;
      const applications = this.applications();
      if (applications.some((application) => this.define(application, applications))) continue;
      if (applications.some((application) => this.learn(specificationOf(application)))) continue;
      const guard = applications.flatMap(guardsOf).find((test) => this.isUndecided(test));
      if (guard !== undefined) return this.cases(guard);
      const degree = Math.max(1, ...this.rows.map((row) => row.degree));
      const curved = degree > 1 || applications.some(({ operator }) => !isRounding(operator));
      if ((curved || this.guesses > 0) && this.shift()) continue;
      const estimates = (one: Application): Instance[] => [
        ...estimatesOf(one, siblingsOf(one, applications), context.algebra, degree),
        ...bracketsOf(one, applications),
      ];
      if (applications.some((one) => this.learn(estimates(one)))) continue;
      const [disequation] = context.disequations;
      if (disequation !== undefined) return this.cases(context.algebra.conditionOf("<=", disequation.polynomial));
      const residues = curved ? [] : applications.flatMap((one) => residuesOf(one, MAX_RESIDUES));
      const residue = residues.find((test) => this.isUndecided(test));
      if (residue !== undefined) return this.cases(residue);
      return this.byProducts() ?? this.guess(applications);
    }
  }

  private get rows(): Polynomial[] {
    return [...this.context.disequations, ...this.context.bounds].map(({ polynomial }) => polynomial);
  }

  /** Those that still matter, each after the ones in its arguments. */
  private applications(): Application[] {
    const { context } = this;
    const found: Application[] = [];
    const seen = new Set<string>();
    const visit = (atom: Atom): void => {
      if (atom.operator === null || seen.has(atom.key) || this.done.has(atom.key)) return;
      seen.add(atom.key);
      const term = context.algebra.termOfAtom(atom);
      const forms = atom.args.map((argument) => context.normalForm(argument));
      forms.flatMap(unknownsOf).forEach(visit);
      found.push({ atom, term, operator: atom.operator, args: term.kind === "apply" ? term.args : [], forms });
    };
    // An application that some equation was solved for still owes its definition, and so do those in its value.
    const solved = context.solved.filter(({ operator, key }) => operator !== null && !this.done.has(key));
    const values = solved.map((atom) => context.normalForm(Polynomial.atom(atom)));
    [...this.rows.flatMap(unknownsOf), ...solved, ...values.flatMap(unknownsOf)].forEach(visit);
    return found;
  }

  private define(application: Application, applications: readonly Application[]): boolean {
    const earlier = siblingsOf(application, applications.slice(0, applications.indexOf(application)));
    let equation = this.computed(application) ?? this.congruent(application, earlier);
    for (const instance of equation === null ? definitionsOf(application, earlier, this.context.algebra) : []) {
      equation ??= this.conclude(instance);
    }
    if (equation === null) return false;
    this.done.add(application.atom.key);
    this.context.assume(equation, application.term);
    return true;
  }

  private computed(application: Application): Hypothesis | null {
    const { operator, forms } = application;
    const values = forms.map(({ value }) => value);
    if (!values.every((value): value is Rational => value?.isInteger === true)) return null;
    const [first, second] = values.map(({ numerator }) => numerator);
    if ((operator === "^" && present(second) < 0n) || (operator === "fib" && present(first) > MAX_FIBONACCI_INDEX))
      return null;
    const value = withinLimits(() => applyOperator(operator, values, MAX_CONSTANT_BITS));
    if (value === null || (operator === "^" && present(second) > MAX_CONSTANT_BITS)) return null;
    return this.congruence(application, values.map(number), number(value));
  }

  private congruent(application: Application, earlier: readonly Application[]): Hypothesis | null {
    const twin = earlier.find(({ forms }) => forms.every(({ key }, index) => key === application.forms[index]?.key));
    return twin === undefined ? null : this.congruence(application, twin.args, twin.term);
  }

  private congruence({ term, operator, args }: Application, others: readonly Term[], value: Term): Hypothesis {
    const premises = args.map((argument, index) => {
      const equation = condition(argument, "=", present(others[index]));
      return linear(equation, present(this.context.entails(equation)));
    });
    return {
      condition: condition(term, "=", value),
      reason: { kind: "congruence", head: functionOf(operator) },
      premises,
    };
  }

  /** The conclusion of the rule, if its premises hold. */
  private conclude([name, ...args]: Instance): Hypothesis | null {
    const { parameters, premises, conclusion } = ruleOf(name);
    const binding = bindingOf(parameters, args);
    const supports: Support[] = [];
    for (const premise of premises) {
      const support = this.context.entails(substituteCondition(premise, binding));
      if (support === null) return null;
      supports.push(support);
    }
    const reason = { kind: "rule", name, args } as const;
    return { condition: substituteCondition(conclusion, binding), reason, premises: union(...supports) };
  }

  private learn(instances: readonly Instance[]): boolean {
    const before = this.done.size;
    for (const instance of instances) {
      const [name, ...args] = instance;
      const key = [name, ...args.map((argument) => this.context.algebra.keyOf(argument))].join(" ");
      const conclusion = this.done.has(key) ? null : this.conclude(instance);
      if (conclusion === null) continue;
      this.done.add(key);
      this.context.assume(conclusion);
    }
    return this.done.size > before;
  }

  /** Puts `e + slack` for `x` where `x >= e`, so that signs can be read off the coefficients. */
  private shift(): boolean {
    const { context } = this;
    if (this.shifts >= MAX_SHIFTS) return false;
    for (const { polynomial } of context.bounds) {
      const [positive, negative] = polynomial.sides();
      const atom = positive.asAtom;
      if (atom === null || negative.degree > 1) continue;
      // Estimates of powers and logarithms stay bounds: as equations they would only make arguments longer.
      const isPlain = ({ operator }: Atom): boolean =>
        operator === null || operator === "monus" || operator === "isqrt" || isRounding(operator);
      if (negative.value === null && !unknownsOf(polynomial).every(isPlain)) continue;
      const difference = context.algebra.termOf(polynomial);
      const key = context.algebra.keyOf(slackOf(difference));
      const equation = this.done.has(key) ? null : this.conclude(["monus_sub", difference, ZERO]);
      if (equation === null) continue;
      this.done.add(key);
      this.shifts++;
      context.assume(equation, context.algebra.termOfAtom(atom));
      return true;
    }
    return false;
  }

  private byProducts(): Refutation | null {
    const targets = this.context.bounds.filter(({ polynomial }) => polynomial.degree > 1);
    targets.sort((a, b) => b.polynomial.summands.length - a.polynomial.summands.length);
    for (const target of targets.slice(0, MAX_PRODUCT_TARGETS)) {
      const premises = this.context.refuteByProducts(target);
      if (premises !== null) return { kind: "linear", premises };
    }
    return null;
  }

  /** Compares two quotients, roots or logarithms, or else asks whether an unknown is 0. */
  private guess(applications: readonly Application[]): Refutation | null {
    if (this.guesses >= MAX_GUESSES) return null;
    const { algebra } = this.context;
    const rounded = applications.filter(({ operator }) => ["div", "isqrt", "log2"].includes(operator));
    const comparisons = rounded.flatMap((one) =>
      siblingsOf(one, rounded).map(({ term }) => condition(one.term, "<=", term)),
    );
    const inner = applications.flatMap(({ operator, forms }) =>
      operator === "div" || operator === "mod" ? [] : forms,
    );
    const products = this.rows.map((row) => row.filter(({ monomial }) => degreeOf(monomial) > 1));
    const scaled = this.rows.map((row) =>
      row.filter(({ monomial, coefficient }) => soleAtom(monomial) !== null && !coefficient.abs().equals(Rational.ONE)),
    );
    const unknowns =
      [inner, products, scaled].map((forms) => forms.flatMap(unknownsOf)).find(({ length }) => length > 0) ?? [];
    // A shifted unknown has a longer name, so the shortest is the one that has been split least.
    const zeros = unknowns
      .toSorted((a, b) => a.key.length - b.key.length)
      .map((atom) => condition(algebra.termOfAtom(atom), "<=", ZERO));
    // `x + 1 >= y` becomes a bound that can be shifted once `x + 1 = y` is out of the way.
    const edges = this.rows
      .filter((row) => row.degree === 1 && row.sides()[0].minus(1).asAtom !== null && row.summands.length > 2)
      .map((row) => algebra.conditionOf("<=", row.negated()));
    const test = [...comparisons, ...edges].find((candidate) => this.isUndecided(candidate)) ?? zeros[0];
    this.guesses++;
    return test === undefined ? null : this.cases(test);
  }

  private isUndecided(test: Condition): boolean {
    return this.context.entails(test) === null && this.context.entails(negate(test)) === null;
  }

  private cases(test: Condition): Refutation | null {
    const cases = [];
    for (const supposed of [test, negate(test)].map(suppose)) {
      const refutation = this.under(supposed).refute();
      if (refutation === null || !usedBy(refutation).has(supposed)) return refutation;
      cases.push({ supposed, refutation });
    }
    return { kind: "cases", cases };
  }
}

function isRounding(operator: Operator): boolean {
  return operator === "div" || operator === "mod";
}

function siblingsOf(application: Application, applications: readonly Application[]): Application[] {
  return applications.filter((other) => other !== application && other.operator === application.operator);
}
