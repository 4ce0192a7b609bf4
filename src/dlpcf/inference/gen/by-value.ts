/** The rules of dℓPCF_V, the paper's figure 4. Copying is paid for where a function is made. */
import { present } from "../../../base/errors.js";
import type { Application, Define, Fix, Lambda, Term, Variable, VariableUse } from "../../../core/term.js";
import { count, plus, times } from "../algebra.js";
import { callOf, type IndexSymbol, type IndexTerm, ONE, SINGLE } from "../index-term.js";
import { DER, EQ, SUBS } from "./auxiliary.js";
import { boundType, contract, labelOf, sumUp, without } from "./contexts.js";
import type { Place } from "./place.js";
import {
  applyRule,
  type Binding,
  closeForest,
  type Conclusion,
  FREE,
  GEN,
  type Gen,
  indexOf,
  base,
  openForest,
  type RuleSet,
  sumOf,
  valueLabel,
} from "./rules.js";
import { type Label, type Primitive, shaped, type Site, specify, usesOf } from "./site.js";

export const BY_VALUE: RuleSet = {
  variable: inferVariable,
  lambda: inferLambda,
  application: inferApplication,
  fix: inferFix,
  define: inferDefine,
  bindNumber,
  feed,
};

/** `x : σ ⊢_0 x : σ` */
function inferVariable(gen: Gen, site: Site, place: Place, { variable }: VariableUse): Conclusion {
  const label = labelOf(site, variable);
  const number = gen.values.get(variable);
  const type = number ? base(site, place, indexOf(number), label) : site.annotate(place, variable.type, label);
  return { context: new Map([[variable, number ?? type]]), type, weight: FREE, premises: [] };
}

/** From `a < I; Γ, x : σ ⊢_K t : τ`, `Σ_{a<I} Γ ⊢_{I + Σ_{a<I} K} λx.t : [a<I]·(σ ⊸ τ)`. */
function inferLambda(gen: Gen, site: Site, place: Place, term: Lambda): Conclusion {
  const potential = site.symbol(place, "copies", usesOf(functionLabel(site)));
  const copies = callOf(potential);
  const { variable, inside } = place.under(copies);
  const { body, bound } = bindParameter(gen, site, inside, term);
  return {
    context: sumUp(site, place, variable, copies, without(body.context, term.parameter)),
    type: { kind: "modal", variable, potential, body: { kind: "arrow", from: bound, to: body.type } },
    weight: plus(
      times(gen.costs.call(term), count(copies)),
      sumOf(site, place, copies, inside, body.weight, "one call of a function"),
    ),
    premises: [body],
    bound,
  };
}

/** The same rule where `I` is known to be 1, as in a `let`: no symbol takes `a`, and each sum is its one summand. */
function inferAppliedLambda(gen: Gen, site: Site, place: Place, term: Lambda): Conclusion {
  const potential = site.defined(place, usesOf(functionLabel(site)), SINGLE);
  const { variable, inside } = place.under(SINGLE);
  const { body, bound } = bindParameter(gen, site, inside, term);
  return {
    context: without(body.context, term.parameter),
    type: { kind: "modal", variable, potential, body: { kind: "arrow", from: bound, to: body.type } },
    weight: plus(body.weight, times(gen.costs.call(term), count(SINGLE))),
    premises: [body],
    bound,
  };
}

function bindParameter(gen: Gen, site: Site, place: Place, { parameter, body }: Lambda): Binding {
  const isNumber = parameter.type.kind !== "arrow";
  const number = isNumber ? site.annotate(place, parameter.type, labelOf(site, parameter)) : null;
  return bind(gen, site, place, parameter, number, body);
}

/** A base type is made by its binder, and a function's by its uses. */
function bind(gen: Gen, site: Site, place: Place, variable: Variable, number: Primitive | null, term: Term): Binding {
  if (number !== null) gen.values.set(variable, number);
  const body = GEN(gen, place, term);
  return { body, bound: number ?? boundType(site, place, variable, body.context) };
}

function bindNumber(gen: Gen, site: Site, place: Place, variable: Variable, value: IndexTerm, body: Term): Binding {
  return bind(gen, site, place, variable, base(site, place, value, labelOf(site, variable)), body);
}

/** From `Γ ⊢_K t : [a<1]·(σ ⊸ τ)` and `Δ ⊢_H u : σ{0/a}`, `Γ ⊎ Δ ⊢_{K+H} t u : τ{0/a}`. */
function inferApplication(gen: Gen, site: Site, place: Place, term: Application): Conclusion {
  const callee =
    term.callee.kind === "lambda"
      ? applyRule(gen, place, term.callee, "Abs", inferAppliedLambda)
      : GEN(gen, place, term.callee);
  const argument = GEN(gen, place, term.argument);
  const { potential, body } = shaped("modal", callee.type);
  const type = site.annotate(place, term.type, valueLabel(site));
  const use: Primitive = { kind: "arrow", from: argument.type, to: type };
  if (term.callee.kind === "lambda") {
    EQ(place, body, use);
  } else {
    specify(potential, SINGLE);
    DER(place, body, use);
  }
  const context = contract(site, place, callee.context, argument.context);
  return { context, type, weight: plus(callee.weight, argument.weight), premises: [callee, argument] };
}

/**
 * From `b < H; Γ, x : [a<I]·A ⊢_J t : [a<1]·B` and `A ≡ B{0/a}{b + 1 + △_b^{b+1,a} I / b}`, with `H = △_b^{0,K} I`,
 * `Σ_{b<H} Γ ⊢_{H + Σ_{b<H} J} fix x.t : [a<K]·B{0/a}{△_b^{0,a} I / b}`.
 */
function inferFix(gen: Gen, site: Site, place: Place, term: Fix): Conclusion {
  const nodes = openForest(gen, site, place, term);
  const forest = callOf(nodes);
  const { variable: node, inside } = place.under(forest);
  const { body, bound } = bind(gen, site, inside, term.self, null, term.body);
  const self = shaped("modal", bound);
  const unfolded = shaped("modal", body.type);
  specify(unfolded.potential, SINGLE);

  gen.results.set(nodes, resultOf(unfolded));

  const name = present(nodes.recursion).name;
  const type = site.duplicable(place, term.type, { words: [name], meaning: name });
  const { root, child } = closeForest(site, nodes, callOf(type.potential), node, inside, self);
  SUBS(place, unfolded.body, [root(type.variable), ONE], type.body, [type.variable]);
  // A body that never calls itself has no children. Equations for them would hide that a potential has one copy.
  if (body.context.has(term.self)) SUBS(place, unfolded.body, [child, ONE], self.body, [node, self.variable]);
  return {
    context: sumUp(site, place, node, forest, without(body.context, term.self)),
    type,
    weight: plus(
      times(gen.costs.unfold(term), count(forest)),
      sumOf(site, place, forest, inside, body.weight, "one unfolding"),
    ),
    premises: [body],
    bound,
  };
}

/** The index of what a function gives once it has all its arguments. */
function resultOf(type: Primitive): IndexSymbol {
  return type.kind === "base" ? type.index : resultOf(type.kind === "arrow" ? type.to : type.body);
}

/** From `Δ ⊢_H v : σ` and `Γ, x : σ ⊢_K t : τ`, `Δ ⊎ Γ ⊢_{H+K} define x = v in t : τ`. The value is typed once. */
function inferDefine(gen: Gen, site: Site, place: Place, term: Define): Conclusion {
  const value =
    term.value.kind === "variable"
      ? applyRule(gen, place, term.value, "Ax", (...rule) => ({ ...inferVariable(...rule), charge: 0 }))
      : GEN(gen, place, term.value);
  const number = value.type.kind === "base" ? value.type : null;
  const { body, bound } = bind(gen, site, place, term.variable, number, term.body);
  if (number === null) EQ(place, value.type, bound);
  const context = contract(site, place, value.context, without(body.context, term.variable));
  return { context, type: body.type, weight: plus(value.weight, body.weight), premises: [value, body], bound };
}

/** The paper's section 5: `[a<f]·(Nat[g(a)] ⊸ τ)` is completed by `f = 1` and `g(a) = input`. */
function feed(_gen: Gen, type: Primitive, input: IndexTerm): ReturnType<RuleSet["feed"]> {
  const { potential, body } = shaped("modal", type);
  const { from, to } = shaped("arrow", body);
  specify(potential, SINGLE);
  specify(shaped("base", from).index, input);
  return { rest: to, weight: FREE };
}

function functionLabel({ owner }: Site): Label {
  return { words: [owner], meaning: `a function in ${owner}` };
}
