/** The prover: from recurrences to lemmas, and from lemmas to verdicts on the entry. */
import { Arithmetic } from "./arithmetic/arithmetic.js";
import { simplify } from "./arithmetic/simplify.js";
import { checkDeadline, OutOfTime, type Tools } from "../base/tools.js";
import type { Inference } from "../dlpcf/inference/derivation.js";
import { type Condition, condition, type Formula, number, variable } from "../logic/formula.js";
import { compareGrowth } from "../logic/growth.js";
import type { Hint } from "../logic/hint.js";
import { COST, type RecurrenceSystem, RESULT } from "../relations/system.js";
import { earlier } from "../base/time.js";
import { prepareIndex, prepareKernel } from "../proof/kernel.js";
import { certify, kernelShare, type Unchecked } from "./check/certify.js";
import { Checker } from "./check/check.js";
import { gapsOf } from "./gaps.js";
import { type Group, groupsOf } from "../relations/groups.js";
import { Knowledge } from "./knowledge.js";
import { LemmaCache } from "./cache.js";
import { guessDomains } from "./guess/domain.js";
import { EVERYWHERE } from "./guess/view.js";
import type { OutputClaim } from "../proof/claims.js";
import type { BoundVerdict, Formulas, Proof, TerminationVerdict } from "./findings.js";
import { refuteBound } from "./refute/bound.js";
import type { Effort, RefutationContext } from "./refute/context.js";
import { refuteTermination } from "./refute/termination.js";
import { followsFromLemmas, proveByInduction } from "./solve/bound.js";
import {
  type Context,
  hasExact,
  isTerminating,
  look,
  provedFormulas,
  type Subject,
  unlessTooLarge,
  upperBounds,
} from "./solve/context.js";
import { GroupSolver } from "./solve/group.js";
import { Hints } from "./solve/hints.js";

export interface ProveOptions {
  readonly tools: Tools;
  readonly bound?: Formula | null;
  readonly hints?: readonly Hint[];
  /** The entry's inputs that are 0 or 1. */
  readonly booleans?: readonly string[];
  /** Conditions on the inputs, which some input must meet. Every verdict is about the inputs that do. */
  readonly assume?: readonly Condition[];
  /** False when no domain is wanted for a partial program. */
  readonly domain?: boolean;
  /** Stops at the first group that the cheapest steps do not bound, and refutes nothing. */
  readonly brief?: boolean;
  readonly cache?: LemmaCache;
  /** False when only the cost is wanted. */
  readonly result?: boolean;
  /** The index program of the same program and cost model. The proof is about it where it can be tied to that. */
  readonly inference?: Inference | undefined;
  readonly onProgress?: ((text: string) => void) | undefined;
}

/** When the deadline passes, the proof holds what was established by then. */
export async function prove(system: RecurrenceSystem, options: ProveOptions): Promise<Proof> {
  const { tools, bound = null, inference } = options;
  prepareKernel(tools.maude);
  if (inference) prepareIndex(inference, tools);
  const deadline = earlier(tools.deadline, kernelShare(tools.deadline.remaining()));
  const search = new Search(system, { ...options, tools: { ...tools, deadline } });
  let stopped = false;
  try {
    await search.run();
  } catch (error) {
    if (!(error instanceof OutOfTime)) throw error;
    stopped = true;
  }
  const { knowledge, inputs: given } = search.context;
  return certify(search.conclude(stopped), { knowledge, given, bound, inference }, tools);
}

class Search {
  private readonly groups: readonly Group[];
  private readonly hints: Hints;
  readonly context: Context & RefutationContext;
  private readonly entry: Subject;
  private readonly sought = new Set<Effort>();
  private divergence: Extract<TerminationVerdict, { status: "refuted" }> | null = null;
  private domain: readonly Condition[] | null = null;
  private lemmasBeforeDomain = Infinity;
  private bound: BoundVerdict = { status: "open" };

  constructor(
    system: RecurrenceSystem,
    private readonly options: ProveOptions,
  ) {
    const { tools, hints = [], booleans = [], assume = [], cache = new LemmaCache() } = options;
    const knowledge = new Knowledge(system);
    const arithmetic = new Arithmetic(tools);
    const inputs = [...booleans.map((name) => condition(variable(name), "<=", number(1))), ...assume];
    const checker = new Checker(knowledge, arithmetic);
    this.groups = groupsOf(system);
    this.hints = new Hints(hints, this.groups);
    this.context = {
      knowledge,
      arithmetic,
      checker,
      cache,
      deadline: arithmetic.deadline,
      inputs,
      booleans,
      unproved: new Set(),
    };
    this.entry = { name: system.entry.name, given: inputs };
  }

  async run(): Promise<void> {
    const { context, options } = this;
    if (options.brief === true) return this.runBriefly();
    // A bound that fails on a small input is refuted even if the time runs out later.
    if (options.bound) this.bound = (await refuteBound(context, options.bound, "cheap")) ?? this.bound;
    const solver = await this.solveAll(context, this.hints, () => this.diverges("cheap"));
    if (!this.terminates) {
      options.onProgress?.("looking for divergence");
      await context.deadline.share(1 / 2, () => this.diverges("thorough"));
    }
    if (options.bound && this.bound.status === "open") {
      options.onProgress?.("checking the bound");
      this.bound = (await unlessTooLarge(this.decideBound(options.bound))) ?? this.bound;
    }
    if (this.terminates) await this.findResult(solver, this.entry);
    else if (options.domain !== false) await unlessTooLarge(this.findDomain());
  }

  conclude(stopped: boolean): Unchecked {
    const { context, entry, groups, terminates, divergence } = this;
    const { knowledge, unproved } = context;
    const { result, cost } = this.formulasUnder(entry);
    const { exact, upper } = cost;
    const partial = new Set(knowledge.lemmas.slice(this.lemmasBeforeDomain).map(({ id }) => id));
    const missing = !terminates ? "termination" : upper === null ? "bound" : exact === null ? "exact" : null;
    const bound = this.options.bound ? this.bound : null;
    const unsettled = divergence === null && (missing !== null || bound?.status === "open");
    const timedOut = unsettled && (stopped || context.deadline.interrupted);
    return {
      result,
      cost,
      domain: this.domain && { when: this.domain, ...this.formulasUnder(this.under(this.domain)) },
      sizes: terminates ? sizesOf(context, entry) : [],
      termination: divergence ?? { status: terminates ? "proved" : "open" },
      bound,
      lemmas: knowledge.lemmas,
      totalFixes: totalFixesOf(knowledge),
      gaps:
        missing === null || divergence !== null
          ? []
          : gapsOf(knowledge, groups, { missing, timedOut, unproved, partial }),
      hints: this.hints.verdicts(knowledge),
      timedOut,
    };
  }

  private async runBriefly(): Promise<void> {
    const solver = new GroupSolver(this.context, this.groups, this.hints, () => Promise.resolve(false), true);
    for (const group of this.groups) if (!(await unlessTooLarge(solver.solveBriefly(group)))) return;
  }

  private async solveAll(context: Context, hints: Hints, diverges: () => Promise<boolean>): Promise<GroupSolver> {
    const solver = new GroupSolver(context, this.groups, hints, diverges);
    for (const group of this.groups) {
      checkDeadline(context.deadline);
      if (group.recursive)
        this.options.onProgress?.(`solving ${[...new Set(group.members.map(({ origin }) => origin.name))].join(", ")}`);
      await unlessTooLarge(solver.solve(group));
    }
    return solver;
  }

  private async findResult(solver: GroupSolver, entry: Subject): Promise<void> {
    if (this.options.result === false || hasExact(this.context, entry, RESULT)) return;
    this.options.onProgress?.("looking for the result");
    await unlessTooLarge(solver.findResults());
  }

  /** Searches again, under each guess in turn, until the entry terminates there. The verdicts on hints stay. */
  private async findDomain(): Promise<void> {
    const { context, groups } = this;
    this.options.onProgress?.("looking for a domain");
    this.lemmasBeforeDomain = context.knowledge.lemmas.length;
    const views = groups.map((group) => look(context, group, EVERYWHERE));
    for (const when of guessDomains(views, context.knowledge, context.inputs, context.deadline)) {
      const entry = this.under(when);
      const solver = await context.deadline.share(2 / 3, () =>
        this.solveAll({ ...context, inputs: entry.given }, new Hints([], groups), () => Promise.resolve(false)),
      );
      if (!isTerminating(context, entry)) continue;
      this.domain = when;
      if (solver !== null) await this.findResult(solver, entry);
      return;
    }
  }

  private under(when: readonly Condition[]): Subject {
    return { name: this.entry.name, given: [...this.entry.given, ...when] };
  }

  private formulasUnder(entry: Subject): Formulas {
    const { context } = this;
    const options = { assumptions: entry.given, order: context.knowledge.system.entry.parameters };
    const known = (formulas: readonly Formula[]): Formula[] =>
      isTerminating(context, entry)
        ? formulas.map((formula) => (entry.given.length > 0 ? simplify(formula, options) : formula))
        : [];
    const [result = null] = known(provedFormulas(context, entry, RESULT, "="));
    const [exact = null] = known(provedFormulas(context, entry, COST, "="));
    const [first = null, ...others] = known(upperBounds(context, entry, COST));
    const upper =
      exact ?? (first && others.reduce((best, next) => (compareGrowth(next, best) === -1 ? next : best), first));
    return { result, cost: { exact, upper } };
  }

  private get terminates(): boolean {
    return isTerminating(this.context, this.entry);
  }

  private async diverges(effort: Effort): Promise<boolean> {
    if (this.divergence === null && !this.sought.has(effort)) {
      this.sought.add(effort);
      this.divergence = await refuteTermination(this.context, effort);
    }
    return this.divergence !== null;
  }

  private async decideBound(bound: Formula): Promise<BoundVerdict> {
    const { context, groups, divergence } = this;
    const follows = async (z3: boolean): Promise<boolean> => this.terminates && followsFromLemmas(context, bound, z3);
    if (await follows(false)) return { status: "proved" };
    const refuted = await refuteBound(context, bound, "cheap");
    if (refuted !== null) return refuted;
    if (divergence !== null) return { status: "refuted", witness: divergence.witness, cost: null };
    const { deadline } = context;
    if (await deadline.share(1 / 3, () => follows(true))) return { status: "proved" };
    const far = await deadline.share(2 / 3, () => refuteBound(context, bound, "thorough"));
    return far ?? { status: (await proveByInduction(context, groups, bound)) ? "proved" : "open" };
  }
}

function sizesOf(context: Context, entry: Subject): OutputClaim[] {
  return [...context.knowledge.system.entry.outputs.keys()].slice(RESULT).flatMap((output) =>
    (["=", "<="] as const).flatMap((relation) =>
      provedFormulas(context, entry, output, relation).map((formula): OutputClaim => ({
        kind: "output",
        output,
        relation,
        formula,
      })),
    ),
  );
}

function totalFixesOf(knowledge: Knowledge): Set<number> {
  const { entry, recurrences } = knowledge.system;
  const all = [...recurrences.values(), entry];
  const partial = new Set(all.flatMap(({ name, origin }) => (knowledge.terminates(name) ? [] : origin.fixes)));
  return new Set(all.flatMap(({ origin }) => origin.fixes).filter((fix) => !partial.has(fix)));
}
