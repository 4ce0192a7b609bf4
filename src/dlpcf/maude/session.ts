/** What an analysis asks Maude about one index program. */
import { InputError, InternalError, present } from "../../base/errors.js";
import { type Deadline, type Maude, OutOfTime, type Reduction, RunawayReduction } from "../../base/tools.js";
import { type Formula, substitute, variable } from "../../logic/formula.js";
import { parseFormula } from "../../logic/parse.js";
import type { Inference, Obligation } from "../inference/derivation.js";
import type { IndexSymbol, Recursion } from "../inference/index-term.js";
import { type Established, Termination } from "./lemmas.js";
import { type MaudeModule, prefix, printModule, printTerm } from "./module.js";
import { obligationsModule, programModule, symbolicModule, unknown } from "./program.js";
import { fitsLoading, fitsReducing, fitsRewriting } from "./size.js";
import { Vocabulary } from "./vocabulary.js";

export interface Values {
  readonly result: bigint;
  readonly cost: bigint;
}

export interface Rewriting {
  /** The ids of the obligations that hold for all inputs. */
  readonly proved: ReadonlySet<string>;
  /** Over the inputs' names. Given only when every obligation is proved. */
  readonly result: Formula | null;
  readonly cost: Formula | null;
}

/** The verdicts of verdict.maude that close an obligation. */
const REASONS = ["no-recursion", "total-recursions", "termination"] as const;

export interface ObligationVerdict {
  readonly obligation: Obligation;
  readonly status: "proved" | "open";
  readonly by: "rewriting" | (typeof REASONS)[number] | null;
  /** For an open obligation, its recursions that are not known to be total. */
  readonly waitingOn: readonly Recursion[];
}

const NOTHING: Rewriting = { proved: new Set(), result: null, cost: null };

/** Sessions may share a Maude, and their modules a name, so a session knows only what it loaded since its turn began. */
const turns = new WeakMap<Maude, { readonly session: IndexSession; readonly loaded: Set<MaudeModule> }>();

export class IndexSession {
  private readonly words: Vocabulary;
  private program: MaudeModule | undefined;
  private forests: MaudeModule | undefined;
  private rewritten = NOTHING.proved;

  constructor(
    private readonly inference: Inference,
    private readonly maude: Maude,
  ) {
    this.words = new Vocabulary(inference.program);
  }

  /** False when the module is huge or, given inputs, when the work there passes the budget or never ends. */
  isWorthReducing(inputs?: readonly bigint[], budget?: number): boolean {
    const { program } = this.inference;
    return (
      program.result !== null && fitsLoading(program) && (inputs === undefined || fitsReducing(program, inputs, budget))
    );
  }

  /** Reduces the index program itself. A value means that the program terminates there; null means nothing. */
  async valuesAt(points: readonly (readonly bigint[])[], deadline: Deadline): Promise<(Values | null)[]> {
    const { program, obligations } = this.inference;
    if (program.result === null) return points.map(() => null);
    const finite = program.weightCountsUnfoldings ? [] : obligations.filter(({ kind }) => kind === "finite");
    const modules = [this.programModule()];
    if (finite.length > 0)
      modules.push(
        (this.forests ??= {
          ...obligationsModule(this.inference, this.words, finite),
          name: `${this.words.module}-FORESTS`,
        }),
      );
    const names = [program.weight.name, program.result.name, ...finite.map(({ id }) => id)];

    // One request for each point, so that a reduction that runs away takes no other with it.
    const values: (Values | null)[] = [];
    for (const point of points) {
      const terms = names.map((name) => printTerm(prefix(name, ...point.map((input) => prefix(`${input}`)))));
      const [cost, result, ...checks] = (await orUnknown(this.reduce(["index"], modules, terms, deadline))) ?? [];
      const isKnown = isNumber(cost) && isNumber(result) && checks.every(isTrue);
      values.push(isKnown ? { result: BigInt(result.term), cost: BigInt(cost.term) } : null);
    }
    return values;
  }

  /** Reduces, at unknown inputs and by cases, all that depends on no recursion and is small enough. */
  async rewrite(deadline: Deadline): Promise<Rewriting> {
    const { program, obligations } = this.inference;
    if (program.result === null || !fitsLoading(program)) return NOTHING;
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
      this.programModule(),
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

  /** States the facts as lemmas, and has Maude close the obligations that follow from them. */
  async feedBack(facts: Established, deadline: Deadline): Promise<ObligationVerdict[]> {
    const { obligations } = this.inference;
    const termination = new Termination(this.inference, this.words, facts);
    const remaining = obligations.filter(({ id }) => !this.rewritten.has(id));
    const distinct = [...new Set(remaining.map((obligation) => termination.groundsOf(obligation)))];
    const terms = distinct.map(({ term }) => printTerm(term));
    const reductions =
      terms.length === 0 ? [] : await this.reduce(["verdict"], [termination.module([])], terms, deadline);
    const answers = new Map(distinct.map((grounds, position) => [grounds, present(reductions[position]).term]));
    return obligations.map((obligation) => {
      if (this.rewritten.has(obligation.id)) return { obligation, status: "proved", by: "rewriting", waitingOn: [] };
      const grounds = termination.groundsOf(obligation);
      const answer = answers.get(grounds);
      if (answer === "open") return { obligation, status: "open", by: null, waitingOn: grounds.unsettled };
      const by = REASONS.find((reason) => reason === answer);
      if (by === undefined) throw new InternalError(`Maude's verdict on ${obligation.id} is ${answer}`);
      return { obligation, status: "proved", by, waitingOn: [] };
    });
  }

  private programModule(): MaudeModule {
    return (this.program ??= programModule(this.inference.program, this.words));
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

async function orUnknown<T>(request: Promise<T>): Promise<T | null> {
  try {
    return await request;
  } catch (error) {
    if (error instanceof OutOfTime || error instanceof RunawayReduction) return null;
    throw error;
  }
}

function isNumber(reduction: Reduction | undefined): reduction is Reduction {
  return reduction !== undefined && /^\d+$/.test(reduction.term);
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
