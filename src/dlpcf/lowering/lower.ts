/** Takes out of a program what GEN has no rule for: exceptions, functions in data and mutual recursion. */
import { InputError, present } from "../../base/errors.js";
import type { CostModel } from "../../core/cost.js";
import type { Ending } from "../../core/machine/run.js";
import { allSubterms, type Program, type Term, usesData } from "../../core/term.js";
import { type Constructor, typesWithin } from "../../core/type.js";
import { OPAQUE_FUNCTION, type Value } from "../../core/value.js";
import { Builder } from "./builder.js";
import { withoutFunctions } from "./closures.js";
import { type Outcome, withoutExceptions } from "./exceptions.js";
import { cyclesOf, withoutMutualRecursion } from "./mutual.js";

/** A program with the same results, and under `costs` the same cost at every input. */
export interface Lowered {
  readonly program: Program;
  /** Whole numbers: those of the original model, times `scale`. */
  readonly costs: CostModel;
  readonly scale: bigint;
  /** How the original program ends where this one gives the value. */
  endingOf(result: Value): Ending;
}

/** Nested fixpoints for `n` functions need about `n^5` symbols and arguments, so a longer cycle goes to `apply`. */
const MAX_CYCLE = 4;

export function lower(original: Program, costs: CostModel): Lowered {
  if (!usesData(original))
    return { program: original, costs, scale: 1n, endingOf: (result) => ({ kind: "finished", result }) };
  const build = new Builder(original.term, costs);
  let program = original;
  const restorations: ((value: Value) => Value)[] = [];
  const lowerFunctions = (): void => {
    const terms = allSubterms(program.term);
    if (!storesFunctions(terms) && (program.inputs === null || !terms.some(hasLongCycle))) return;
    if (program.inputs === null) {
      const message = `\`${program.entry}\` takes a function and keeps functions in data, so it has no index program`;
      throw new InputError("unsupported", message, null, "Apply it to functions in a definition of its own.");
    }
    const { term, originals } = withoutFunctions(program, build);
    program = { ...program, term };
    restorations.unshift((value) => restored(value, originals));
  };

  lowerFunctions();
  const { term, outcomes } = withoutExceptions(program, build);
  program = { ...program, term };
  // An outcome may hold a function.
  if (outcomes.length > 0) lowerFunctions();
  program = { ...program, term: withoutMutualRecursion(program.term, build) };

  const endingOf = (value: Value): Ending =>
    unwrapped(
      restorations.reduce((rest, restore) => restore(rest), value),
      outcomes,
    );
  return { program, costs: build.costs, scale: build.scale, endingOf };
}

function storesFunctions(terms: readonly Term[]): boolean {
  return [...typesWithin(terms.map(({ type }) => type))].some(
    (type) =>
      type.kind === "data" && type.constructors.some(({ fields }) => fields.some(({ kind }) => kind === "arrow")),
  );
}

function hasLongCycle(term: Term): boolean {
  return term.kind === "mutual" && cyclesOf(term).some(({ length }) => length > MAX_CYCLE);
}

function restored(value: Value, originals: ReadonlyMap<Constructor, Constructor>): Value {
  if (typeof value !== "object") return value;
  const head = originals.get(value.head);
  if (head === OPAQUE_FUNCTION.head) return OPAQUE_FUNCTION;
  if (head === undefined && !value.fields.some((field) => typeof field === "object" && originals.has(field.head)))
    return value;
  return { head: head ?? value.head, fields: value.fields.map((field) => restored(field, originals)) };
}

function unwrapped(value: Value, outcomes: readonly Outcome[]): Ending {
  if (typeof value !== "object") return { kind: "finished", result: value };
  const { head, fields } = value;
  if (outcomes.some(({ raised }) => raised === head)) return { kind: "raised", exception: present(fields[0]) };
  return { kind: "finished", result: outcomes.some(({ returned }) => returned === head) ? present(fields[0]) : value };
}
