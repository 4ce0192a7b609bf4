/** The section that `--check` adds. */
import { nearestNumber } from "../../core/cost.js";
import { Rational } from "../../logic/rational.js";
import type { Failed, Passed } from "./check/check.js";
import { shorten } from "./concrete.js";
import { counted, paragraph } from "./layout.js";
import { entriesOf } from "./semantics.js";
import { stepsOf } from "./steps.js";
import { type Derived, placeOf } from "./subject.js";
import { shownEnding } from "./wording.js";

export function passedLines(subject: Derived, { instances, equations, result, weight }: Passed): string[] {
  const { inference } = subject;
  const ending = shownEnding(subject, inference.lowered.endingOf(result)).replace(" ", ", ");
  const cost = inference.lowered.scale === 1n ? weight : nearestNumber(Rational.of(weight, inference.lowered.scale));
  const steps = stepsOf(inference.derivation().root);
  const byRule = new Map<string, number>();
  for (const [{ rule }, count] of instances) byRule.set(rule, (byRule.get(rule) ?? 0) + count);
  const total = [...byRule.values()].reduce((sum, count) => sum + count, 0);
  const rules = [...byRule].map(([rule, count]) => `${rule} ${count}`).sort();
  const idle = steps.filter(({ judgement }) => !instances.has(judgement)).map(({ number }) => number);
  const sentences = [
    `${counted(total, "rule instance")} checked on numbered copies: ${rules.join(", ")}.`,
    `Each symbol is defined and meets its equations as printed, at ${counted(equations, "point")} in all.`,
    shorten(`The machine's run has the same ${ending}, and the same cost, ${cost}.`),
  ];
  if (idle.length > 0)
    sentences.push(
      `Nothing to check in step${idle.length === 1 ? "" : "s"} ${rangesOf(idle)}: no numbers meet the constraints here.`,
    );
  return ["Check passed", ...sentences.flatMap((sentence) => paragraph(sentence))];
}

export function failedLines({ inference }: Derived, { culprit, span, numbers, reason }: Failed): string[] {
  const step =
    culprit.kind === "judgement"
      ? stepsOf(inference.derivation().root).find(({ judgement }) => judgement === culprit.judgement)
      : undefined;
  const other = culprit.kind === "equation" ? `The symbol ${culprit.symbol.name}` : "The entry";
  const what = step === undefined ? other : `Step ${step.number}, rule (${step.judgement.rule})`;
  const values = entriesOf(numbers).map(({ name, value }) => `${name} = ${value}`);
  const where = `${what} at ${placeOf(span)}${values.length === 0 ? "" : `, with ${values.join(", ")}`}`;
  return [
    "Check FAILED",
    ...paragraph(`${where}: ${shorten(reason)}.`),
    "  This is a fault in pcf-maude, not in the program. Please report it.",
  ];
}

/** `1–3, 7` for 1, 2, 3, 7. */
function rangesOf(numbers: readonly number[]): string {
  const ranges: [number, number][] = [];
  for (const number of numbers) {
    const last = ranges.at(-1);
    if (last?.[1] === number - 1) last[1] = number;
    else ranges.push([number, number]);
  }
  return ranges.map(([first, last]) => (first === last ? `${first}` : `${first}–${last}`)).join(", ");
}
