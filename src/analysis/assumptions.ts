/** A claim about no input at all would be proved, and say nothing. So some input must meet the user's assumptions. */
import { InputError } from "../base/errors.js";
import { OutOfTime, type Tools } from "../base/tools.js";
import type { Value } from "../core/value.js";
import { subformulas, variablesOf } from "../logic/formula.js";
import { characterRanges } from "../relations/sizes/sizes.js";
import { ABSURD, Arithmetic, type Decision } from "../search/arithmetic/arithmetic.js";
import { LIMITS } from "./limits.js";
import { meets } from "./measure.js";
import { areIndependent, booleanRanges, type Question } from "./question.js";
import { inputsAt } from "./samples.js";

export async function requireAssumedInput(question: Question, tools: Tools): Promise<void> {
  const { program, assumptions, assumed, sizes } = question;
  if (assumptions.length === 0 || hasSmallInput(question)) return;
  const decision = await new Arithmetic(tools)
    .decide({
      assumptions: [...booleanRanges(program), ...characterRanges(sizes, program), ...assumptions],
      goal: ABSURD,
    })
    .catch((error: unknown): Decision => {
      if (error instanceof OutOfTime) return { kind: "unknown" };
      throw error;
    });
  const used = variablesOf(...assumptions.flatMap(({ left, right }) => [left, right]));
  const named = sizes.filter(({ name, of }) => used.has(name) && of !== null);
  if (decision.kind === "false" && areIndependent(named)) return;
  const listed = assumed.map((text) => `\`${text}\``).join(" and ");
  throw decision.kind === "proved"
    ? new InputError("formula", `in --assume: no input meets ${listed}`)
    : new InputError(
        "formula",
        `in --assume: no input was found that meets ${listed}`,
        null,
        "Try a weaker condition.",
      );
}

/** Tries each input by itself at small sizes, and at those near the numerals of the assumptions. */
function hasSmallInput(question: Question): boolean {
  const { program, assumptions } = question;
  if (program.inputs === null) return false;
  const numerals = subformulas(...assumptions.flatMap(({ left, right }) => [left, right]))
    .flatMap((part) => (part.kind === "number" ? [Number(part.value.abs().floor())] : []))
    .filter((value) => value <= LIMITS.assumedTuples);
  const pools: Value[][] = program.inputs.map(() => []);
  let tried = 0;
  const extend = (chosen: readonly Value[]): boolean => {
    const pool = pools[chosen.length];
    if (pool === undefined) return tried++ < LIMITS.assumedTuples && meets(assumptions, question, chosen);
    return pool.some((value) => tried < LIMITS.assumedTuples && extend([...chosen, value]));
  };
  for (const size of new Set([...LIMITS.sampleSizes, ...numerals.flatMap((value) => [value, value + 1])])) {
    for (const inputs of inputsAt(question, size)) {
      if (meets(assumptions, question, inputs)) return true;
      inputs.forEach((value, position) => pools[position]?.includes(value) || pools[position]?.push(value));
    }
  }
  return extend([]);
}
