import type { Variable } from "../../src/core/term.js";
import type { Derived } from "../../src/dlpcf/derivation/subject.js";
import type { Judgement, LinearType } from "../../src/dlpcf/inference/derivation.js";
import type { IndexTerm, Scope } from "../../src/dlpcf/inference/index-term.js";

/** One index of one judgement. */
export interface Site {
  readonly kind: "weight" | "potential" | "nat";
  readonly judgement: Judgement;
  readonly index: IndexTerm;
  /** Where the index is read: the judgement's constraints, and those of the modalities around it. */
  readonly scope: Scope;
  put(index: IndexTerm): Judgement;
}

export function sitesOf(judgement: Judgement): Site[] {
  const { scope, weight, type, context, bound, premises } = judgement;
  const within = (type: LinearType, scope: Scope, put: (type: LinearType) => Judgement): Site[] => {
    if (type.kind === "base")
      return [{ kind: "nat", judgement, index: type.index, scope, put: (index) => put({ ...type, index }) }];
    if (type.kind === "arrow")
      return [
        ...within(type.from, scope, (from) => put({ ...type, from })),
        ...within(type.to, scope, (to) => put({ ...type, to })),
      ];
    const inside: Scope = {
      outer: scope,
      constraint: { kind: "copy", variable: type.variable, range: type.potential },
    };
    return [
      { kind: "potential", judgement, index: type.potential, scope, put: (potential) => put({ ...type, potential }) },
      ...within(type.body, inside, (body) => put({ ...type, body })),
    ];
  };
  const withEntry = (variable: Variable) => (entry: LinearType) => ({
    ...judgement,
    context: new Map(context).set(variable, entry),
  });
  return [
    { kind: "weight", judgement, index: weight, scope, put: (weight) => ({ ...judgement, weight }) },
    ...within(type, scope, (type) => ({ ...judgement, type })),
    ...[...context].flatMap(([variable, entry]) => within(entry, scope, withEntry(variable))),
    ...(bound === null ? [] : within(bound, premises.at(-1)!.scope, (bound) => ({ ...judgement, bound }))),
  ];
}

export function replaced(subject: Derived, old: Judgement, fresh: Judgement): Derived {
  const swap = (judgement: Judgement): Judgement =>
    judgement === old ? fresh : { ...judgement, premises: judgement.premises.map(swap) };
  const { root, auxiliary } = subject.inference.derivation();
  const derivation = { root: swap(root), auxiliary };
  return { ...subject, inference: { ...subject.inference, derivation: () => derivation } };
}

export function offByOne(index: IndexTerm, operator: "+" | "-"): IndexTerm {
  return { kind: "operation", operator, left: index, right: { kind: "numeral", value: 1n } };
}
