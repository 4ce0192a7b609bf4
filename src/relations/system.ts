import { present } from "../base/errors.js";
import type { Span } from "../base/span.js";
import { type Condition, type Formula, negate, sortOf, withSort } from "../logic/formula.js";

/** The position of the cost among a recurrence's outputs. */
export const COST = 0;
/** The position of the result among the entry's outputs. */
export const RESULT = 1;
/** The name of the output that is 1 where a call raises, and 0 where it returns. */
export const RAISED = "raised";

/**
 * A first-order relation between whole numbers and their outputs, evaluated strictly. Its formulas use only whole
 * numerals, `+`, `-`, `*`, `monus`, `min`, `max`, `ifz`, `div` and `mod`. Parameters, fresh names and the names that
 * calls bind are all distinct, and each name carries its sort, as that of an output does. What is given for a natural
 * is one by its shape (`isNonNegative`): write `monus(n, 1)`, or take a fresh `m` with `m + 1 = n`.
 */
export interface Recurrence {
  /** Unique in its system, and after the source: `add`, `iter_double`. */
  readonly name: string;
  readonly parameters: readonly string[];
  /** What each output stands for: `cost` first, then usually `result`. */
  readonly outputs: readonly string[];
  readonly body: Body;
  readonly origin: Origin;
  /** It allows runs that the program does not make, so a run of it refutes nothing and fits no equation. */
  readonly approximate?: boolean;
}

/** Stands for an output in a claim. No parameter has such a name. */
export function outputVariable({ outputs }: Pick<Recurrence, "outputs">, output: number): string {
  return withSort(`@${output}`, sortOf(present(outputs[output])));
}

export interface Origin {
  /** The source's name for the function, as hints use it. A later stage of a call has a suffix: `church_applied`. */
  readonly name: string;
  readonly span: Span;
  /** The ids of the `fix` terms that the body unfolds itself, without a call. */
  readonly fixes: readonly number[];
  /** The parameters that were left out because they are constant or follow from another, with their values. */
  readonly eliminated?: ReadonlyMap<string, Formula>;
  /** Set where a hint names the function. */
  readonly subject?: Subject;
}

/** A function of the source, where it is used in one way. */
export interface Use {
  /** Tells apart functions of one name. */
  readonly definition: Span;
  /** The variables that a hint can name. */
  readonly names: readonly string[];
}

/**
 * Says that a recurrence stands for calls of a source function. Each call of that function, in any run of the entry,
 * is a call of a recurrence with such a subject, unless the system lists the function as `unsummarised`. The outputs
 * that are called `cost`, `result`, `len(result)` and so on are the call's.
 */
export interface Subject extends Use {
  /** The value over the parameters of each of the `names` that a hint uses. */
  readonly variables: ReadonlyMap<string, Formula>;
  /** Why a claim of this kind on the recurrence would not be one on the function. */
  readonly obstacles: { readonly cost?: string; readonly result?: string; readonly ranking?: string };
}

/** Calls of a hinted function that no recurrence stands for. */
export interface Unsummarised extends Use {
  readonly name: string;
  readonly reason: string;
}

/** The origin with the image of each formula over the parameters. */
export function mapOrigin(origin: Origin, image: (formula: Formula) => Formula): Origin {
  const mapped = (values: Iterable<[string, Formula]>): Map<string, Formula> =>
    new Map([...values].map(([name, value]) => [name, image(value)]));
  const { eliminated = [], subject } = origin;
  const result = { ...origin, eliminated: mapped(eliminated) };
  return subject === undefined ? result : { ...result, subject: { ...subject, variables: mapped(subject.variables) } };
}

export interface Call {
  readonly callee: string;
  readonly args: readonly Formula[];
  /** A name for each output of the callee. A cost counts only where a formula uses its name. */
  readonly binds: readonly string[];
  /** The program itself may never make this call, so its divergence refutes nothing. */
  readonly speculative: boolean;
}

export type Body =
  | { readonly kind: "return"; readonly values: readonly Formula[] }
  | { readonly kind: "branch"; readonly test: Condition; readonly yes: Body; readonly no: Body }
  | { readonly kind: "call"; readonly call: Call; readonly next: Body }
  /** Any one of the options. There is at least one. */
  | { readonly kind: "choice"; readonly options: readonly Body[] }
  /** Any values of the names that meet the constraints. Where there are none, no run comes here. */
  | {
      readonly kind: "fresh";
      readonly names: readonly string[];
      readonly constraints: readonly Condition[];
      readonly next: Body;
    };

/**
 * A program as recurrences. Where the entry terminates, so does the program, with the same cost and result. Where
 * it makes an endless chain of calls that are not speculative, the program diverges.
 */
export interface RecurrenceSystem {
  readonly recurrences: ReadonlyMap<string, Recurrence>;
  /** Nothing calls it. Its parameters are the program's inputs, and its outputs are cost and result. */
  readonly entry: Recurrence;
  readonly unsummarised?: readonly Unsummarised[];
}

export function recurrenceNamed({ entry, recurrences }: RecurrenceSystem, name: string): Recurrence {
  return name === entry.name ? entry : present(recurrences.get(name), `the recurrence ${name}`);
}

export type Step =
  { readonly kind: "assume"; readonly test: Condition } | { readonly kind: "call"; readonly call: Call };

/** One way through a body: its tests, constraints and calls in order, and what it returns. */
export interface Path {
  readonly steps: readonly Step[];
  readonly fresh: readonly string[];
  readonly values: readonly Formula[];
}

/** The bodies that may come next. */
export function continuationsOf(body: Body): readonly Body[] {
  switch (body.kind) {
    case "return":
      return [];
    case "branch":
      return [body.yes, body.no];
    case "choice":
      return body.options;
    case "call":
    case "fresh":
      return [body.next];
  }
}

/** The paths of a body, `yes` before `no`. Paths share the steps up to where they part. */
export function pathsOf(body: Body): Path[] {
  const paths: Path[] = [];
  const assume = (test: Condition): Step => ({ kind: "assume", test });
  const visit = (rest: Body, before: readonly Step[], fresh: readonly string[]): void => {
    const steps = [...before];
    for (; rest.kind === "call"; rest = rest.next) steps.push({ kind: "call", call: rest.call });
    switch (rest.kind) {
      case "return":
        return void paths.push({ steps, fresh, values: rest.values });
      case "branch":
        visit(rest.yes, [...steps, assume(rest.test)], fresh);
        return visit(rest.no, [...steps, assume(negate(rest.test))], fresh);
      case "choice":
        return rest.options.forEach((option) => visit(option, steps, fresh));
      case "fresh":
        return visit(rest.next, [...steps, ...rest.constraints.map(assume)], [...fresh, ...rest.names]);
    }
  };
  visit(body, [], []);
  return paths;
}

/** The body and all that may come after it, in the order of its text. */
export function bodiesIn(body: Body): Body[] {
  const bodies: Body[] = [];
  const pending = [body];
  for (let rest = pending.pop(); rest !== undefined; rest = pending.pop()) {
    bodies.push(rest);
    pending.push(...continuationsOf(rest).toReversed());
  }
  return bodies;
}

/** Each call in a body, once. */
export function callsOf(body: Body): Call[] {
  return bodiesIn(body).flatMap((part) => (part.kind === "call" ? [part.call] : []));
}
