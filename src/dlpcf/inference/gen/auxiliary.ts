/**
 * The auxiliary algorithms of the paper's section 4.4, shared by both strategies. Each writes the equations that make
 * two types equivalent, and keeps one invariant: the outputs of a type are defined from its inputs.
 */
import { present } from "../../../base/errors.js";
import type { SimpleType } from "../../../core/type.js";
import { sampleValue } from "../../../core/value.js";
import { constant, numeral } from "../algebra.js";
import type { Family, IndexSymbol, IndexTerm, Path, PathVariable, Potential, Sort } from "../index-term.js";
import { callOf, NONE, ONE } from "../index-term.js";
import type { Place } from "./place.js";
import { type Label, type Modal, type Primitive, shaped, type Site, specify } from "./site.js";

/** Fresh types for one variable or term: where they stand, and what they annotate. */
export interface Slot {
  readonly site: Site;
  readonly place: Place;
  readonly type: SimpleType;
  readonly label: Label;
}

/**
 * Walks two types of one skeleton and writes one equation a symbol: the taker's numbers come from the giver, the
 * giver's potentials from the taker, and left of an arrow the two change roles. The paths serve as arguments on one
 * side of an equation and as patterns on the other, so both lists must hold the same variables, each once.
 */
function connect(giver: Primitive, giverAt: readonly Path[], taker: Primitive, takerAt: readonly Path[]): void {
  switch (giver.kind) {
    case "base":
      specify(shaped("base", taker).index, callOf(giver.index, giverAt), takerAt);
      return;
    case "arrow": {
      const { from, to } = shaped("arrow", taker);
      connect(from, takerAt, giver.from, giverAt);
      return connect(giver.to, giverAt, to, takerAt);
    }
    case "modal": {
      const { variable, potential, body } = shaped("modal", taker);
      specify(giver.potential, callOf(potential, takerAt), giverAt);
      return connect(giver.body, [...giverAt, variable], body, [...takerAt, variable]);
    }
  }
}

/** EQ: `giver ≡ taker`. */
export function EQ(place: Place, giver: Primitive, taker: Primitive): void {
  connect(giver, place.parameters, taker, place.parameters);
}

/** SUBS: `giver{paths} ≡ taker`, where the taker stands under `variables`, which are those of the paths. */
export function SUBS(
  place: Place,
  giver: Primitive,
  paths: readonly Path[],
  taker: Primitive,
  variables: readonly PathVariable[],
): void {
  connect(giver, [...place.parameters, ...paths], taker, [...place.parameters, ...variables]);
}

/** DER, dereliction: `giver{0/a} ≡ taker`, where the giver is the body of a type `[a<1]·A`. */
export function DER(place: Place, giver: Primitive, taker: Primitive): void {
  SUBS(place, giver, [ONE], taker, []);
}

/** CTR, contraction: a fresh type equivalent to `left ⊎ right`. */
export function CTR({ site, place, type, label }: Slot, left: Modal, right: Modal): Modal {
  const joint = site.duplicable(place, type, label);
  const before = callOf(left.potential);
  specify(joint.potential, { kind: "union", left: before, right: callOf(right.potential) });
  share(place, joint, { kind: "left", copy: left.variable, before }, left);
  share(place, joint, { kind: "right", copy: right.variable, before }, right);
  return joint;
}

/** DIG, digging: a fresh type equivalent to `Σ_{outer<over} part`. */
export function DIG({ site, place, type, label }: Slot, outer: PathVariable, over: Potential, part: Modal): Modal {
  const joint = site.duplicable(place, type, label);
  const each: Family = { symbol: part.potential, args: place.parameters };
  specify(joint.potential, { kind: "dig", over, each });
  share(place, joint, { kind: "in", outer, copy: part.variable, each }, part);
  return joint;
}

/** Serves the copies of `part` by those of `joint` that have the form `path`. */
function share(place: Place, joint: Modal, path: Path, part: Modal): void {
  connect(joint.body, [...place.parameters, path], part.body, [...part.potential.parameters, part.variable]);
}

/** WEAK, weakening: a fresh type `[a<0]·A` for a variable that is not used. Its inputs get arbitrary values. */
export function WEAK({ site, place, type, label }: Slot): Modal {
  const unused = site.duplicable(place, type, label);
  for (const symbol of symbolsOf(unused, false)) {
    const value = arbitrary(symbol.sort);
    if (value !== null) specify(symbol, value);
  }
  return unused;
}

/** Null for a type with no value. */
function arbitrary(sort: Sort): IndexTerm | null {
  if (typeof sort === "string") return sort === "copies" ? NONE : numeral(0);
  const value = sampleValue(sort, 0);
  return value === null ? null : constant(value, sort);
}

/** FORK: a fresh type equivalent to `zero` where `test = 0`, and to `nonzero` elsewhere. */
export function FORK(
  { site, place, type, label }: Slot,
  test: IndexTerm,
  zero: Primitive,
  nonzero: Primitive,
): Primitive {
  const joint = site.annotate(place, type, label);
  const [zeroOutputs, nonzeroOutputs] = [symbolsOf(zero, true), symbolsOf(nonzero, true)];
  symbolsOf(joint, true).forEach((output, position) => {
    const from = (outputs: readonly IndexSymbol[]): IndexTerm => callOf(present(outputs[position]), output.parameters);
    specify(output, { kind: "ifz", test, zero: from(zeroOutputs), nonzero: from(nonzeroOutputs) });
  });
  const inputs = symbolsOf(joint, false);
  for (const branch of [zero, nonzero]) {
    symbolsOf(branch, false).forEach((input, position) =>
      specify(input, callOf(present(inputs[position]), input.parameters)),
    );
  }
  return joint;
}

/** The positive symbols of a type, which the typed term defines, or the negative ones, which its user defines. */
function symbolsOf(type: Primitive, positive: boolean): IndexSymbol[] {
  switch (type.kind) {
    case "base":
      return positive ? [type.index] : [];
    case "arrow":
      return [...symbolsOf(type.from, !positive), ...symbolsOf(type.to, positive)];
    case "modal":
      return [...(positive ? [] : [type.potential]), ...symbolsOf(type.body, positive)];
  }
}
