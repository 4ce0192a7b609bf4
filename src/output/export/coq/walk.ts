/** What holds at one point of a proof that follows a recurrence's body. */
import { present } from "../../../base/errors.js";
import { type Condition, substituteCondition, variable, variablesOf } from "../../../logic/formula.js";
import type { Call } from "../../../relations/system.js";
import { atLeastZero, bindingAt, type Relation, type Relations } from "../relations.js";
import { Algebra, type Budget } from "../replay/algebra.js";
import { Context } from "../replay/context.js";
import type { Derivation, Hypothesis } from "../replay/derivation.js";
import { derive } from "../replay/search.js";
import { outputsAreNatural } from "./definitions.js";
import { projection, type Script } from "./script.js";
import type { Known } from "./theorem.js";

/** What a proof may draw on. */
export interface Setting {
  readonly relations: Relations;
  readonly script: Script;
  readonly budget: Budget;
  about(callee: Relation): readonly Known[];
  /** What evaluating a call on numerals shows, where the theorems so far do not settle it. */
  evaluate(callee: Relation, args: readonly bigint[]): readonly Known[];
}

export class Walk {
  /** The tactics so far. */
  readonly lines: string[] = [];

  private constructor(
    private readonly setting: Setting,
    private readonly context: Context,
    /** The outputs of calls that matter to the proof. */
    private readonly needed: ReadonlySet<string>,
  ) {}

  /** `signs` names the hypotheses that the relation's parameters are at least 0. */
  static start(
    setting: Setting,
    { parameters }: Relation,
    signs: readonly string[],
    needed: ReadonlySet<string>,
  ): Walk {
    const algebra = new Algebra(setting.budget);
    parameters.forEach((name, index) =>
      algebra.declare(name, given(atLeastZero(variable(name)), present(signs[index]))),
    );
    return new Walk(setting, new Context(algebra), needed);
  }

  /** A walk that goes on from here, with no tactics yet. */
  fork(): Walk {
    return new Walk(this.setting, this.context.copy(), this.needed);
  }

  suppose(condition: Condition, name: string): void {
    this.context.assume(given(condition, name));
  }

  derive(goal: Condition): Derivation | null {
    return derive(this.context, goal);
  }

  /** Proves all the conditions and gives their names, or adds nothing. */
  establish(conditions: readonly Condition[]): string[] | null {
    const derivations: Derivation[] = [];
    for (const condition of conditions) {
      const derivation = this.derive(condition);
      if (derivation === null) return null;
      derivations.push(derivation);
    }
    return derivations.map((derivation, index) => {
      const { name, lines } = this.setting.script.assert(present(conditions[index]), derivation);
      this.lines.push(...lines);
      return name;
    });
  }

  /** The theorems on a call, those that come from evaluating it first. */
  knownAt(call: Call): Known[] {
    const { context, setting } = this;
    const callee = setting.relations.of(call.callee);
    const numerals: bigint[] = [];
    for (const argument of call.args) {
      const { value } = context.normalForm(context.algebra.polynomialOf(argument));
      if (value === null || !value.isInteger || value.sign < 0) return [...setting.about(callee)];
      numerals.push(value.numerator);
    }
    return [...setting.evaluate(callee, numerals), ...setting.about(callee)];
  }

  /** Takes in that the call has returned, as the hypothesis `evidence` says. */
  returned(call: Call, evidence: string, hypotheses: readonly Known[] = []): void {
    const { context, setting } = this;
    const signs = outputsAreNatural(setting.relations, call.callee, evidence);
    call.binds.forEach((name, index) => {
      const reason = { kind: "instance", proof: projection(signs, index, call.binds.length), theorem: null } as const;
      context.algebra.declare(name, { condition: atLeastZero(variable(name)), reason, premises: [] });
    });
    const wanted = new Set(call.binds.filter((name) => this.needed.has(name)));
    if (wanted.size === 0) return;
    const binding = bindingAt(setting.relations.of(call.callee), call);
    for (const known of [...this.knownAt(call), ...hypotheses]) {
      if (known.kind !== "output") continue;
      const output = present(call.binds[known.output]);
      const preconditions = known.given.map((test) => substituteCondition(test, binding));
      const names = wanted.has(output) ? this.establish(preconditions) : null;
      if (names === null) continue;
      const condition = substituteCondition(known.conclusion, binding);
      const reason = { kind: "instance", proof: known.apply(evidence), theorem: known.theorem } as const;
      const premises = names.map((name, index) => given(present(preconditions[index]), name));
      context.assume({ condition, reason, premises }, variable(output));
      if (condition.relation === "=") wanted.delete(output);
    }
  }
}

function given(condition: Condition, name: string): Hypothesis {
  return { condition, reason: { kind: "given", name }, premises: [] };
}

/** The variables of the conditions, and those that the theorems on their calls bring in. Calls come in their order. */
export function neededFor(
  conditions: readonly Condition[],
  calls: readonly Call[],
  relations: Relations,
  about: Setting["about"],
): Set<string> {
  const namesIn = (tests: readonly Condition[]): Set<string> =>
    variablesOf(...tests.flatMap(({ left, right }) => [left, right]));
  const needed = namesIn(conditions);
  for (const call of calls.toReversed()) {
    if (!call.binds.some((name) => needed.has(name))) continue;
    const callee = relations.of(call.callee);
    const claims = about(callee).flatMap((known) =>
      known.kind === "output" && needed.has(present(call.binds[known.output])) ? [known] : [],
    );
    // Without a closed form the call may still be evaluated, which takes all its arguments.
    const closed = claims.some(({ conclusion }) => conclusion.relation === "=");
    const mentioned = namesIn(claims.flatMap(({ given, conclusion }) => [...given, conclusion]));
    const args = call.args.filter((_, index) => !closed || mentioned.has(present(callee.parameters[index])));
    for (const name of variablesOf(...args)) needed.add(name);
  }
  return needed;
}
