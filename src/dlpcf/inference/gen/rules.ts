/** GEN, and the rules that the two strategies have in common. */
import { InternalError } from "../../../base/errors.js";
import type { CostModel } from "../../../core/cost.js";
import type {
  Application,
  Binary,
  Define,
  Fix,
  Ifz,
  Lambda,
  Numeral,
  SimpleType,
  Term,
  Tick,
  Unary,
  Variable,
  VariableUse,
} from "../../../core/term.js";
import { choice, numeral, operation, plus } from "../algebra.js";
import type { Forest } from "../derivation.js";
import {
  callOf,
  type IndexSymbol,
  type IndexTerm,
  type Path,
  type PathVariable,
  type Potential,
  type RuleName,
  type Scope,
} from "../index-term.js";
import { FORK } from "./auxiliary.js";
import { type Context, contract, EMPTY, guard, without } from "./contexts.js";
import { inferMatch, inferOperation } from "./data.js";
import type { Place } from "./place.js";
import { type Label, type Modal, type Primitive, shaped, type Signature, Site, specify } from "./site.js";

/** A judgement before simplification, whose types are primitive. */
export interface Draft {
  readonly rule: RuleName;
  readonly term: Term;
  readonly scope: Scope;
  readonly context: Context;
  readonly type: Primitive;
  readonly weight: IndexTerm;
  readonly premises: readonly Draft[];
  readonly bound: Primitive | null;
}

/** What a rule concludes. Its weight leaves out the cost of evaluating the term itself, unless it says `charge`. */
export interface Conclusion extends Pick<Draft, "context" | "type" | "weight" | "premises"> {
  readonly bound?: Primitive | null;
  readonly charge?: number;
}

export type Rule<Subject extends Term> = (gen: Gen, site: Site, place: Place, term: Subject) => Conclusion;

/** Where the two type systems differ. */
export interface RuleSet {
  readonly variable: Rule<VariableUse>;
  readonly lambda: Rule<Lambda>;
  readonly application: Rule<Application>;
  readonly fix: Rule<Fix>;
  readonly define: Rule<Define>;
  /** Types `body` with the variable bound to a number. */
  bindNumber(gen: Gen, site: Site, place: Place, variable: Variable, value: IndexTerm, body: Term): Binding;
  /** Completes the type of a function that is applied once, to `input`. */
  feed(gen: Gen, type: Primitive, input: IndexTerm): { readonly rest: Primitive; readonly weight: IndexTerm };
}

export interface Binding {
  readonly body: Draft;
  readonly bound: Primitive;
}

/** The state of one run of GEN. */
export interface Gen {
  readonly rules: RuleSet;
  readonly costs: CostModel;
  readonly signature: Signature;
  readonly forests: Forest[];
  /** By value: for the nodes of each forest, the result of one unfolding. */
  readonly results: Map<IndexSymbol, IndexSymbol>;
  /** By value: the type of each variable of a base type in scope. */
  readonly values: Map<Variable, Primitive>;
  /** By name: the part of a look-up's cost that the variable's binder pays, once for each copy. */
  readonly lookUp: number;
  /** By name: the variables whose binder pays. */
  readonly prepaid: Set<Variable>;
}

/** Decorates a simply typed term. The equations go to the symbols of `gen.signature`. */
export function GEN(gen: Gen, place: Place, term: Term): Draft {
  const { rules } = gen;
  switch (term.kind) {
    case "variable":
      return applyRule(gen, place, term, "Ax", rules.variable);
    case "numeral":
      return applyRule(gen, place, term, "Num", inferNumeral);
    case "succ":
      return applyRule(gen, place, term, "Succ", inferSucc);
    case "pred":
      return applyRule(gen, place, term, "Pred", inferPred);
    case "tick":
      return applyRule(gen, place, term, "Tick", inferTick);
    case "binary":
      return applyRule(gen, place, term, "Op", inferOperator);
    case "ifz":
      return applyRule(gen, place, term, "If", inferIfz);
    case "lambda":
      return applyRule(gen, place, term, "Abs", rules.lambda);
    case "application":
      return applyRule(gen, place, term, "App", rules.application);
    case "fix":
      return applyRule(gen, place, term, "Fix", rules.fix);
    case "define":
      return applyRule(gen, place, term, "Def", rules.define);
    case "literal":
      return applyRule(gen, place, term, "Lit", inferOperation);
    case "primitive":
      return applyRule(gen, place, term, "Prim", inferOperation);
    case "construct":
      return applyRule(gen, place, term, "Con", inferOperation);
    case "match":
      return applyRule(gen, place, term, "Match", inferMatch);
    case "raise":
    case "try":
    case "mutual":
      throw new InternalError(`lowering left a term of the kind ${term.kind}`);
  }
}

export function applyRule<Subject extends Term>(
  gen: Gen,
  place: Place,
  term: Subject,
  rule: RuleName,
  infer: Rule<Subject>,
): Draft {
  const site = new Site(gen.signature, rule, term);
  const {
    context,
    type,
    premises,
    bound = null,
    charge = gen.costs.evaluate(term),
    ...rest
  } = infer(gen, site, place, term);
  const total = plus(rest.weight, numeral(charge));
  // A weight of its own for each judgement keeps index terms shallow, however deep the program is.
  const isAtom = total.kind === "numeral" || total.kind === "symbol";
  const weight = isAtom ? total : callOf(site.defined(place, site.label("Cost", "the cost of a subterm"), total));
  return { rule, term, scope: place.scope, context, type, weight, premises, bound };
}

export const FREE = numeral(0);

export function valueLabel(site: Site): Label {
  return site.label("Value", "the value of a subterm");
}

export function indexOf(type: Primitive): IndexTerm {
  return callOf(shaped("base", type).index);
}

export function base(site: Site, place: Place, index: IndexTerm, label = valueLabel(site)): Primitive {
  return { kind: "base", index: site.defined(place, label, index) };
}

/** `Σ_{a<over} weight`, where `inside` is `place` under `a < over`. */
export function sumOf(
  site: Site,
  place: Place,
  over: Potential,
  inside: Place,
  weight: IndexTerm,
  what: string,
): IndexTerm {
  if (weight.kind === "numeral" && weight.value === 0n) return weight;
  const symbol = site.defined(inside, site.label("Cost", `the cost of ${what}`), weight);
  return { kind: "sum", over, each: { symbol, args: place.parameters } };
}

/** The symbol `H` of a fixpoint, whose equation must wait until the body is typed. */
export function openForest(gen: Gen, site: Site, place: Place, term: Fix): IndexSymbol {
  const name = term.owner?.name ?? term.self.name;
  const recursion = { id: term.id, name, span: term.span };
  const nodes = site.symbol(
    place,
    "copies",
    { words: [name, "Nodes"], meaning: `the unfoldings of ${name}` },
    recursion,
  );
  gen.forests.push({ recursion, nodes });
  return nodes;
}

/** The paths of a forest's nodes. */
export interface Unfoldings {
  root(copy: Path): Path;
  /** The node that serves the copy `self.variable` of the recursive function, in the node `node`. */
  readonly child: Path;
}

/** Writes `H = △_b^{0,uses} I`, where `I` is the potential of `self` in the node `node`. */
export function closeForest(
  site: Site,
  nodes: IndexSymbol,
  uses: Potential,
  node: PathVariable,
  inside: Place,
  self: Modal,
): Unfoldings {
  const name = nodes.recursion?.name ?? site.owner;
  const label = { words: [name, "Calls"], meaning: `the recursive calls in one unfolding of ${name}` };
  const symbol = specify(site.symbol(inside, "copies", label, nodes.recursion), callOf(self.potential));
  const calls = { symbol, args: nodes.parameters };
  specify(nodes, { kind: "forest", over: uses, each: calls });
  return {
    root: (copy) => ({ kind: "root", copy, calls }),
    child: { kind: "call", outer: node, copy: self.variable, calls },
  };
}

/** `⊢_0 n : Nat[n]` */
function inferNumeral(_gen: Gen, site: Site, place: Place, term: Numeral): Conclusion {
  return { context: EMPTY, type: base(site, place, numeral(term.value)), weight: FREE, premises: [] };
}

/** From `Γ ⊢_M t : Nat[I]`, `Γ ⊢_M succ t : Nat[I + 1]`. */
function inferSucc(gen: Gen, site: Site, place: Place, term: Unary): Conclusion {
  const operand = GEN(gen, place, term.operand);
  return { ...following(operand), type: base(site, place, operation("+", indexOf(operand.type), numeral(1))) };
}

/** From `Γ ⊢_M t : Nat[I]`, `Γ ⊢_M pred t : Nat[I ∸ 1]`. */
function inferPred(gen: Gen, site: Site, place: Place, term: Unary): Conclusion {
  const operand = GEN(gen, place, term.operand);
  return { ...following(operand), type: base(site, place, operation("-", indexOf(operand.type), numeral(1))) };
}

/** From `Γ ⊢_M t : τ`, `Γ ⊢_M tick t : τ`. The tick itself is the cost of evaluating the term. */
function inferTick(gen: Gen, _site: Site, place: Place, term: Tick): Conclusion {
  return following(GEN(gen, place, term.operand));
}

function following(premise: Draft): Conclusion {
  return { context: premise.context, type: premise.type, weight: premise.weight, premises: [premise] };
}

/** From `Γ ⊢_K t : Nat[I]` and `Δ ⊢_H u : Nat[J]`, `Γ ⊎ Δ ⊢_{K+H} t ∘ u : Nat[I ∘ J]`. */
function inferOperator(gen: Gen, site: Site, place: Place, term: Binary): Conclusion {
  const left = GEN(gen, place, term.left);
  const right = GEN(gen, place, term.right);
  return {
    context: contract(site, place, left.context, right.context),
    type: base(site, place, operation(term.operator, indexOf(left.type), indexOf(right.type))),
    weight: plus(left.weight, right.weight),
    premises: [left, right],
  };
}

/**
 * From `Γ ⊢_M t : Nat[J]`, `J = 0; Δ₁ ⊢_N₁ u : τ` and `J ≥ 1; Δ₂ ⊢_N₂ s : τ`,
 * `Γ ⊎ Δ ⊢_{M + ifz(J, N₁, N₂)} ifz t then u else s : τ`, where `Δ` is `Δ₁` or `Δ₂` as `J` decides.
 */
function inferIfz(gen: Gen, site: Site, place: Place, term: Ifz): Conclusion {
  const tested = GEN(gen, place, term.test);
  const test = callOf(site.defined(place, site.label("Test", "the test of a conditional"), indexOf(tested.type)));
  const zero = GEN(gen, place.assuming("zero", test), term.zero);
  const positive = place.assuming("nonzero", test);
  const { body: nonzero, bound } =
    term.predecessor === null
      ? { body: GEN(gen, positive, term.nonzero), bound: null }
      : gen.rules.bindNumber(gen, site, positive, term.predecessor, operation("-", test, numeral(1)), term.nonzero);
  const taken = { ...nonzero, context: without(nonzero.context, term.predecessor) };
  const chosen = forked(site, place, term.type, test, zero, taken);
  return {
    context: contract(site, place, tested.context, chosen.context),
    type: chosen.type,
    weight: plus(tested.weight, chosen.weight),
    premises: [tested, zero, nonzero],
    bound,
  };
}

export type Branch = Pick<Draft, "context" | "type" | "weight">;

/** The branch that the test selects, as seen from outside both. */
export function forked(
  site: Site,
  place: Place,
  type: SimpleType,
  test: IndexTerm,
  zero: Branch,
  nonzero: Branch,
): Branch {
  const label = site.label("Result", "the value of a conditional");
  return {
    context: contract(
      site,
      place,
      guard(site, place, test, "zero", zero.context),
      guard(site, place, test, "nonzero", nonzero.context),
    ),
    type: FORK({ site, place, type, label }, test, zero.type, nonzero.type),
    weight: choice(test, zero.weight, nonzero.weight),
  };
}
