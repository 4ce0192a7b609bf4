/** The derivation as a flat list, for whatever lays it out. */
import type { Judgement } from "../inference/derivation.js";

export interface Step {
  /** From 1, each conclusion before its premises. */
  readonly number: number;
  readonly judgement: Judgement;
  /** The number of rules between it and the root. */
  readonly depth: number;
  readonly premises: readonly number[];
}

/** A term's own premises show the rest of it. */
export const MAX_TERM_LENGTH = 44;

export function stepsOf(root: Judgement): Step[] {
  const steps: Step[] = [];
  const pending = [{ judgement: root, depth: 0, siblings: [] as number[] }];
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    const { judgement, depth, siblings } = next;
    const premises: number[] = [];
    siblings.push(steps.push({ number: steps.length + 1, judgement, depth, premises }));
    for (const premise of judgement.premises.toReversed())
      pending.push({ judgement: premise, depth: depth + 1, siblings: premises });
  }
  return steps;
}
