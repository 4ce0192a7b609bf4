import type { Span } from "../base/span.js";
import type { Inference, Obligation } from "../dlpcf/inference/derivation.js";
import type { Recursion } from "../dlpcf/inference/index-term.js";
import type { Proof } from "../search/findings.js";
import type { RecurrenceSystem } from "../relations/system.js";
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
}

/** The entry at one tuple of inputs. Result and cost are null where it diverges, or where evaluation gave up. */
export interface Point {
  readonly inputs: readonly bigint[];
  readonly result: bigint | null;
  readonly cost: bigint | null;
  readonly by: "formula" | "evaluation" | null;
  /** Why a number is missing. */
  readonly obstacle: Obstacle | null;
}

export type Obstacle =
  { readonly kind: "diverges"; readonly recurrence: string } | { readonly kind: "time" | "fuel" | "size" };

/** All that is known of one entry, under one strategy and one metric. */
export interface Analysis extends Question {
  readonly inference: Inference;
  /** The entry's linear dependent type, with the proved result put in. */
  readonly type: string;
  /** Null for a higher-order entry, and where extraction stopped. */
  readonly system: RecurrenceSystem | null;
  /** Why a first-order entry has no system. */
  readonly stuck: { readonly reason: string; readonly span: Span | null } | null;
  /** The prover's findings, joined with what rewriting and evaluation decided. */
  readonly proof: Proof;
  /** One for each of `inference.obligations`, in that order. */
  readonly obligations: readonly DecidedObligation[];
  readonly points: readonly Point[];
  /** Whether a run of the machine confirmed the counterexample to the bound. */
  readonly replayed: boolean;
}

/** Refuted when the bound or termination is; proved when every obligation and the bound are. */
export function statusOf({ proof, obligations }: Analysis): Status {
  const statuses = [proof.termination, ...obligations, ...(proof.bound === null ? [] : [proof.bound])];
  return worstStatus(statuses.map(({ status }) => status));
}

function worstStatus(statuses: readonly Status[]): Status {
  if (statuses.includes("refuted")) return "refuted";
  return statuses.includes("open") ? "open" : "proved";
}
