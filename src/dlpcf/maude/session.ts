/** What an analysis asks Maude about one index program. */
import { InputError, present } from "../../base/errors.js";
import { type Deadline, type Maude, OutOfTime, type Reduction, RunawayReduction } from "../../base/tools.js";
import type { Ending } from "../../core/machine/run.js";
import type { Value } from "../../core/value.js";
import { type Formula, substitute, variable } from "../../logic/formula.js";
import { parseFormula } from "../../logic/parse.js";
import { Rational } from "../../logic/rational.js";
import type { Inference, Obligation } from "../inference/derivation.js";
import type { IndexSymbol, Recursion } from "../inference/index-term.js";
import { type Established, Termination } from "./lemmas.js";
import { type MaudeModule, prefix, printModule, printTerm } from "./module.js";
import { obligationsModule, programModules, symbolicModule, unknown } from "./program.js";
import { fitsLoading, fitsReducing, fitsRewriting } from "./size.js";
import { Vocabulary } from "./vocabulary.js";

/** How the index program says that a run ends, and what it costs. */
export interface IndexRun {
  readonly ending: Ending;
  readonly cost: Rational;
}

export interface Rewriting {
  /** The ids of the obligations that hold for all inputs. */
  readonly proved: ReadonlySet<string>;
  /** Over the inputs' names. Given only when every obligation is proved. */
  readonly result: Formula | null;
  readonly cost: Formula | null;
}

export interface ObligationVerdict {
  readonly obligation: Obligation;
  readonly status: "proved" | "open";
  /** Only `rewriting` is Maude's work on the obligation. The others are the paper's theorems, applied to what is known. */
  readonly by: "rewriting" | "no-recursion" | "total-recursions" | "termination" | null;
  /** For an open obligation, its recursions that are not known to be total. */
  readonly waitingOn: readonly Recursion[];
}

const NOTHING: Rewriting = { proved: new Set(), result: null, cost: null };

/** Sessions may share a Maude, and their modules a name, so a session knows only what it loaded since its turn began. */
const turns = new WeakMap<Maude, { readonly session: IndexSession; readonly loaded: Set<MaudeModule> }>();

/** Says that modules were loaded outside any session, which may have replaced those of one. */
export function endTurn(maude: Maude): void {
  turns.delete(maude);
}

export class IndexSession {
  private readonly words: Vocabulary;
  private program: ReturnType<typeof programModules> | undefined;
  private forests: MaudeModule | undefined;
  private rewritten = NOTHING.proved;

  constructor(
    private readonly inference: Inference,
    private readonly maude: Maude,
  ) {
    this.words = new Vocabulary(inference.program);
  }

  /** False when the module is huge or, given inputs, when the work there passes the budget or never ends. */
  isWorthReducing(inputs?: readonly Value[], budget?: number): boolean {
    const { program } = this.inference;
    return (
      program.result !== null && fitsLoading(program) && (inputs === undefined || fitsReducing(program, inputs, budget))
    );
  }

  /** Reduces the index program itself. A value means that the program terminates there; null means nothing. */
  async runsAt(points: readonly (readonly Value[])[], deadline: Deadline): Promise<(IndexRun | null)[]> {
    const { program, obligations, lowered } = this.inference;
    if (program.result === null) return points.map(() => null);
    const finite = program.weightCountsUnfoldings ? [] : obligations.filter(({ kind }) => kind === "finite");
    const { files, modules: own } = this.programModules();
    const modules = [...own];
    if (finite.length > 0)
      modules.push(
        (this.forests ??= {
          ...obligationsModule(this.inference, this.words, finite),
          name: `${this.words.module}-FORESTS`,
        }),
      );
    const names = [program.weight.name, program.result.name, ...finite.map(({ id }) => id)];

    // One request for each point, so that a reduction that runs away takes no other with it.
    const { data } = this.words;
    const runs: (IndexRun | null)[] = [];
    for (const point of points) {
      const terms = names.map((name) => printTerm(prefix(name, ...point.map((input) => data.value(input)))));
      const reductions = (await orUnknown(this.reduce(files, modules, terms, deadline))) ?? [];
      const [cost, result = null] = reductions.slice(0, 2).map(({ term }) => data.read(term));
      const isKnown = typeof cost === "bigint" && result !== null && reductions.slice(2).every(isTrue);
      runs.push(isKnown ? { ending: lowered.endingOf(result), cost: Rational.of(cost, lowered.scale) } : null);
    }
    return runs;
  }

  /** Reduces, at unknown inputs and by cases, all that depends on no recursion and is small enough. It takes no data. */
  async rewrite(deadline: Deadline): Promise<Rewriting> {
    const { program, obligations } = this.inference;
    if (program.result === null || program.usesData || !fitsLoading(program)) return NOTHING;
    const plain = obligations.filter(({ recursions }) => recursions.length === 0);
    const fitting = fitsRewriting(plain.map(({ symbol }) => symbol));
    const tried = plain.filter(({ symbol }) => fitting.has(symbol));
    if (tried.length === 0) return NOTHING;

    const answers: IndexSymbol[] = tried.length === obligations.length ? [program.result, program.weight] : [];
    const unknowns = program.inputs.map((_, position) => prefix(unknown(position)));
    const terms = [...tried.map(({ id }) => id), ...answers.map(({ name }) => name)].map((name) =>
      printTerm(prefix("split", prefix(name, ...unknowns))),
    );
    const modules = [
      ...this.programModules().modules,
      obligationsModule(this.inference, this.words, tried),
      symbolicModule(program, this.words),
    ];
    const reductions = await orUnknown(this.reduce(["index", "symbolic"], modules, terms, deadline));
    if (reductions === null) return NOTHING;

    const proved = new Set(tried.filter((_, position) => isTrue(reductions[position])).map(({ id }) => id));
    this.rewritten = proved;
    const [result, cost] = proved.size === obligations.length ? reductions.slice(tried.length) : [];
    return { proved, result: readFormula(result, program.inputs), cost: readFormula(cost, program.inputs) };
  }

  /** What closes each obligation, given the facts. It asks nothing of Maude, and agrees with verdict.maude. */
  verdicts(facts: Established): ObligationVerdict[] {
    const termination = new Termination(this.inference, this.words, facts);
    return this.inference.obligations.map((obligation): ObligationVerdict => {
      const proved = (by: ObligationVerdict["by"]): ObligationVerdict => ({
        obligation,
        status: "proved",
        by,
        waitingOn: [],
      });
      if (this.rewritten.has(obligation.id)) return proved("rewriting");
      if (obligation.recursions.length === 0) return proved("no-recursion");
      const { unsettled } = termination.groundsOf(obligation);
      if (unsettled.length === 0) return proved("total-recursions");
      if (facts.terminates && this.inference.program.result !== null) return proved("termination");
      return { obligation, status: "open", by: null, waitingOn: unsettled };
    });
  }

  private programModules(): ReturnType<typeof programModules> {
    return (this.program ??= programModules(this.inference.program, this.words));
  }

  /** Reduces in the last of the modules. The requests are queued together, so no other session's come between. */
  private async reduce(
    files: readonly string[],
    modules: readonly MaudeModule[],
    terms: readonly string[],
    deadline: Deadline,
  ): Promise<Reduction[]> {
    let turn = turns.get(this.maude);
    if (turn?.session !== this) turns.set(this.maude, (turn = { session: this, loaded: new Set() }));
    const { loaded } = turn;
    const missing = modules.filter((module) => !loaded.has(module));
    const text = missing.map(printModule).join("\n");
    const requests = files.map((file) => this.maude.include(file, deadline));
    if (missing.length > 0)
      requests.push(this.maude.load(text, deadline).then(() => missing.forEach((module) => loaded.add(module))));
    const reductions = this.maude.reduce(present(modules.at(-1)).name, terms, deadline);
    return (await Promise.all([reductions, ...requests]))[0];
  }
}

export async function orUnknown<T>(request: Promise<T>): Promise<T | null> {
  try {
    return await request;
  } catch (error) {
    if (error instanceof OutOfTime || error instanceof RunawayReduction) return null;
    throw error;
  }
}

function isTrue(reduction: Reduction | undefined): boolean {
  return reduction?.term === "true";
}

/** What `split` gives is a formula but for the name `cases`. Null when it has no sort, or passes a formula's limits. */
function readFormula(reduction: Reduction | undefined, inputs: readonly string[]): Formula | null {
  if (reduction === undefined || reduction.sort.startsWith("[")) return null;
  const names = new Map(inputs.map((name, position) => [unknown(position), variable(name)]));
  try {
    return substitute(parseFormula(reduction.term.replaceAll("cases(", "ifz("), [...names.keys()]), names);
  } catch (error) {
    if (error instanceof InputError && error.kind === "limit") return null;
    throw error;
  }
}
