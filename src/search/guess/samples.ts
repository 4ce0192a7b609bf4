/** Linear equations that the solution of a recurrence must satisfy. */
import { evaluator, type Valuation, withinLimits } from "../arithmetic/normalise.js";
import type { Polynomial } from "../../logic/polynomial.js";
import { present } from "../../base/errors.js";
import { checkDeadline, type Deadline } from "../../base/tools.js";
import { variablesOf } from "../../logic/formula.js";
import { Rational } from "../../logic/rational.js";
import type { Interpreter } from "../../relations/interpret.js";
import { residueOf } from "./linear.js";
import { FIT, SAMPLING } from "../limits.js";
import { affineForms, movesAt } from "./moves.js";
import { smallPoints, type Space } from "./points.js";
import type { Member, View } from "./view.js";

/** A point that remembers the values of terms at it. A value is null where it is too large. */
class Probe {
  private readonly evaluate: (term: Polynomial) => Rational;
  private readonly residues = new Map<Polynomial, number | null>();

  constructor(readonly point: Valuation) {
    this.evaluate = evaluator(point, SAMPLING.bits);
  }

  value(term: Polynomial): Rational | null {
    return withinLimits(() => this.evaluate(term));
  }

  residue(term: Polynomial): number | null {
    let known = this.residues.get(term);
    if (known === undefined) {
      const value = this.value(term);
      this.residues.set(term, (known = value === null ? null : residueOf(value)));
    }
    return known;
  }
}

/** `Σ weight · solution(probe) = value`. The first term is the point that was sampled. */
export interface Sample {
  readonly terms: readonly { readonly weight: Rational; readonly probe: Probe }[];
  readonly value: Rational;
}

export function fits(solution: Polynomial, { terms, value }: Sample): boolean {
  const parts = terms.map(({ weight, probe }) => probe.value(solution)?.times(weight) ?? null);
  return !parts.every((part) => part !== null) || parts.reduce((sum, part) => sum.plus(part)).equals(value);
}

/** Samples of one output, taken as they are asked for. */
export class Samples {
  private readonly taken: Sample[] = [];
  private readonly points: Iterator<Valuation>;
  private fuel = FIT.fuel as number;
  private failures = 0;

  constructor(
    private readonly view: View,
    private readonly member: Member,
    private readonly output: number,
    space: Space,
    private readonly interpreter: Interpreter,
    private readonly deadline: Deadline,
  ) {
    this.points = smallPoints(space);
  }

  *[Symbol.iterator](): Generator<Sample> {
    for (let index = 0; index < this.taken.length || this.takeAnother(); index++) yield present(this.taken[index]);
  }

  /** Samples a point before all others. */
  insist(point: Valuation): Sample[] {
    const samples = [this.evaluated(point), this.unfolded(point)].filter((sample) => sample !== null);
    this.taken.unshift(...samples);
    return samples;
  }

  private takeAnother(): boolean {
    while (this.taken.length < FIT.samples && this.failures < FIT.failures) {
      checkDeadline(this.deadline);
      const next = this.points.next();
      if (next.done) return false;
      const sample = this.evaluated(next.value) ?? this.unfolded(next.value);
      if (sample !== null) return this.taken.push(sample) > 0;
      this.failures++;
    }
    return false;
  }

  private evaluated(point: Valuation): Sample | null {
    const args = this.member.parameters.map((name) => point.get(name) ?? 0n);
    const outcome = this.interpreter.run(this.member.name, args, Math.max(20, Math.min(FIT.fuelPerSample, this.fuel)));
    this.fuel -= outcome.spent;
    if (outcome.kind !== "returned") return null;
    const value = Rational.of(present(outcome.values[this.output]));
    return { terms: [{ weight: Rational.ONE, probe: new Probe(point) }], value };
  }

  /** Where the recursion is too deep to run, the recurrence itself is the equation, if it is linear there. */
  private unfolded(point: Valuation): Sample | null {
    const { view, member, output } = this;
    const [move] = movesAt(view, member, point);
    if (move === undefined || move.calls.some(({ callee }) => callee !== member)) return null;
    const { end, recursions, values } = move.route;
    const own = recursions.map(({ call }) => call.binds[output]);
    const steering = variablesOf(
      ...end.tests.flatMap(({ left, right }) => [left, right]),
      ...recursions.flatMap(({ args }) => args),
    );
    const used = variablesOf(present(values[output]));
    if (end.unknowns.some(({ name }) => steering.has(name) || (used.has(name) && !own.includes(name)))) return null;
    const [form, ...others] = affineForms(move, output) ?? [];
    if (form === undefined || others.length > 0) return null;
    const terms = form.terms.map(({ weight, point: at }) => ({ weight: weight.negated(), probe: new Probe(at) }));
    return { terms: [{ weight: Rational.ONE, probe: new Probe(point) }, ...terms], value: form.constant };
  }
}
