/** Remembers what each step of the search found, so that a helper is searched once for all its callers. */
import { present } from "../base/errors.js";
import type { Condition, Formula } from "../logic/formula.js";
import { normalise } from "./arithmetic/normalise.js";
import type { Claim, Fact } from "../proof/claims.js";
import type { Knowledge } from "./knowledge.js";
import { CACHE } from "./limits.js";
import type { View } from "./guess/view.js";

/** The claims of one lemma, each with the position of its member in the group. */
export type Remembered = readonly { readonly member: number; readonly claim: Claim }[];

/** It holds guesses that once passed, and they are checked again wherever they are used. Keep one for each file. */
export class LemmaCache {
  private readonly steps = new Map<string, readonly Remembered[]>();

  /** The lemmas of a step, which are none if it found nothing. Undefined if it has not been taken. */
  get(key: string): readonly Remembered[] | undefined {
    return this.steps.get(key);
  }

  set(key: string, lemmas: readonly Remembered[]): void {
    this.steps.set(key, lemmas);
    if (this.steps.size > CACHE.steps) this.steps.delete(present(this.steps.keys().next().value));
  }
}

/** All that a step sees of a group: its paths, and what is known of it and of its callees. Names of recurrences are not. */
export function fingerprint(view: View, knowledge: Knowledge): string {
  const text = (formula: Formula): string => normalise(formula).key;
  const test = ({ left, relation, right }: Condition): string => `${text(left)}${relation}${text(right)}`;
  const claimed = ({ given, claim }: Fact): unknown[] => [
    given.map(test),
    claim.kind === "output"
      ? [claim.output, claim.relation, text(claim.formula)]
      : claim.kind === "relation" && test(claim.condition),
  ];
  const facts = (name: string): unknown[] => knowledge.about(name).map(({ fact }) => claimed(fact));
  return JSON.stringify(
    view.map(({ name, parameters, given, routes }) => [
      parameters,
      given.map(test),
      facts(name),
      routes.map(({ sites, end, values }) => [
        sites.map(({ call, args }) => {
          const position = view.findIndex((member) => member.name === call.callee);
          return [position < 0 ? facts(call.callee) : position, args.map(text), call.binds];
        }),
        end.tests.map(test),
        values.map(text),
      ]),
    ]),
  );
}
