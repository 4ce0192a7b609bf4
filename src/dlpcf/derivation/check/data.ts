/** The rules for data. */
import { present } from "../../../base/errors.js";
import { PRIMITIVES } from "../../../core/primitives.js";
import type { Construct, Literal, Match, Primitive } from "../../../core/term.js";
import type { Value } from "../../../core/value.js";
import { together } from "./common.js";
import type { Conclusion, GroundJudgement, Instance } from "./instance.js";
import { base, Broken, requireEquivalent, shaped } from "./types.js";

/** `⊢_0 c : B[c]` */
export function checkLiteral(_instance: Instance, { value }: Literal): Conclusion {
  return { context: new Map(), weight: 0n, type: base(value) };
}

/** From `Γₖ ⊢_Kₖ tₖ : Bₖ[Iₖ]`, `⊎ Γₖ ⊢_{Σ Kₖ} f(t₁, …, tₙ) : B[f(I₁, …, Iₙ)]`. */
export function checkOperation(instance: Instance, term: Primitive | Construct): Conclusion {
  const premises = term.operands.map((_, position) => instance.premise(position).check());
  const fields = premises.map(valueOf);
  const value = term.kind === "construct" ? { head: term.head, fields } : PRIMITIVES[term.operator].apply(...fields);
  return { ...together(premises), type: base(value) };
}

/**
 * From `Γ ⊢_M t : D[C(I₁, …, Iₙ)]` and `Δ, xₖ : Bₖ[Iₖ] ⊢_N u : τ` for the arm `C(x₁, …, xₙ) → u`,
 * `Γ ⊎ Δ ⊢_{M+N} match t with … : τ`. At values the constraints of that arm must hold, and those of no other.
 */
export function checkMatch(instance: Instance, { cases }: Match): Conclusion {
  const tested = instance.premise(0).check();
  const value = valueOf(tested);
  if (typeof value !== "object") throw new Broken("the value that is matched has no constructor");
  const arm = cases.find(({ head }) => head === value.head);
  const taken = instance.arm(1 + (arm === undefined ? cases.length : cases.indexOf(arm))).check();
  const context = new Map(taken.context);
  for (const [position, variable] of arm?.variables.entries() ?? []) {
    const field = base(present(value.fields[position]));
    requireEquivalent(`the type of ${variable.name}`, context.get(variable) ?? field, field);
    context.delete(variable);
  }
  return { ...together([tested, { ...taken, context }]), type: taken.type };
}

function valueOf({ type }: GroundJudgement): Value {
  return shaped("base", type, "the type of an operand").value;
}
