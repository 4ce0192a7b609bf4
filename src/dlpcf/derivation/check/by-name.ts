/** The precise rules of dℓPCF_N, after Dal Lago and Gaboardi (LICS 2011). */
import { present } from "../../../base/errors.js";
import type { Define, Fix, Lambda, VariableUse } from "../../../core/term.js";
import type { Value } from "../../../core/value.js";
import { type Rules, together, unfold } from "./common.js";
import type { Conclusion, GroundJudgement, Instance } from "./instance.js";
import { arrow, type Ground, modal, base, requireEquivalent, shaped } from "./types.js";

export const BY_NAME: Rules = {
  variable: checkVariable,
  lambda: checkLambda,
  application: checkApplication,
  fix: checkFix,
  define: checkDefine,
  feed,
};

/** `x : [a<1]·σ ⊢_0 x : σ{0/a}`. (App) and (Fix) pay for the look-ups of their variables, and the others pay here. */
function checkVariable(instance: Instance, term: VariableUse): Conclusion {
  const { binders, costs, lookUp } = instance.replay;
  const type = instance.type(instance.judgement.type);
  const binder = binders.get(term.variable);
  const charge = BigInt(costs.evaluate(term)) - (binder === "Abs" || binder === "Fix" ? lookUp : 0n);
  return { context: new Map([[term.variable, modal([type])]]), weight: 0n, type, charge };
}

/** From `Γ, x : [a<I]·σ ⊢_J t : τ`, `Γ ⊢_J λx.t : [a<I]·σ ⊸ τ`. */
function checkLambda(instance: Instance, term: Lambda): Conclusion {
  const { context, weight, type, bound } = instance.premise(0).checkBinding(term.parameter);
  return { context, weight: BigInt(instance.replay.costs.call(term)) + weight, type: arrow(bound, type) };
}

/** From `Γ ⊢_J t : [a<I]·σ ⊸ τ` and `a < I; Δ ⊢_K u : σ`, `Γ ⊎ Σ_{a<I} Δ ⊢_{J + I + Σ_{a<I} K} t u : τ`. */
function checkApplication(instance: Instance): Conclusion {
  const callee = instance.premise(0).check();
  const { from, to } = shaped("arrow", callee.type, "the function's type");
  const copies = supply(instance, 1, from, "the argument's type");
  const { context, weight } = together([callee, ...copies]);
  return { context, weight: weight + instance.replay.lookUp * BigInt(copies.length), type: to };
}

/** From `a < I; Δ ⊢_K v : σ` and `Γ, x : [a<I]·σ ⊢_J t : τ`, `Σ_{a<I} Δ ⊎ Γ ⊢_{Σ_{a<I} K + J} let x = v in t : τ`. */
function checkDefine(instance: Instance, { variable }: Define): Conclusion {
  const body = instance.premise(1).checkBinding(variable);
  return { ...together([...supply(instance, 0, body.bound, "the value's type"), body]), type: body.type };
}

/** Checks a premise `a < I; Δ ⊢_K u : σ` against the demand `[a<I]·σ`. */
function supply(instance: Instance, position: number, demand: Ground, what: string): GroundJudgement[] {
  const { length } = shaped("modal", demand, "the type of a variable").copies;
  const copies = instance.premiseUnder(position, BigInt(length)).map((copy) => copy.check());
  requireEquivalent(what, modal(copies.map(({ type }) => type)), demand);
  return copies;
}

/**
 * From `b < H; Γ, x : [a<I]·σ ⊢_K t : τ` and `σ ≡ τ{b + 1 + △_b^{b+1,a} I / b}`, with `H = △_b^{0,1} I`,
 * `Σ_{b<H} Γ ⊢_{H − 1 + Σ_{b<H} K} fix x.t : τ{0/b}`.
 */
function checkFix(instance: Instance, term: Fix): Conclusion {
  const { costs, lookUp } = instance.replay;
  const { nodes, roots } = unfold(instance, term, 1n, (type) => type);
  const { context, weight } = together(nodes);
  const size = BigInt(nodes.length);
  return {
    context,
    weight: BigInt(costs.unfold(term)) * size + lookUp * (size - 1n) + weight,
    type: present(roots[0]),
  };
}

function feed(type: Ground, input: Value, lookUp: bigint): ReturnType<Rules["feed"]> {
  const { from, to } = shaped("arrow", type, "the entry's type");
  const { copies } = shaped("modal", from, "the type of an input");
  requireEquivalent("the type of an input", from, modal(copies.map(() => base(input))));
  return { rest: to, weight: lookUp * BigInt(copies.length) };
}
