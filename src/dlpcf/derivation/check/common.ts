/** The rules that the two systems have in common. Each computes its conclusion from its premises. */
import { present } from "../../../base/errors.js";
import { operate } from "../../../core/machine/numbers.js";
import type {
  Application,
  Binary,
  Define,
  Fix,
  Ifz,
  Lambda,
  Numeral,
  Tick,
  Unary,
  VariableUse,
} from "../../../core/term.js";
import type { Value } from "../../../core/value.js";
import { NumberedForest } from "../forest.js";
import { asNumber } from "../symbols.js";
import { type Conclusion, type GroundJudgement, type Instance, type Rule, totalWeight } from "./instance.js";
import { Broken, type Ground, base, requireEquivalent, shaped, sumOfContexts } from "./types.js";

/** Where the two systems differ. */
export interface Rules {
  readonly variable: Rule<VariableUse>;
  readonly lambda: Rule<Lambda>;
  readonly application: Rule<Application>;
  readonly fix: Rule<Fix>;
  readonly define: Rule<Define>;
  /** Applies a function once to a number: gives the type of the result, and what the number's look-ups cost. */
  feed(type: Ground, input: Value, lookUp: bigint): { readonly rest: Ground; readonly weight: bigint };
}

/** The sum of the contexts and the sum of the weights. */
export function together(premises: readonly GroundJudgement[]): Omit<GroundJudgement, "type"> {
  return { context: sumOfContexts(premises.map(({ context }) => context)), weight: totalWeight(premises) };
}

/** `⊢_0 n : Nat[n]` */
export function checkNumeral(_instance: Instance, { value }: Numeral): Conclusion {
  return { context: new Map(), weight: 0n, type: base(value) };
}

/** From `Γ ⊢_M t : Nat[I]`, `Γ ⊢_M succ t : Nat[I + 1]` and `Γ ⊢_M pred t : Nat[I ∸ 1]`. A tick keeps any type. */
export function checkUnary(instance: Instance, { kind }: Unary | Tick): Conclusion {
  const operand = instance.premise(0).check();
  if (kind === "tick") return operand;
  return { ...operand, type: base(operate(kind === "succ" ? "+" : "-", numberOf(operand), 1n)) };
}

/** From `Γ ⊢_K t : Nat[I]` and `Δ ⊢_H u : Nat[J]`, `Γ ⊎ Δ ⊢_{K+H} t ∘ u : Nat[I ∘ J]`. */
export function checkOperator(instance: Instance, { operator }: Binary): Conclusion {
  const [left, right] = [instance.premise(0).check(), instance.premise(1).check()];
  return { ...together([left, right]), type: base(operate(operator, numberOf(left), numberOf(right))) };
}

/**
 * From `Γ ⊢_M t : Nat[J]`, `J = 0; Δ ⊢_N u : τ` and `J ≥ 1; Δ ⊢_N s : τ`, `Γ ⊎ Δ ⊢_{M+N} ifz t then u else s : τ`.
 * At numbers one branch has a false constraint, under which every judgement holds.
 */
export function checkIfz(instance: Instance, { predecessor }: Ifz): Conclusion {
  const tested = instance.premise(0).check();
  const test = numberOf(tested);
  const [zero, nonzero] = [instance.branch(1, "zero", test), instance.branch(2, "nonzero", test)];
  const conclude = (taken: GroundJudgement): Conclusion => ({ ...together([tested, taken]), type: taken.type });
  if (test === 0n) return conclude(zero.check());
  if (predecessor === null) return conclude(nonzero.check());
  const taken = nonzero.checkBinding(predecessor);
  for (const copy of taken.bound.kind === "modal" ? taken.bound.copies : [taken.bound])
    requireEquivalent(`the type of ${predecessor.name}`, copy, base(test - 1n));
  return conclude(taken);
}

function numberOf({ type }: GroundJudgement): bigint {
  return asNumber(shaped("base", type, "the type of an operand").value);
}

/** The premises of `Fix`, one for each node `b`. */
export interface Unfolding {
  readonly nodes: readonly GroundJudgement[];
  /** For each `a < trees`, the type that node `△_b^{0,a} I` offers. */
  readonly roots: readonly Ground[];
}

/**
 * Checks `b < H; Γ, x : [a<I]·A ⊢_J t : τ` with `H = △_b^{0,trees} I`, and that each copy `A` is the type that node
 * `b + 1 + △_b^{b+1,a} I` offers.
 */
export function unfold(instance: Instance, { self }: Fix, trees: bigint, offer: (type: Ground) => Ground): Unfolding {
  const { bound } = instance.judgement;
  if (bound?.kind !== "modal") throw new Broken(`${self.name} is not bound at a modal type`);
  const forest = new NumberedForest((node) => instance.premiseFor(0, node).index(bound.potential));
  const nodes = instance.premiseUnder(0, forest.cardinality(0n, trees)).map((node) => node.checkBinding(self));
  const offerOf = (node: bigint): Ground => offer(present(nodes[Number(node)]).type);
  nodes.forEach(({ bound: calls }, node) => {
    const next = BigInt(node) + 1n;
    shaped("modal", calls, self.name).copies.forEach((copy, call) => {
      const child = next + forest.cardinality(next, BigInt(call));
      requireEquivalent(`copy ${call} of ${self.name} in node ${node}, which is node ${child},`, copy, offerOf(child));
    });
  });
  const roots = Array.from({ length: Number(trees) }, (_, use) => offerOf(forest.cardinality(0n, BigInt(use))));
  return { nodes, roots };
}
