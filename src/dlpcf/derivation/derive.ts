/** The text of the `derive` command. */
import { InputError } from "../../base/errors.js";
import { checkDeadline, type Deadline, OutOfTime } from "../../base/tools.js";
import { OutOfBudget } from "../inference/evaluate.js";
import { checkInputs, type Ending, exactCount, type Run, run, sameEnding } from "../../core/machine/run.js";
import { printValue } from "../../core/print-value.js";
import { usesData } from "../../core/term.js";
import { sampleValue, type Value } from "../../core/value.js";
import { Rational } from "../../logic/rational.js";
import { checkDerivation, type Failed, type Passed } from "./check/check.js";
import { concreteSections, shorten, whereOf } from "./concrete.js";
import { paragraph } from "./layout.js";
import { Semantics } from "./semantics.js";
import type { Derived } from "./subject.js";
import { NoValue } from "./symbols.js";
import { symbolicSections } from "./text.js";
import { failedLines, passedLines } from "./verdict.js";
import { shownEnding } from "./wording.js";

export interface DeriveRequest {
  readonly at?: readonly Value[] | undefined;
  /** Needs `at`, unless the entry has no inputs. */
  readonly check?: boolean | undefined;
  readonly deadline?: Deadline | undefined;
}

export interface DerivationText {
  readonly text: string;
  /** `unfinished`: there are no numbers at the inputs, and the text says why. `failed`: the check found a fault. */
  readonly outcome: "done" | "unfinished" | "failed";
}

interface Part {
  readonly sections: readonly (readonly string[])[];
  readonly outcome: DerivationText["outcome"];
}

type Finished = Run & Ending;

/** The machine tells cheaply whether the copies are worth numbering. */
const FUEL = 5_000_000;
const MAX_STEPS = 500_000;

export function derive(subject: Derived, request: DeriveRequest = {}): DerivationText {
  const at = inputsOf(subject, request);
  const { sections, outcome }: Part = at === null ? { sections: [], outcome: "done" } : numbers(subject, at, request);
  const text = [...symbolicSections(subject), ...sections]
    .filter((lines) => lines.length > 0)
    .map((lines) => `${lines.join("\n")}\n`)
    .join("\n");
  return { text, outcome };
}

function inputsOf({ program }: Derived, { at, check }: DeriveRequest): readonly Value[] | null {
  if (at === undefined && check !== true) return null;
  if (at === undefined && program.inputs?.length) {
    const samples = program.inputs.map(({ type, boolean }) =>
      printValue(sampleValue(type, boolean ? 1 : 2) ?? 0n, type),
    );
    const example = usesData(program) ? `'${samples.join(", ")}'` : samples.join(",");
    throw new InputError("usage", "--check replays the derivation at given inputs", null, `Add --at ${example}.`);
  }
  checkInputs(program, at ?? []);
  return at ?? [];
}

function numbers(subject: Derived, at: readonly Value[], request: DeriveRequest): Part {
  const { deadline } = request;
  const { program } = subject.inference;
  let machine: Run | undefined;
  let shown: Part["sections"] = [];
  const unfinished = (reason: string): Part => {
    const missing = `${whereOf(subject, at)}: no numbers${request.check ? " and no check" : ""}`;
    return {
      sections: [...shown, [shown.length > 0 ? "Not checked" : missing, ...paragraph(reason)]],
      outcome: "unfinished",
    };
  };
  try {
    const poll = (): void => deadline && checkDeadline(deadline);
    machine = run(subject.program, at, { strategy: program.strategy, fuel: FUEL, poll });
    if (machine.kind === "stopped") return unfinished(whyStopped(machine));
    if (machine.steps > MAX_STEPS) return unfinished(tooLong(subject, machine));
    try {
      shown = concreteSections(subject, at, new Semantics(program, at, deadline));
    } catch (error) {
      // An index without a value is a fault that the check can place.
      if (!(request.check && error instanceof NoValue)) throw error;
    }
    if (!request.check) return { sections: shown, outcome: "done" };
    const verdict = compared(subject, checkDerivation(subject, at, new Semantics(program, at, deadline)), machine);
    return verdict.kind === "passed"
      ? { sections: [...shown, passedLines(subject, verdict)], outcome: "done" }
      : { sections: [...shown, failedLines(subject, verdict)], outcome: "failed" };
  } catch (error) {
    if (error instanceof OutOfBudget && machine !== undefined && machine.kind !== "stopped")
      return unfinished(tooLong(subject, machine));
    if (error instanceof OutOfTime) return unfinished("The time ran out. Try smaller inputs, or a longer --timeout.");
    throw error;
  }
}

/** The rules share their coefficients with inference, and the machine does not. */
function compared(subject: Derived, verdict: Passed | Failed, machine: Finished): Passed | Failed {
  if (verdict.kind === "failed") return verdict;
  const { inference, metric } = subject;
  const [ending, cost] = [
    inference.lowered.endingOf(verdict.result),
    Rational.of(verdict.weight, inference.lowered.scale),
  ];
  if (sameEnding(ending, machine) && cost.equals(exactCount(machine, metric))) return verdict;
  const given = `${shownEnding(subject, machine)} and cost ${machine[metric]}`;
  const reason = `it has ${shownEnding(subject, ending)} and cost ${cost}, but the machine gives ${given}`;
  return {
    kind: "failed",
    culprit: { kind: "entry" },
    span: inference.program.weight.origin.span,
    numbers: null,
    reason,
  };
}

function whyStopped({ reason, steps }: Run & { readonly kind: "stopped" }): string {
  if (reason === "number") return "A number in this run grows past the limit on size. Try smaller inputs.";
  return (
    `The machine has not finished after ${steps} steps. Either the program diverges here, and then a forest of ` +
    "calls is infinite and its obligation false, or its run is too long to number. `pcf-maude analyze` may tell which."
  );
}

function tooLong(subject: Derived, machine: Finished): string {
  return (
    `The program ends here with ${shorten(shownEnding(subject, machine))} and cost ${machine[subject.metric]}, but it makes ` +
    "too many copies to number them all. Try smaller inputs."
  );
}
