import type { CostModel } from "../../../core/cost.js";
import { present } from "../../../base/errors.js";
import type { Term, Variable } from "../../../core/term.js";
import type { Judgement, LinearType } from "../../inference/derivation.js";
import type { Constraint, IndexTerm } from "../../inference/index-term.js";
import { assign, type Numbers, type Semantics } from "../semantics.js";
import { Broken, type Ground, ground, type GroundContext, requireEntry, requireEqual } from "./types.js";

/** `Γ ⊢_K t : τ`, with every index a number. */
export interface GroundJudgement {
  readonly context: GroundContext;
  readonly weight: bigint;
  readonly type: Ground;
}

/** What a rule makes of its premises. The weight leaves out the cost of evaluating the term, unless there is a `charge`. */
export interface Conclusion extends GroundJudgement {
  readonly charge?: bigint;
}

export type Rule<Subject extends Term> = (instance: Instance, term: Subject) => Conclusion;

/** What all the rule instances of one check share. */
export interface Replay {
  readonly semantics: Semantics;
  readonly costs: CostModel;
  /** By name, the cost of a look-up. */
  readonly lookUp: bigint;
  /** The rule that binds each variable met so far. */
  readonly binders: Map<Variable, Judgement["rule"]>;
  /** Checks a judgement and all above it, and gives it as it is claimed. */
  check(instance: Instance): GroundJudgement;
}

/** One judgement, at one number for each of its index variables. */
export class Instance {
  constructor(
    readonly replay: Replay,
    readonly judgement: Judgement,
    readonly numbers: Numbers,
    /** The judgement that this one is a premise of. */
    readonly below: Judgement | null,
    /** Judgements share types, so those at the same numbers share their values. */
    private readonly grounded = new Map<LinearType, Ground>(),
  ) {}

  index(term: IndexTerm): bigint {
    return this.replay.semantics.of(term, this.numbers);
  }

  type(type: LinearType): Ground {
    let value = this.grounded.get(type);
    if (value === undefined) this.grounded.set(type, (value = ground(this.replay.semantics, type, this.numbers)));
    return value;
  }

  /** A premise under the constraints of the conclusion. */
  premise(position: number): Instance {
    const premise = this.premiseAt(position);
    if (premise.scope !== this.judgement.scope) throw new Broken("a premise has other constraints than its conclusion");
    return this.above(premise);
  }

  /** A premise under `a < copies`, once for each `a`. */
  premiseUnder(position: number, copies: bigint): Instance[] {
    const { range } = this.binding(position);
    requireEqual("the bound on the premise's index variable", this.index(range), copies);
    return Array.from({ length: Number(copies) }, (_, copy) => this.premiseFor(position, BigInt(copy)));
  }

  premiseFor(position: number, copy: bigint): Instance {
    const numbers = assign(this.numbers, this.binding(position).variable.name, copy);
    return new Instance(this.replay, this.premiseAt(position), numbers, this.judgement);
  }

  /** A premise under `test = 0` or `test ≥ 1`. */
  branch(position: number, kind: "zero" | "nonzero", test: bigint): Instance {
    const constraint = this.added(position);
    if (constraint?.kind !== kind) throw new Broken("a branch is not typed under the constraint of its case");
    requireEqual("the index in a branch's constraint", this.index(constraint.test), test);
    return this.above(this.premiseAt(position));
  }

  /** The premise for one arm of a `match`. Its constraints must hold, and those of no other arm. */
  arm(position: number): Instance {
    for (let other = 1; other < this.judgement.premises.length; other++) {
      const tests: (Constraint & { kind: "zero" | "nonzero" })[] = [];
      for (let { scope } = this.premiseAt(other); scope !== this.judgement.scope; scope = scope.outer) {
        if (scope === null || scope.constraint.kind === "copy")
          throw new Broken("an arm is not typed under tests alone");
        tests.push(scope.constraint);
      }
      // A test is defined only where those outside it hold.
      const holds = tests.reverse().every(({ kind, test }) => (this.index(test) === 0n) === (kind === "zero"));
      if (holds !== (other === position)) throw new Broken("the constraints do not select the arm of the constructor");
    }
    return this.above(this.premiseAt(position));
  }

  check(): GroundJudgement {
    return this.replay.check(this);
  }

  /** Checks this premise as `Γ, x : σ ⊢_K t : τ`, and gives it without `x`, and `σ`. */
  checkBinding(variable: Variable): GroundJudgement & { readonly bound: Ground } {
    const { rule, bound: declared } = present(this.below);
    if (declared === null) throw new Broken(`${variable.name} is bound at no type`);
    this.replay.binders.set(variable, rule);
    const { context, weight, type } = this.check();
    const bound = this.type(declared);
    requireEntry(`the type of the bound ${variable.name}`, bound, context.get(variable));
    const rest = new Map(context);
    rest.delete(variable);
    return { context: rest, weight, type, bound };
  }

  private above(premise: Judgement): Instance {
    return new Instance(this.replay, premise, this.numbers, this.judgement, this.grounded);
  }

  private premiseAt(position: number): Judgement {
    return present(this.judgement.premises[position]);
  }

  private added(position: number): Constraint | null {
    const { scope } = this.premiseAt(position);
    return scope !== null && scope.outer === this.judgement.scope ? scope.constraint : null;
  }

  private binding(position: number): Constraint & { kind: "copy" } {
    const constraint = this.added(position);
    if (constraint?.kind !== "copy") throw new Broken("the premise is not typed under a new index variable");
    return constraint;
  }
}

export function totalWeight(judgements: readonly GroundJudgement[]): bigint {
  return judgements.reduce((total, { weight }) => total + weight, 0n);
}
