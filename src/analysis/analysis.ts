import type { Span } from "../base/span.js";
import type { Value } from "../core/value.js";
import type { Inference, Obligation } from "../dlpcf/inference/derivation.js";
import type { Recursion } from "../dlpcf/inference/index-term.js";
import type { Condition, Formula } from "../logic/formula.js";
import type { Rational } from "../logic/rational.js";
import type { RecurrenceSystem } from "../relations/system.js";
import type { Proof } from "../search/findings.js";
import type { Question } from "./question.js";

export type Status = "proved" | "refuted" | "open";

export interface DecidedObligation {
  readonly obligation: Obligation;
  /** In the paper's notation. */
  readonly statement: string;
  readonly status: Status;
  /** Null unless it is proved. `z3` when a lemma that closed it needed Z3. */
  readonly by: "maude" | "z3" | "evaluation" | null;
  /** What closed it, or what it waits for, in words. */
  readonly reason: string;
  /** The recursions whose termination would close it. */
  readonly waitingOn: readonly Recursion[];
  /** The ids of the lemmas that close it. */
  readonly lemmas: readonly string[];
  /** It holds if these calls, which are simplified by all that is proved, form no endless chain. */
  remaining(): string[];
}

/** How a run ends: with a result, or with an exception that nothing caught. */
export interface Outcome {
  readonly result: Value | null;
  readonly exception: Value | null;
  readonly cost: Rational;
}

/** A run of the machine. */
export interface Sample extends Outcome {
  readonly inputs: readonly Value[];
}

/** The entry at one tuple of inputs. Result and cost are null where it diverges, or where evaluation gave up. */
export interface Point extends Omit<Sample, "cost"> {
  readonly cost: Rational | null;
  readonly by: "formula" | "evaluation" | null;
  /** Why a number is missing. */
  readonly obstacle: Obstacle | null;
}

/** Why a run never ends. The loop was seen in a recurrence, or on the machine in a function of the source. */
export interface Loop {
  readonly within: string | { readonly name: string; readonly span: Span };
  readonly reason: string;
}

export type Obstacle = ({ readonly kind: "diverges" } & Loop) | { readonly kind: "time" | "fuel" | "size" };

/** `upper` is set whenever `exact` is. */
export interface Quantity {
  readonly exact: Formula | null;
  readonly upper: Formula | null;
}

export const UNKNOWN: Quantity = { exact: null, upper: null };

/** What is proved of some inputs. For an entry that takes functions, it is in terms of what they cost. */
export interface Formulas {
  readonly result: Formula | null;
  readonly cost: Quantity;
}

export interface Domain extends Formulas {
  readonly when: readonly Condition[];
}

export type Termination =
  { readonly status: "proved" | "open" } | ({ readonly status: "refuted"; readonly witness: readonly Value[] } & Loop);

export type Verdict =
  | { readonly status: "proved" | "open" }
  /** `cost` is null where the program diverges. `replayed` says that a run of the machine has that cost. */
  | {
      readonly status: "refuted";
      readonly witness: readonly Value[];
      readonly cost: Rational | null;
      readonly replayed: boolean;
    }
  /** No one input refutes a class. */
  | { readonly status: "refuted"; readonly witness: null; readonly reason: string };

/** A claim on a measure of the result, such as `len(result) <= len(xs)`. */
export interface ResultSize {
  readonly name: string;
  readonly relation: "=" | "<=";
  readonly formula: Formula;
  of(result: Value): bigint;
}

/** The relations that were solved, and what the prover found. */
export interface Solution extends Formulas {
  /** Null where extraction stopped. */
  readonly system: RecurrenceSystem | null;
  readonly stuck: { readonly reason: string; readonly span: Span | null } | null;
  /** As the prover gave it. By size, its points are no inputs, and its costs may be in a smaller unit. */
  readonly proof: Proof;
  readonly resultSizes: readonly ResultSize[];
  readonly domain: Domain | null;
}

/** All that is known of one entry, under one strategy and one metric. Claims are about the assumed inputs. */
export interface Analysis extends Question, Solution {
  /** GEN's work. For data it is done when first read, unless `typed` says that it has been. */
  readonly inference: Inference;
  readonly typed: boolean;
  /** The linear dependent type, with the proved result put in; for data, the type in the source. */
  readonly type: string;
  readonly termination: Termination;
  /** On the user's bound. */
  readonly verdict: Verdict | null;
  /** What the kernel checked. Null also where the answer rests on something else. */
  readonly checked: Proof["checked"];
  /** The formulas come from the one run of a program without inputs, where the kernel has checked none. */
  readonly evaluated: boolean;
  /** One for each of `inference.obligations`, in that order. None unless it is `typed`. */
  readonly obligations: readonly DecidedObligation[];
  /** `reduced` says that the index program gave the same in Maude. */
  readonly points: readonly (Point & { readonly reduced: boolean })[];
  /** The dearest of the inputs tried at one small size. Only for data. */
  readonly worst: (Sample & { readonly size: number }) | null;
  readonly timedOut: boolean;
}

/** Refuted when the bound or termination is; proved when every obligation and the bound are. */
export function statusOf({ termination, obligations, verdict }: Analysis): Status {
  const statuses = [termination, ...obligations, ...(verdict === null ? [] : [verdict])].map(({ status }) => status);
  if (statuses.includes("refuted")) return "refuted";
  return statuses.includes("open") ? "open" : "proved";
}
