/** A refutation laid out for printing: each step that it needs stands once, before its uses. */
import { atomsIn } from "./normal.js";
import type { Polynomial } from "../logic/polynomial.js";
import { postOrder } from "../base/graph.js";
import { type Deduction, namingOf } from "./deduction.js";
import type { Refutation } from "./object.js";

export interface Layout {
  /** Each after those that it needs. What a split supposes is not among them. */
  readonly steps: readonly Deduction[];
  readonly end:
    | Exclude<Refutation, { kind: "split" }>
    | { readonly kind: "split"; readonly sides: readonly { readonly supposed: Deduction; readonly layout: Layout }[] };
}

/** Drops the splits that a side does not need, and puts what both sides need before the split. */
export function layOut(refutation: Refutation): Layout {
  return place(prune(refutation), new Set());
}

interface Pruned {
  /** All that it rests on, each after what that rests on. */
  readonly needs: ReadonlySet<Deduction>;
  readonly end:
    | Exclude<Refutation, { kind: "split" }>
    | { readonly kind: "split"; readonly sides: readonly { readonly supposed: Deduction; readonly rest: Pruned }[] };
}

function prune(refutation: Refutation): Pruned {
  if (refutation.kind !== "split") return { needs: new Set(postOrder(refutation.premises, needsOf)), end: refutation };
  const sides = [];
  for (const { supposed, refutation: inner } of refutation.sides) {
    const rest = prune(inner);
    if (!rest.needs.has(supposed)) return rest;
    sides.push({ supposed, rest });
  }
  return { needs: new Set(sides.flatMap(({ rest }) => [...rest.needs])), end: { kind: "split", sides } };
}

function place({ needs, end }: Pruned, outer: ReadonlySet<Deduction>): Layout {
  const isNew = (step: Deduction): boolean => !outer.has(step) && step.rule.kind !== "supposed";
  if (end.kind !== "split") return { steps: [...needs].filter(isNew), end };
  const steps = [...needs].filter((step) => isNew(step) && end.sides.every(({ rest }) => rest.needs.has(step)));
  const inner = new Set([...outer, ...steps]);
  const sides = end.sides.map(({ supposed, rest }) => ({ supposed, layout: place(rest, inner) }));
  return { steps, end: { kind: "split", sides } };
}

/** Its premises, and the steps that brought in the variables that it spells out. */
function needsOf(step: Deduction): readonly Deduction[] {
  const { rule, premises, polynomial } = step;
  let written: readonly Polynomial[] = [];
  if (rule.kind === "natural" || rule.kind === "supposed") written = [polynomial];
  else if (rule.kind === "law") written = rule.args;
  else if (rule.kind === "multiple") written = [rule.factor];
  const atoms = written.flatMap((part) => [...atomsIn(part).values()]);
  return [...atoms.flatMap((atom) => namingOf(atom) ?? []), ...premises];
}
