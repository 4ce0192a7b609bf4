/** The rules for data, by value. A data type is a base type: it is indexed by a value, and is looked up, never split. */
import { present } from "../../../base/errors.js";
import type { Construct, Literal, Match, Primitive as PrimitiveTerm } from "../../../core/term.js";
import { onData, plus } from "../algebra.js";
import type { DataOperator } from "../data.js";
import { callOf, type IndexTerm } from "../index-term.js";
import { contract, EMPTY, labelOf, without } from "./contexts.js";
import type { Place } from "./place.js";
import { base, type Branch, type Conclusion, type Draft, forked, GEN, type Gen, indexOf } from "./rules.js";
import type { Site } from "./site.js";

/** From `Γₖ ⊢_Kₖ tₖ : Bₖ[Iₖ]`, `⊎ Γₖ ⊢_{Σ Kₖ} f(t₁, …, tₙ) : B[f(I₁, …, Iₙ)]`: a literal, a primitive or a constructor. */
export function inferOperation(
  gen: Gen,
  site: Site,
  place: Place,
  term: Literal | PrimitiveTerm | Construct,
): Conclusion {
  const premises = term.kind === "literal" ? [] : term.operands.map((operand) => GEN(gen, place, operand));
  return {
    context: premises.reduce((joint, { context }) => contract(site, place, joint, context), EMPTY),
    type: base(
      site,
      place,
      onData(
        operatorOf(term),
        premises.map(({ type }) => indexOf(type)),
      ),
    ),
    weight: plus(...premises.map(({ weight }) => weight)),
    premises,
  };
}

function operatorOf(term: Literal | PrimitiveTerm | Construct): DataOperator {
  if (term.kind === "literal") return { kind: "literal", value: term.value, type: term.type };
  return term.kind === "primitive"
    ? { kind: "primitive", name: term.operator }
    : { kind: "construct", head: term.head };
}

/**
 * From `Γ ⊢_M t : D[J]` and, for each case `C(x₁, …, xₙ) → u`, `is_C(J) ≥ 1; Δ, xₖ : Bₖ[C_k(J)] ⊢_N u : τ`,
 * `Γ ⊎ Δ ⊢_{M+N} match t with … : τ`. It is a chain of (If): an arm assumes that the tests before it fail, and the last
 * one needs no test of its own.
 */
export function inferMatch(
  gen: Gen,
  site: Site,
  place: Place,
  { scrutinee, cases, otherwise, type }: Match,
): Conclusion {
  const tested = GEN(gen, place, scrutinee);
  const value = indexOf(tested.type);
  const premises: Draft[] = [tested];

  function arms(position: number, outside: Place): Branch {
    const arm = cases[position];
    const isLast = arm === undefined || (position === cases.length - 1 && otherwise === null);
    const label = site.label("Test", "the test of a constructor");
    const test: IndexTerm | null = isLast
      ? null
      : callOf(site.defined(outside, label, onData({ kind: "is", head: arm.head }, [value])));
    const inside = test === null ? outside : outside.assuming("nonzero", test);
    arm?.variables.forEach((variable, field) => {
      const index = onData({ kind: "field", head: arm.head, position: field }, [value]);
      gen.values.set(variable, base(site, inside, index, labelOf(site, variable)));
    });
    const body = GEN(gen, inside, arm?.body ?? present(otherwise));
    premises.push(body);
    const taken = { ...body, context: (arm?.variables ?? []).reduce(without, body.context) };
    return test === null
      ? taken
      : forked(site, outside, type, test, arms(position + 1, outside.assuming("zero", test)), taken);
  }

  const chosen = arms(0, place);
  const context = contract(site, place, tested.context, chosen.context);
  return { context, type: chosen.type, weight: plus(tested.weight, chosen.weight), premises };
}
