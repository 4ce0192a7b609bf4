/** The prover: from recurrences to lemmas, and from lemmas to verdicts on the entry. */
import { Arithmetic } from "./arithmetic/arithmetic.js";
import { simplify } from "./arithmetic/simplify.js";
import { checkDeadline, OutOfTime, type Tools } from "../base/tools.js";
import { condition, type Formula, number, variable } from "../logic/formula.js";
import { compareGrowth } from "../logic/growth.js";
import type { Hint } from "../logic/hint.js";
import { COST, type RecurrenceSystem, RESULT } from "../relations/system.js";
import { Checker } from "./check/check.js";
import { gapsOf } from "./gaps.js";
import { type Group, groupsOf } from "../relations/groups.js";
import { Knowledge } from "./knowledge.js";
import type { BoundVerdict, Proof, TerminationVerdict } from "./findings.js";
import { refuteBound } from "./refute/bound.js";
import type { Effort, RefutationContext } from "./refute/context.js";
import { refuteTermination } from "./refute/termination.js";
import { followsFromLemmas, proveByInduction } from "./solve/bound.js";
import { type Context, hasExact, isTerminating, provedFormulas, unlessTooLarge, upperBounds } from "./solve/context.js";
import { GroupSolver } from "./solve/group.js";
import { Hints } from "./solve/hints.js";

export interface ProveOptions {
  readonly tools: Tools;
  readonly bound?: Formula | null;
  readonly hints?: readonly Hint[];
  /** The entry's inputs that are 0 or 1. */
  readonly booleans?: readonly string[];
  /** False when only the cost is wanted. */
  readonly result?: boolean;
  readonly onProgress?: ((text: string) => void) | undefined;
}

/** When the deadline passes, the proof holds what was established by then. */
export async function prove(system: RecurrenceSystem, options: ProveOptions): Promise<Proof> {
  const search = new Search(system, options);
  try {
    await search.run();
    return search.conclude(false);
  } catch (error) {
    if (!(error instanceof OutOfTime)) throw error;
    return search.conclude(true);
  }
}

class Search {
  private readonly groups: readonly Group[];
  private readonly hints: Hints;
  private readonly context: Context & RefutationContext;
  private readonly entry: { readonly name: string; readonly given: Context["inputs"] };
  private readonly sought = new Set<Effort>();
  private divergence: Extract<TerminationVerdict, { status: "refuted" }> | null = null;
  private bound: BoundVerdict = { status: "open" };

  constructor(
    system: RecurrenceSystem,
    private readonly options: ProveOptions,
  ) {
    const { tools, hints = [], booleans = [] } = options;
    const knowledge = new Knowledge(system);
    const arithmetic = new Arithmetic(tools);
    const inputs = booleans.map((name) => condition(variable(name), "<=", number(1)));
    const checker = new Checker(knowledge, arithmetic);
    this.groups = groupsOf(system);
    this.hints = new Hints(hints, this.groups);
    this.context = {
      knowledge,
      arithmetic,
      checker,
      deadline: arithmetic.deadline,
      inputs,
      booleans,
      unproved: new Set(),
    };
    this.entry = { name: system.entry.name, given: inputs };
  }

  async run(): Promise<void> {
    const { context, groups, options } = this;
    // A bound that fails on a small input is refuted even if the time runs out later.
    if (options.bound) this.bound = (await refuteBound(context, options.bound, "cheap")) ?? this.bound;
    const solver = new GroupSolver(
      context,
      groups.flatMap(({ members }) => members),
      this.hints,
      () => this.diverges("cheap"),
    );
    for (const group of groups) {
      checkDeadline(context.deadline);
      if (group.recursive)
        options.onProgress?.(`solving ${[...new Set(group.members.map(({ origin }) => origin.name))].join(", ")}`);
      await unlessTooLarge(solver.solve(group));
    }
    if (!this.terminates) {
      options.onProgress?.("looking for divergence");
      await context.deadline.share(options.bound ? 1 / 2 : 1, () => this.diverges("thorough"));
    }
    if (options.bound && this.bound.status === "open") {
      options.onProgress?.("checking the bound");
      this.bound = (await unlessTooLarge(this.decideBound(options.bound))) ?? this.bound;
    }
    if (this.terminates && options.result !== false && !hasExact(context, this.entry, RESULT)) {
      options.onProgress?.("looking for the result");
      await unlessTooLarge(solver.findResults());
    }
  }

  conclude(stopped: boolean): Proof {
    const { context, entry, groups, terminates, divergence } = this;
    const { knowledge, unproved } = context;
    const options = { assumptions: entry.given, order: knowledge.system.entry.parameters };
    const known = (formulas: readonly Formula[]): Formula[] =>
      terminates ? formulas.map((formula) => (entry.given.length > 0 ? simplify(formula, options) : formula)) : [];
    const [result = null] = known(provedFormulas(context, entry, RESULT, "="));
    const [exact = null] = known(provedFormulas(context, entry, COST, "="));
    const [first = null, ...others] = known(upperBounds(context, entry, COST));
    const upper =
      exact ?? (first && others.reduce((best, next) => (compareGrowth(next, best) === -1 ? next : best), first));
    const missing = !terminates ? "termination" : upper === null ? "bound" : exact === null ? "exact" : null;
    const bound = this.options.bound ? this.bound : null;
    const unsettled = divergence === null && (missing !== null || bound?.status === "open");
    const timedOut = unsettled && (stopped || context.deadline.interrupted);
    return {
      result,
      cost: { exact, upper },
      termination: divergence ?? { status: terminates ? "proved" : "open" },
      bound,
      lemmas: knowledge.lemmas,
      totalFixes: totalFixesOf(knowledge),
      gaps: missing === null || divergence !== null ? [] : gapsOf(knowledge, groups, { missing, timedOut, unproved }),
      hints: this.hints.verdicts(knowledge),
      timedOut,
    };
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

function totalFixesOf(knowledge: Knowledge): Set<number> {
  const { entry, recurrences } = knowledge.system;
  const all = [...recurrences.values(), entry];
  const partial = new Set(all.flatMap(({ name, origin }) => (knowledge.terminates(name) ? [] : origin.fixes)));
  return new Set(all.flatMap(({ origin }) => origin.fixes).filter((fix) => !partial.has(fix)));
}
