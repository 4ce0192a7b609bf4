/** The search for an input on which a program diverges. Running out of fuel only picks the inputs to look at. */
import type { Span } from "../../base/span.js";
import { checkDeadline, type Deadline } from "../../base/tools.js";
import { run } from "../../core/machine/run.js";
import type { Program } from "../../core/term.js";
import type { Value } from "../../core/value.js";
import { inputsOfSize, randomInputs } from "./inputs.js";
import { LIMITS } from "./limits.js";
import { endlessRecursion } from "./ray.js";
import { repeatedCall } from "./repeat.js";

export interface Divergence {
  readonly inputs: readonly Value[];
  /** Of the function that never returns. */
  readonly name: string;
  readonly span: Span;
  readonly reason: string;
}

export interface DivergenceOptions {
  readonly accepts?: (inputs: readonly Value[]) => boolean;
}

/** Tries small inputs first. Throws `OutOfTime` at the deadline. */
export function findDivergence(
  program: Program,
  deadline: Deadline,
  { accepts = () => true }: DivergenceOptions = {},
): Divergence | null {
  let suspects = 0;
  for (const inputs of candidates(program)) {
    checkDeadline(deadline);
    if (!accepts(inputs) || run(program, inputs, { strategy: "cbv", fuel: LIMITS.suspectRun }).kind !== "stopped")
      continue;
    const found = divergenceOn(program, inputs);
    if (found !== null || ++suspects >= LIMITS.suspects) return found;
  }
  return null;
}

/** Why the program diverges on these inputs, if that can be proved. */
export function divergenceOn(program: Program, inputs: readonly Value[]): Divergence | null {
  const body = repeatedCall(program, inputs, LIMITS.suspectRun);
  if (body !== null) {
    const { name, span } = body.owner ?? { name: program.entry, span: body.span };
    return { inputs, name, span, reason: `a call of ${name} leads to the same call again` };
  }
  const callee = endlessRecursion(program, inputs);
  if (callee === null) return null;
  const { name, span } = callee;
  return {
    inputs,
    name,
    span,
    reason: `${name} calls itself for ever, on arguments that pass the same tests each time`,
  };
}

function* candidates(program: Program): Generator<Value[]> {
  for (const size of LIMITS.divergingSizes) {
    yield* inputsOfSize(program, size);
    if (program.parameters.length === 0) return;
    let count = 0;
    for (const inputs of randomInputs(program, size)) {
      if (++count > LIMITS.randomInputs) break;
      yield inputs;
    }
  }
}
