/** Looks for an input at which the program provably never stops: by a repeated call, or by a closed set of calls. */
import { present } from "../../base/errors.js";
import { bitLength } from "../../logic/naturals.js";
import type { Outcome } from "../../relations/interpret.js";
import type { TerminationVerdict } from "../findings.js";
import { Runner, Solver } from "./budget.js";
import { type CallSet, certainPart, contains } from "./closed.js";
import { type Effort, isApproximate, type Point, type RefutationContext } from "./context.js";
import { Generaliser, stretchesOf } from "./generalise.js";
import { booleanInputs, constantsIn, formulasOf, landmarkInputs, landmarksOf, smallInputs } from "./inputs.js";
import { distantInputs } from "./rays.js";
import { describeClosedSet, describeRepeat } from "./reason.js";
import { shrink } from "./shrink.js";
import { Slice } from "./slice.js";
import { steeringInputs } from "./symbolic.js";
import { DIVERGENCE, REFUTATION } from "../limits.js";

export type Divergence = Extract<TerminationVerdict, { status: "refuted" }>;

type Budget = (typeof DIVERGENCE)[Effort];

/** Null means that none was found, which proves nothing. Throws `OutOfTime`. */
export async function refuteTermination(context: RefutationContext, effort: Effort): Promise<Divergence | null> {
  const { knowledge, arithmetic } = context;
  if (knowledge.terminates(knowledge.system.entry.name) || isApproximate(knowledge.system)) return null;
  const budget = DIVERGENCE[effort];
  const slice = new Slice(knowledge.system);
  const constants = constantsIn(formulasOf(slice.system));
  const search = new DivergenceSearch(context, budget, slice, constants);
  return (
    (await search.among(smallInputs(context, budget.inputs), budget.sets)) ??
    (await search.among(landmarkInputs(context, landmarksOf(constants), budget.inputs), budget.farSets)) ??
    (await search.among(steeringInputs(context, new Solver(arithmetic, budget.steering, budget.z3)), budget.farSets)) ??
    (await search.among(distantInputs(booleanInputs(context), budget.rays), budget.farSets))
  );
}

class DivergenceSearch {
  private readonly runner: Runner;
  private readonly explorer: Runner;
  private readonly generaliser: Generaliser;
  private readonly solver: Solver;
  private readonly tried = new Set<string>();
  private closed: CallSet = new Map();

  constructor(
    private readonly context: RefutationContext,
    private readonly budget: Budget,
    private readonly slice: Slice,
    constants: readonly bigint[],
  ) {
    const maxBits = REFUTATION.spareBits + 8 * bitLength(constants[0] ?? 0n);
    this.runner = new Runner(context, slice, maxBits);
    this.explorer = new Runner(context, slice, maxBits);
    this.generaliser = new Generaliser(context.knowledge, this.explorer, slice, constants);
    this.solver = new Solver(context.arithmetic, budget.questions, budget.z3);
  }

  /** Runs the inputs in order, and tries at most `sets` times to generalise a run that does not finish. */
  async among(inputs: Iterable<Point> | AsyncIterable<Point>, sets: number): Promise<Divergence | null> {
    const { knowledge, arithmetic } = this.context;
    let attempts = sets;
    this.runner.refuel(this.budget.fuelPerStage);
    for await (const input of inputs) {
      if (this.runner.exhausted) break;
      if (this.tried.has(input.join())) continue;
      this.tried.add(input.join());
      // Once no more sets may be tried, only a short cycle can still be found, and that needs little fuel.
      const outcome = this.run(input, attempts > 0 ? this.budget.fuelPerRun : this.budget.fuelPerRun / 20);
      if (outcome.kind === "returned" || outcome.kind === "undetermined") continue;
      let divergence = this.evidence(input, outcome);
      for (const calls of stretchesOf(knowledge, certainPart(outcome.stack))) {
        if (divergence !== null || attempts-- <= 0) break;
        this.explorer.refuel(REFUTATION.fuelForSet);
        const polisher = new Solver(arithmetic, REFUTATION.questionsForPolish, this.budget.z3);
        this.closed = (await this.generaliser.closedSetAround(calls, this.solver, polisher)) ?? this.closed;
        divergence = this.evidence(input, outcome);
      }
      if (divergence !== null) return this.smallest(divergence);
    }
    return null;
  }

  private smallest(found: Divergence): Divergence {
    let least = found;
    this.runner.refuel(this.budget.fuelPerStage);
    shrink(found.witness, (input) => {
      const divergence = this.evidence(input, this.run(input, this.budget.fuelPerRun));
      least = divergence ?? least;
      return divergence !== null;
    });
    return least;
  }

  private run(input: Point, fuel: number): Outcome {
    return this.runner.run(this.context.knowledge.system.entry.name, input, fuel);
  }

  /** The only place where a refutation is made. */
  private evidence(witness: Point, outcome: Outcome): Divergence | null {
    if (outcome.kind === "returned" || outcome.kind === "undetermined") return null;
    const { knowledge } = this.context;
    const stack = certainPart(outcome.stack);
    if (outcome.kind === "repeat" && stack.length === outcome.stack.length) {
      const { recurrence } = present(stack.at(-1));
      return { status: "refuted", witness, recurrence, reason: describeRepeat(this.slice, stack) };
    }
    const reached = stack.find((call) => contains(knowledge, this.closed, call));
    if (reached === undefined) return null;
    const reason = describeClosedSet(this.slice, this.closed, reached);
    return { status: "refuted", witness, recurrence: reached.recurrence, reason };
  }
}
