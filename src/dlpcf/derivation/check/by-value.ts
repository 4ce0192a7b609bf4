/** The rules of dℓPCF_V, as the paper's figure states them, with equivalence in place of (Subs). */
import type { Define, Fix, Lambda, VariableUse } from "../../../core/term.js";
import { type Rules, together, unfold } from "./common.js";
import type { Conclusion, Instance } from "./instance.js";
import { arrow, Broken, type Ground, modal, base, onlyCopy, requireEquivalent, shaped } from "./types.js";

export const BY_VALUE: Rules = {
  variable: checkVariable,
  lambda: checkLambda,
  application: checkApplication,
  fix: checkFix,
  define: checkDefine,
  feed: (type, input) => ({ rest: apply(type, base(input)), weight: 0n }),
};

/** `x : σ ⊢_0 x : σ`. As the value of a definition, a variable is only renamed, and not looked up. */
function checkVariable(instance: Instance, term: VariableUse): Conclusion {
  const type = instance.type(instance.judgement.type);
  const definition = instance.below?.term;
  const isRenamed = definition?.kind === "define" && definition.value === term;
  return { context: new Map([[term.variable, type]]), weight: 0n, type, ...(isRenamed && { charge: 0n }) };
}

/** From `a < I; Γ, x : σ ⊢_K t : τ`, `Σ_{a<I} Γ ⊢_{I + Σ_{a<I} K} λx.t : [a<I]·(σ ⊸ τ)`. */
function checkLambda(instance: Instance, term: Lambda): Conclusion {
  const potential = potentialOf(instance);
  const copies = instance.premiseUnder(0, potential).map((copy) => copy.checkBinding(term.parameter));
  const { context, weight } = together(copies);
  return {
    context,
    weight: BigInt(instance.replay.costs.call(term)) * potential + weight,
    type: modal(copies.map(({ bound, type }) => arrow(bound, type))),
  };
}

/** From `Γ ⊢_K t : [a<1]·(σ ⊸ τ)` and `Δ ⊢_H u : σ{0/a}`, `Γ ⊎ Δ ⊢_{K+H} t u : τ{0/a}`. */
function checkApplication(instance: Instance): Conclusion {
  const [callee, argument] = [instance.premise(0).check(), instance.premise(1).check()];
  return { ...together([callee, argument]), type: apply(callee.type, argument.type) };
}

function apply(callee: Ground, argument: Ground): Ground {
  const { from, to } = shaped("arrow", onlyCopy(callee, "the function's type"), "the function's type");
  requireEquivalent("the argument's type", argument, from);
  return to;
}

/**
 * From `b < H; Γ, x : [a<I]·A ⊢_J t : [a<1]·B` and `B{0/a}{△_b^{b+1,a} I + b + 1 / b} ≡ A`, with `H = △_b^{0,K} I`,
 * `Σ_{b<H} Γ ⊢_{H + Σ_{b<H} J} fix x.t : [a<K]·B{0/a}{△_b^{0,a} I / b}`.
 */
function checkFix(instance: Instance, term: Fix): Conclusion {
  const { nodes, roots } = unfold(instance, term, potentialOf(instance), (type) => onlyCopy(type, "the body's type"));
  const { context, weight } = together(nodes);
  return { context, weight: BigInt(instance.replay.costs.unfold(term) * nodes.length) + weight, type: modal(roots) };
}

/** From `Δ ⊢_H v : σ` and `Γ, x : σ ⊢_K t : τ`, `Δ ⊎ Γ ⊢_{H+K} let x = v in t : τ`. */
function checkDefine(instance: Instance, { variable }: Define): Conclusion {
  const [value, body] = [instance.premise(0).check(), instance.premise(1).checkBinding(variable)];
  requireEquivalent("the value's type", value.type, body.bound);
  return { ...together([value, body]), type: body.type };
}

/** A value's potential is chosen by its user, so it is read off the conclusion. */
function potentialOf(instance: Instance): bigint {
  const { type } = instance.judgement;
  if (type.kind !== "modal") throw new Broken("the type of a function is not modal");
  return instance.index(type.potential);
}
