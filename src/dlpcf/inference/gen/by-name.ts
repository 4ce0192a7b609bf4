/** The rules of dℓPCF_N, after Dal Lago and Gaboardi (LICS 2011). Copying is paid for where an argument is passed. */
import type { Application, Define, Fix, Lambda, Term, Variable, VariableUse } from "../../../core/term.js";
import { count, numeral, operation, plus, times } from "../algebra.js";
import { callOf, type IndexTerm, ONE, SINGLE } from "../index-term.js";
import { DER, EQ, SUBS } from "./auxiliary.js";
import { boundType, type Context, contract, labelOf, sumUp, without } from "./contexts.js";
import type { Place } from "./place.js";
import {
  type Binding,
  closeForest,
  type Conclusion,
  type Draft,
  FREE,
  GEN,
  type Gen,
  openForest,
  type RuleSet,
  sumOf,
  valueLabel,
} from "./rules.js";
import { type Modal, type Primitive, shaped, type Site, specify } from "./site.js";

export const BY_NAME: RuleSet = {
  variable: inferVariable,
  lambda: inferLambda,
  application: inferApplication,
  fix: inferFix,
  define: inferDefine,
  bindNumber,
  feed,
};

/** `x : [a<1]·σ ⊢_0 x : σ{0/a}` */
function inferVariable(gen: Gen, site: Site, place: Place, term: VariableUse): Conclusion {
  const label = labelOf(site, term.variable);
  const entry = site.duplicable(place, term.type, label);
  const type = site.annotate(place, term.type, label);
  specify(entry.potential, SINGLE);
  DER(place, entry.body, type);
  const charge = gen.costs.evaluate(term) - (gen.prepaid.has(term.variable) ? gen.lookUp : 0);
  return { context: new Map([[term.variable, entry]]), type, weight: FREE, premises: [], charge };
}

/** From `Γ, x : [a<I]·σ ⊢_J t : τ`, `Γ ⊢_J λx.t : [a<I]·σ ⊸ τ`. */
function inferLambda(gen: Gen, site: Site, place: Place, term: Lambda): Conclusion {
  gen.prepaid.add(term.parameter);
  const { body, bound } = bind(gen, site, place, term.parameter, term.body);
  return {
    context: without(body.context, term.parameter),
    type: { kind: "arrow", from: bound, to: body.type },
    weight: plus(body.weight, numeral(gen.costs.call(term))),
    premises: [body],
    bound,
  };
}

function bind(gen: Gen, site: Site, place: Place, variable: Variable, term: Term): Binding & { readonly bound: Modal } {
  const body = GEN(gen, place, term);
  return { body, bound: boundType(site, place, variable, body.context) };
}

function bindNumber(gen: Gen, site: Site, place: Place, variable: Variable, value: IndexTerm, body: Term): Binding {
  const binding = bind(gen, site, place, variable, body);
  specify(shaped("base", binding.bound.body).index, value);
  return binding;
}

/** From `Γ ⊢_J t : [a<I]·σ ⊸ τ` and `a < I; Δ ⊢_K u : σ`, `Γ ⊎ Σ_{a<I} Δ ⊢_{J + I + Σ_{a<I} K} t u : τ`. */
function inferApplication(gen: Gen, site: Site, place: Place, term: Application): Conclusion {
  const callee = GEN(gen, place, term.callee);
  const { from, to } = shaped("arrow", callee.type);
  const demand = shaped("modal", from);
  const argument = promote(gen, site, place, term.argument, demand);
  return {
    context: contract(site, place, callee.context, argument.context),
    type: to,
    weight: plus(callee.weight, lookUps(gen, demand), argument.weight),
    premises: [callee, argument.premise],
  };
}

/** From `a < I; Δ ⊢_K v : σ` and `Γ, x : [a<I]·σ ⊢_J t : τ`, `Σ_{a<I} Δ ⊎ Γ ⊢_{J + Σ_{a<I} K} define x = v in t : τ`. */
function inferDefine(gen: Gen, site: Site, place: Place, term: Define): Conclusion {
  const { body, bound } = bind(gen, site, place, term.variable, term.body);
  const value = promote(gen, site, place, term.value, bound);
  return {
    context: contract(site, place, value.context, without(body.context, term.variable)),
    type: body.type,
    weight: plus(value.weight, body.weight),
    premises: [value.premise, body],
    bound,
  };
}

interface Promotion {
  readonly premise: Draft;
  readonly context: Context;
  readonly weight: IndexTerm;
}

/** Types a term once for all the copies in `demand`, and sums its context and its weight over them. */
function promote(gen: Gen, site: Site, place: Place, term: Term, demand: Modal): Promotion {
  const copies = callOf(demand.potential);
  const { variable, inside } = place.under(copies);
  const premise = GEN(gen, inside, term);
  EQ(inside, premise.type, demand.body);
  const weight = sumOf(site, place, copies, inside, premise.weight, "one evaluation of an argument");
  return { premise, context: sumUp(site, place, variable, copies, premise.context), weight };
}

/**
 * From `b < H; Γ, x : [a<I]·σ ⊢_K t : τ` and `σ ≡ τ{b + 1 + △_b^{b+1,a} I / b}`, with `H = △_b^{0,1} I`,
 * `Σ_{b<H} Γ ⊢_{H − 1 + Σ_{b<H} K} fix x.t : τ{0/b}`.
 */
function inferFix(gen: Gen, site: Site, place: Place, term: Fix): Conclusion {
  const nodes = openForest(gen, site, place, term);
  const forest = callOf(nodes);
  const { variable: node, inside } = place.under(forest);
  gen.prepaid.add(term.self);
  const { body, bound } = bind(gen, site, inside, term.self, term.body);

  const type = site.annotate(place, term.type, valueLabel(site));
  const { root, child } = closeForest(site, nodes, SINGLE, node, inside, bound);
  SUBS(place, body.type, [root(ONE)], type, []);
  SUBS(place, body.type, [child], bound.body, [node, bound.variable]);
  const weight = plus(
    times(gen.costs.unfold(term), count(forest)),
    times(gen.lookUp, operation("-", count(forest), numeral(1))),
    sumOf(site, place, forest, inside, body.weight, "one unfolding"),
  );
  return {
    context: sumUp(site, place, node, forest, without(body.context, term.self)),
    type,
    weight,
    premises: [body],
    bound,
  };
}

/** `[a<I]·Nat[g(a)] ⊸ τ` is completed by `g(a) = input`, and the input is looked up `I` times. */
function feed(gen: Gen, type: Primitive, input: IndexTerm): ReturnType<RuleSet["feed"]> {
  const { from, to } = shaped("arrow", type);
  const demand = shaped("modal", from);
  specify(shaped("base", demand.body).index, input);
  return { rest: to, weight: lookUps(gen, demand) };
}

function lookUps(gen: Gen, demand: Modal): IndexTerm {
  return times(gen.lookUp, count(callOf(demand.potential)));
}
