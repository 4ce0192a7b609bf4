/** The paper's operations on contexts. By value a variable of a base type is only looked up, so they all leave it as it is. */
import type { Variable } from "../../../core/term.js";
import { callOf, type IndexTerm, NONE, type PathVariable, type Potential } from "../index-term.js";
import { CTR, DIG, type Slot, WEAK } from "./auxiliary.js";
import type { Place } from "./place.js";
import { type Label, type Modal, type Primitive, shaped, type Site, usesOf } from "./site.js";

/** The free variables of a term, and no others. */
export type Context = ReadonlyMap<Variable, Primitive>;

export const EMPTY: Context = new Map();

export function labelOf(site: Site, { name, abbreviation }: Variable): Label {
  const words = abbreviation || name === site.owner ? [name] : [site.owner, name];
  return { words, meaning: abbreviation ? name : `${name} in ${site.owner}` };
}

function slotOf(site: Site, place: Place, variable: Variable): Slot {
  return { site, place, type: variable.type, label: labelOf(site, variable) };
}

/** `Γ ⊎ Δ` */
export function contract(site: Site, place: Place, left: Context, right: Context): Context {
  if (left.size === 0) return right;
  if (right.size === 0) return left;
  const joint = new Map(left);
  for (const [variable, type] of right) {
    const earlier = left.get(variable);
    if (earlier?.kind !== "modal") joint.set(variable, type);
    else joint.set(variable, CTR(slotOf(site, place, variable), earlier, shaped("modal", type)));
  }
  return joint;
}

/** `Σ_{outer<over} Γ` */
export function sumUp(site: Site, place: Place, outer: PathVariable, over: Potential, context: Context): Context {
  return mapModal(context, (variable, type) => DIG(slotOf(site, place, variable), outer, over, type));
}

/** The context of a branch as seen from outside it: where the branch is not taken, each potential is empty. */
export function guard(
  site: Site,
  place: Place,
  test: IndexTerm,
  branch: "zero" | "nonzero",
  context: Context,
): Context {
  return mapModal(context, (variable, type) => {
    const guarded: Potential = { kind: "ifz", test, zero: NONE, nonzero: NONE, [branch]: callOf(type.potential) };
    return { ...type, potential: site.defined(place, usesOf(labelOf(site, variable)), guarded) };
  });
}

/** The type of a variable that is copied, in the context of the term at `place` that it is bound in. */
export function boundType(site: Site, place: Place, variable: Variable, context: Context): Modal {
  const type = context.get(variable);
  return type === undefined ? WEAK(slotOf(site, place, variable)) : shaped("modal", type);
}

export function without(context: Context, variable: Variable | null): Context {
  if (variable === null || !context.has(variable)) return context;
  const rest = new Map(context);
  rest.delete(variable);
  return rest;
}

function mapModal(context: Context, change: (variable: Variable, type: Modal) => Modal): Context {
  const changed = new Map(context);
  for (const [variable, type] of context) if (type.kind === "modal") changed.set(variable, change(variable, type));
  return changed;
}
