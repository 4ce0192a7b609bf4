/** The interpreter and the arithmetic, each with a limited amount of work. Past the limit they answer nothing. */
import { ABSURD, type Arithmetic, type Decision } from "../arithmetic/arithmetic.js";
import { checkDeadline } from "../../base/tools.js";
import { evaluate } from "../../logic/evaluate.js";
import { type Condition, number } from "../../logic/formula.js";
import { Interpreter, type Outcome } from "../../relations/interpret.js";
import { allHold } from "../guess/points.js";
import { type Point, type RefutationContext, valuation } from "./context.js";
import type { Slice } from "./slice.js";

/** Runs a slice. Only the outputs that it keeps mean anything. */
export class Runner {
  private readonly interpreter: Interpreter;
  private fuel = 0;

  constructor(
    private readonly context: RefutationContext,
    private readonly slice: Slice,
    private readonly maxBits: number,
  ) {
    this.interpreter = new Interpreter(slice.system, (name, args) => this.shortcut(name, args), maxBits);
  }

  /** Begins a stage. What the last one left is lost, so no stage can starve a later one. */
  refuel(fuel: number): void {
    this.fuel = fuel;
  }

  get exhausted(): boolean {
    return this.fuel <= 0;
  }

  /** An input that breaks the assumptions has no run. */
  run(recurrence: string, args: Point, limit: number): Outcome {
    checkDeadline(this.context.deadline);
    const { knowledge, inputs } = this.context;
    const { name, parameters } = knowledge.system.entry;
    const isAdmitted = recurrence !== name || allHold(inputs, valuation(parameters, args));
    const outcome: Outcome = isAdmitted
      ? this.interpreter.run(recurrence, args, Math.min(limit, this.fuel))
      : { kind: "undetermined", stack: [], spent: 0 };
    this.fuel -= outcome.spent + 1;
    return outcome;
  }

  /** A result that is not needed may be huge, or have no closed form, and still the call need not be run. */
  private shortcut(name: string, args: Point): Point | null {
    const { knowledge } = this.context;
    if (!knowledge.terminates(name)) return knowledge.shortcut(name, args);
    const { parameters, outputs } = knowledge.recurrence(name);
    const forms = outputs.map((_, at) => (this.slice.keeps(name, at) ? knowledge.exact(name, at) : number(0)));
    if (!forms.every((form) => form !== null)) return knowledge.shortcut(name, args);
    const values = valuation(parameters, args);
    return forms.map((form) => evaluate(form, values, this.maxBits).numerator);
  }
}

export class Solver {
  constructor(
    private readonly arithmetic: Arithmetic,
    private questions: number,
    private questionsForZ3: number,
  ) {}

  get exhausted(): boolean {
    return this.questions <= 0;
  }

  /** With the default goal, a counterexample is a model of the assumptions. */
  async decide(assumptions: readonly Condition[], goal: Condition = ABSURD): Promise<Decision> {
    if (this.questions-- <= 0) return { kind: "unknown" };
    const decision = await this.arithmetic.decide({ assumptions, goal }, { z3: false });
    if (decision.kind !== "unknown" || this.questionsForZ3-- <= 0) return decision;
    return this.arithmetic.decide({ assumptions, goal });
  }
}
