/** A report as plain data: what `--json` prints and the library returns. Numbers that can be large are strings. */
import type { Status } from "../../analysis/analysis.js";
import type { InputErrorKind } from "../../base/errors.js";
import type { Metric, Strategy } from "../../core/cost.js";
import type { Language } from "../../core/term.js";
import type { Excerpt } from "./excerpt.js";

export interface Report {
  readonly schemaVersion: 1;
  readonly file: string;
  readonly language: Language;
  readonly entry: string;
  /** Where the entry is defined, in a table of functions. */
  readonly line?: number;
  /** In a table of functions: why this one has no answer. The rest of its report is then empty. */
  readonly skipped?: SkipReport;
  readonly strategy: Strategy;
  readonly metric: Metric;
  /** Empty for a higher-order entry. */
  readonly inputs: readonly string[];
  /** The same, also for a higher-order entry. */
  readonly parameters: readonly string[];
  /** The inputs of type `Bool`. Formulas hold where they are 0 or 1. */
  readonly booleans: readonly string[];
  readonly higherOrder: boolean;
  /** Of termination, the obligations and the bound together. */
  readonly status: Status;
  /** The linear dependent type. For a program with data, the same as `sourceType`. */
  readonly type: string;
  readonly sourceType: string;
  /** The user's conditions on the inputs. Every claim, and the status, is about the inputs that meet them. */
  readonly assume: readonly string[];
  /** A formula is given only when it is proved for all those inputs. `sizes` relates measures of the result to theirs. */
  readonly result: { readonly exact: string | null; readonly sizes?: readonly string[] };
  readonly cost: QuantityReport;
  /** Each measure that the report uses, with its meaning in words. */
  readonly sizes: Readonly<Record<string, string>>;
  readonly domain: DomainReport | null;
  readonly parametric: ParametricReport | null;
  readonly worst: WorstReport | null;
  /** Null when the kernel checked nothing. */
  readonly proof: ProofReport | null;
  readonly termination: TerminationReport;
  readonly bound: BoundReport | null;
  readonly obligations: readonly ObligationReport[];
  readonly points: readonly PointReport[];
  /** The recursions of which something is not known. */
  readonly recursions: readonly RecursionReport[];
  readonly hints: readonly HintReport[];
  readonly timedOut: boolean;
  /** Commands to try next. */
  readonly next: readonly Suggestion[];
  /** With `explain`. */
  readonly explanation?: Explanation;
  /** With `profile`. */
  readonly profile?: ProfileReport;
  /** For a file that ends in a call on constants: a report on each of its named functions over `Nat`. */
  readonly functions?: readonly Report[];
  /** How many of those functions were left out, the earliest first, when there are many. */
  readonly functionsLeftOut?: number;
}

/** `upper` is set whenever `exact` is, and so are its O-class, and its `order`, in which no size is above `n`. */
export interface QuantityReport {
  readonly exact: string | null;
  readonly upper: string | null;
  readonly class: string | null;
  readonly order: string | null;
}

export interface SkipReport {
  /** `internal` is a fault of pcf-maude's. */
  readonly kind: InputErrorKind | "internal";
  readonly cause: string;
  readonly line: number;
  readonly column: number;
}

/** Where termination is refuted or open: inputs on which it is proved, and the formulas there. */
export interface DomainReport {
  /** It pastes back into `assume`. */
  readonly when: string;
  readonly cost: QuantityReport;
  readonly result: { readonly exact: string | null };
}

/** The cost of an entry that takes functions, in terms of theirs. Its `order` takes those as constants. */
export interface ParametricReport {
  /** In words. */
  readonly assumes: readonly string[];
  readonly cost: QuantityReport;
}

/** The dearest of the inputs that were tried at one small size. */
export interface WorstReport {
  readonly size: number;
  readonly inputs: readonly string[];
  readonly cost: string;
  /** The value of `cost.upper` there. */
  readonly upper: string | null;
}

export interface ProofReport {
  /** What the kernel checked the claims against. */
  readonly about: "index" | "recurrences";
  /** The steps that it took on Z3's word. */
  readonly assumed: readonly string[];
}

export interface TerminationReport {
  readonly status: Status;
  /** Inputs on which the program diverges, and why it does. */
  readonly witness: readonly string[] | null;
  readonly reason: string | null;
}

export interface BoundReport {
  readonly claim: string;
  readonly status: Status;
  readonly witness: readonly string[] | null;
  /** The true cost at the witness; null where the program diverges. */
  readonly cost: string | null;
  /** The value of the claim at the witness. */
  readonly allowed: string | null;
  /** Whether a run of the machine confirmed the witness. */
  readonly replayed: boolean;
  /** Why a class is refuted, where no one input can show it. */
  readonly reason?: string;
}

export interface ObligationReport {
  readonly id: string;
  readonly statement: string;
  readonly status: Status;
  readonly by: "maude" | "z3" | "evaluation" | null;
  readonly reason: string;
  readonly line: number;
  readonly column: number;
}

export interface PointReport {
  readonly inputs: readonly string[];
  readonly result: string | null;
  /** One that nothing caught. */
  readonly exception?: string;
  readonly cost: string | null;
  /** The value of `cost.upper` here. */
  readonly upper: string | null;
  readonly by: "formula" | "evaluation" | null;
  /** For data: Maude reduced the index program here, and it gave the same as the machine. */
  readonly reduced?: boolean;
  /** Why a number is missing. */
  readonly reason: string | null;
}

export interface RecursionReport {
  readonly name: string;
  readonly line: number;
  readonly column: number;
  readonly excerpt: Excerpt;
  /** `refuted` when it diverges. */
  readonly status: "open" | "refuted";
  /** The weakest thing that is not proved of it. */
  readonly missing: "termination" | "bound" | "exact";
  /** Why the prover stopped. */
  readonly reason: string;
  /** Its recurrence, in lines. */
  readonly recurrence: readonly string[];
  /** The names that a hint on it may use. */
  readonly parameters: readonly string[];
  /** The ids of the obligations that wait for it. */
  readonly obligations: readonly string[];
}

export interface HintReport {
  readonly text: string;
  /** Null when a flag gave the hint. */
  readonly line: number | null;
  readonly column: number | null;
  readonly status: "proved" | "failed" | "open" | "unused";
  /** The parameters that the entry fixes, such as `y = 3`. The hint was checked only there. */
  readonly fixed: readonly string[];
  /** For an open ranking: a function that is called, and is not proved to terminate. */
  readonly waitsFor: string | null;
  /** For an open hint: why it cannot be tied to the function in the source. */
  readonly reason?: string;
  /** Where the induction breaks. */
  readonly failure: {
    readonly recurrence: string;
    readonly branch: readonly string[];
    readonly goal: string;
    readonly values: Readonly<Record<string, string>> | null;
  } | null;
}

export interface Suggestion {
  /** Quoted for a POSIX shell. */
  readonly command: string;
  readonly purpose: string;
}

export interface Explanation {
  /** Each in lines. */
  readonly recurrences: readonly (readonly string[])[];
  readonly lemmas: readonly LemmaReport[];
  /** One for each obligation of the report, in that order. */
  readonly obligations: readonly ObligationGrounds[];
}

export interface ObligationGrounds {
  /** The typing rule that caused it, and the start of the subterm that it was applied to. */
  readonly rule: string;
  readonly source: string;
  /** The ids of the lemmas that close it. */
  readonly lemmas: readonly string[];
  /** Of one that is not proved: it holds if these calls form no endless chain. */
  readonly remaining: readonly string[];
}

export interface LemmaReport {
  readonly id: string;
  readonly facts: readonly string[];
  /** The same in the symbols of the index program, where the proof is about that. */
  readonly onIndex: readonly string[];
  readonly source: "guess" | "hint" | "bound";
  /** How the cases prove the facts. */
  readonly method: string;
  readonly uses: readonly string[];
  readonly cases: readonly { readonly assumptions: readonly string[]; readonly goal: string; readonly by: string }[];
  readonly by: "maude" | "z3";
}

export interface ProfileReport {
  /** The named functions in source order, then what lies outside them. None for a higher-order entry. */
  readonly shares: readonly ShareReport[];
  readonly timedOut: boolean;
  /** The text that the lines refer to. */
  readonly source: string;
}

/** For what lies outside any function, the name, the place and the calls are null. */
export interface ShareReport {
  readonly name: string | null;
  readonly line: number | null;
  readonly column: number | null;
  readonly endLine: number | null;
  readonly calls: QuantityReport | null;
  readonly cost: QuantityReport;
  readonly dominant: boolean;
  /** False where a formula of this share does not come from the kernel. */
  readonly checked: boolean;
  /** One for each of the report's `points`. */
  readonly points: readonly { readonly calls: string | null; readonly cost: string | null }[];
}

/** A run of an abstract machine. */
export interface RunReport {
  /** Null when the run was stopped, or ended in an exception. */
  readonly result: string | null;
  /** One that nothing caught. It is given for a program with data. */
  readonly exception?: string | null;
  /** What the user may not expect, such as a subtraction that stopped at 0. Left out when there is nothing. */
  readonly notes?: readonly string[];
  readonly weight: number;
  readonly steps: number;
  readonly ticks: number;
  /** What ran out: the fuel, or the room for a number or for the machine's state. */
  readonly stopped: "fuel" | "number" | "memory" | null;
}
