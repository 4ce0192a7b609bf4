/** Looks for an input at which the program costs more than a bound allows. */
import { present } from "../../base/errors.js";
import { evaluate, TooLarge } from "../../logic/evaluate.js";
import { condition, type Formula } from "../../logic/formula.js";
import { Rational } from "../../logic/rational.js";
import { COST } from "../../relations/system.js";
import type { BoundVerdict } from "../findings.js";
import { provedFormulas } from "../solve/context.js";
import { Runner, Solver } from "./budget.js";
import { type Effort, isApproximate, type Point, pointOf, type RefutationContext, valuation } from "./context.js";
import { booleanInputs, constantsIn, formulasOf, landmarkInputs, landmarksOf, smallInputs } from "./inputs.js";
import { raysThrough, searchRay } from "./rays.js";
import { shrink } from "./shrink.js";
import { Slice } from "./slice.js";
import { steeringInputs, vanishingInputs } from "./symbolic.js";
import { COUNTEREXAMPLES, REFUTATION } from "../limits.js";

export type Counterexample = Extract<BoundVerdict, { status: "refuted" }>;

type Budget = (typeof COUNTEREXAMPLES)[Effort];

/** Null means that none was found, which proves nothing. Divergence is left to `refuteTermination`. */
export async function refuteBound(
  context: RefutationContext,
  bound: Formula,
  effort: Effort,
): Promise<Counterexample | null> {
  const { knowledge, arithmetic } = context;
  if (isApproximate(knowledge.system)) return null;
  const budget = COUNTEREXAMPLES[effort];
  const search = new CounterexampleSearch(context, bound, budget);
  const landmarks = (): bigint[] => landmarksOf(constantsIn([bound, ...formulasOf(knowledge.system)]));
  const solver = (): Solver => new Solver(arithmetic, budget.steering, budget.z3);
  const failing =
    (await search.among(smallInputs(context, budget.inputs))) ??
    (await search.among(landmarkInputs(context, landmarks(), budget.inputs))) ??
    search.alongRays() ??
    (effort === "thorough" ? await search.bySolving() : null) ??
    (await search.among(steeringInputs(context, solver()))) ??
    (await search.among(vanishingInputs(context, bound, solver())));
  return failing && search.smallest(failing);
}

class CounterexampleSearch {
  private readonly runner: Runner;
  /** The cost at each input where the bound has been seen to fail. */
  private readonly failures = new Map<string, bigint>();

  constructor(
    private readonly context: RefutationContext,
    private readonly bound: Formula,
    private readonly budget: Budget,
  ) {
    this.runner = new Runner(context, new Slice(context.knowledge.system, [COST]), budget.maxBits);
  }

  async among(inputs: Iterable<Point> | AsyncIterable<Point>): Promise<Point | null> {
    this.runner.refuel(this.budget.fuel);
    for await (const input of inputs) {
      if (this.runner.exhausted) break;
      if (this.fails(input, this.budget.fuel / 8)) return input;
    }
    return null;
  }

  alongRays(): Point | null {
    const rays = raysThrough(booleanInputs(this.context)).slice(0, this.budget.rays);
    let likely: Point | null = null;
    for (const ray of rays) {
      this.runner.refuel((2 * this.budget.fuel) / rays.length);
      const finding = searchRay(ray, (input) => this.slack(input, Infinity));
      if (finding?.kind === "failing") return finding.point;
      if (finding !== null && (likely === null || sumOf(finding.point) < sumOf(likely))) likely = finding.point;
    }
    this.runner.refuel(this.budget.longRun);
    return likely !== null && this.fails(likely, Infinity) ? likely : null;
  }

  /** Solves for an input at which the closed form of the cost is above the bound. */
  async bySolving(): Promise<Point | null> {
    const { knowledge, arithmetic } = this.context;
    const { name, parameters } = knowledge.system.entry;
    const [cost] = provedFormulas(this.context, { name, given: this.context.inputs }, COST, "=");
    if (cost === undefined) return null;
    const model = await arithmetic.findModel([...this.context.inputs, condition(this.bound, "<", cost)]);
    return model && this.among([pointOf(parameters, model)]);
  }

  smallest(failing: Point): Counterexample {
    this.runner.refuel(Math.max(this.budget.fuel, REFUTATION.fuelForShrinking));
    const witness = shrink(failing, (input) => this.fails(input, Infinity));
    return { status: "refuted", witness, cost: present(this.failures.get(witness.join())) };
  }

  private fails(input: Point, fuel: number): boolean {
    return this.slack(input, fuel)?.sign === -1;
  }

  /** Every cost comes from a run that has returned, so it is the program's true cost. */
  private slack(input: Point, fuel: number): Rational | null {
    if (this.runner.exhausted) return null;
    const { name, parameters } = this.context.knowledge.system.entry;
    const allowed = this.allowedAt(valuation(parameters, input));
    if (allowed === null) return null;
    const outcome = this.runner.run(name, input, fuel);
    if (outcome.kind !== "returned") return null;
    const cost = present(outcome.values[COST]);
    const slack = allowed.minus(Rational.of(cost));
    if (slack.sign < 0) this.failures.set(input.join(), cost);
    return slack;
  }

  private allowedAt(values: ReadonlyMap<string, bigint>): Rational | null {
    try {
      return evaluate(this.bound, values, this.budget.maxBits);
    } catch (error) {
      if (error instanceof TooLarge) return null;
      throw error;
    }
  }
}

function sumOf(point: Point): bigint {
  return point.reduce((sum, value) => sum + value, 0n);
}
