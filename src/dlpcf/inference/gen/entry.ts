import type { CostModel } from "../../../core/cost.js";
import { allSubterms, type Term } from "../../../core/term.js";
import type { BaseType } from "../../../core/type.js";
import type { Lowered } from "../../lowering/lower.js";
import { numeral, plus } from "../algebra.js";
import type { Forest } from "../derivation.js";
import { callOf, type IndexSymbol, ONE, sortOfType } from "../index-term.js";
import { BY_NAME } from "./by-name.js";
import { BY_VALUE } from "./by-value.js";
import { type Alphabet, Place } from "./place.js";
import { type Draft, GEN, type Gen } from "./rules.js";
import { shaped, Signature, Site } from "./site.js";

/** All that GEN writes for a program, before simplification. */
export interface Generated {
  readonly root: Draft;
  readonly symbols: readonly IndexSymbol[];
  readonly forests: readonly Forest[];
  readonly results: Gen["results"];
  readonly result: IndexSymbol | null;
  readonly weight: IndexSymbol;
  readonly weightCountsUnfoldings: boolean;
}

/** Runs GEN and, for a first-order entry, specifies the symbols that it leaves open, as the paper's section 5 does. */
export function generate({ program, costs, scale }: Lowered, alphabet: Alphabet, poll: () => void): Generated {
  const terms = allSubterms(program.term);
  const gen: Gen = {
    rules: costs.strategy === "cbv" ? BY_VALUE : BY_NAME,
    costs,
    signature: new Signature(costs.strategy, program.entry, poll),
    forests: [],
    results: new Map(),
    values: new Map(),
    lookUp: costs.strategy === "cbn" ? cheapestLookUp(terms, costs) : 0,
    prepaid: new Set(),
  };
  const place = Place.outermost(alphabet);
  const root = GEN(gen, place, program.term);

  let { type, weight } = root;
  for (const { name, type: input } of program.inputs ?? []) {
    const fed = gen.rules.feed(gen, type, { kind: "input", name, sort: sortOfType(input as BaseType) });
    type = fed.rest;
    weight = plus(weight, fed.weight, numeral(costs.input));
  }

  let entry = program.term;
  while (entry.kind === "define") entry = entry.body;
  const site = new Site(gen.signature, "Entry", entry);
  const output = program.inputs === null ? null : shaped("base", type).index;
  const value =
    output &&
    callOf(
      output,
      output.parameters.map(() => ONE),
    );
  return {
    root,
    symbols: gen.signature.symbols,
    forests: gen.forests.toSorted(
      (a, b) => a.recursion.span.start.offset - b.recursion.span.start.offset || a.recursion.id - b.recursion.id,
    ),
    results: gen.results,
    result: value && site.defined(place, { words: ["result"], meaning: `the result of ${program.entry}` }, value),
    weight: site.defined(
      place,
      { words: ["weight"], meaning: `the cost of ${program.entry}${scale === 1n ? "" : `, times ${scale}`}` },
      weight,
    ),
    weightCountsUnfoldings: terms.every((term) => term.kind !== "fix" || costs.unfold(term) + gen.lookUp > 0),
  };
}

/** A binder cannot tell which occurrence will use a copy, so it pays what they all cost, and each pays the rest. */
function cheapestLookUp(terms: readonly Term[], costs: CostModel): number {
  const uses = terms.filter((term) => term.kind === "variable" && !term.variable.abbreviation);
  return uses.length === 0 ? 0 : uses.reduce((least, use) => Math.min(least, costs.evaluate(use)), Infinity);
}
