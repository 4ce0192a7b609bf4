/** Guesses lexicographic rankings for a group. */

import { distinct, Polynomial } from "../../logic/polynomial.js";
import { present } from "../../base/errors.js";
import type { Deadline } from "../../base/tools.js";
import { Rational } from "../../logic/rational.js";
import type { Step } from "../../relations/system.js";
import type { Failure } from "../check/check.js";
import { featuresOf } from "./features.js";
import { rolesIn } from "./flow.js";
import { type Move, movesOfFailure, sampleMoves } from "./moves.js";
import { RANKING } from "../limits.js";
import { allowanceIn, Terms } from "./terms.js";
import { type Demand, exceeds, meets, type Solution, Template } from "./template.js";
import type { Member, View } from "./view.js";

export type Ranking = ReadonlyMap<Member, readonly Polynomial[]>;

/** What one sampled call demands of a component: that it fall, or only that it not grow. */
interface Descent {
  readonly strict: Demand;
  readonly weak: Demand;
}

export class RankingGuesser {
  /** The samples of each call in the group's bodies. */
  private readonly calls = new Map<Step, Descent[]>();
  private learned = 0;

  constructor(
    private readonly view: View,
    private readonly deadline: Deadline,
  ) {}

  /** Each guess is to be checked, and `learn` called on its failure, before the next is taken. */
  *guesses(): Generator<Ranking> {
    const roles = rolesIn(this.view, null);
    const scales = this.view.map((member) => {
      const features = featuresOf(this.view, member, null);
      const space = { ...member, active: roles(member).active, landmarks: features.landmarks };
      for (const move of sampleMoves(this.view, member, space, RANKING.bits)) this.record(move);
      return { member, scale: new Terms(features, roles(member), allowanceIn(this.view)) };
    });
    const families = [
      ({ sizes }: Terms) => [Polynomial.ONE, ...sizes],
      ({ sizes, bounded }: Terms) => [Polynomial.ONE, ...sizes, ...bounded],
      (terms: Terms) => [...terms.polynomial(2), ...terms.bounded],
    ];
    for (const family of families) {
      const template = new Template(
        new Map(scales.map(({ member, scale }) => [member, distinct(family(scale))])),
        { work: RANKING.work },
        this.deadline,
      );
      for (let repairs = 0; repairs < RANKING.repairs; repairs++) {
        const known = this.learned;
        const ranking = this.lexicographic(template);
        if (ranking === null) break;
        yield ranking;
        if (this.learned === known) break;
      }
    }
  }

  learn(failure: Failure): void {
    for (const move of movesOfFailure(this.view, failure)) {
      this.record(move);
      this.learned++;
    }
  }

  private record({ member, point, calls }: Move): void {
    for (const { site, callee, point: next } of calls) {
      const terms = [{ weight: Rational.ONE, callee, point: next }];
      const by = (constant: Rational): Demand => exceeds(member, point, { constant, terms });
      if (!this.calls.has(site.step)) this.calls.set(site.step, []);
      this.calls.get(site.step)?.push({ strict: by(Rational.ONE), weak: by(Rational.ZERO) });
    }
  }

  /** Each component falls at some of the calls that remain and grows at none of them. */
  private lexicographic(template: Template): Ranking | null {
    const components: Solution[] = [];
    for (let remaining = [...this.calls.values()]; remaining.length > 0;) {
      const all = remaining;
      const falling = (chosen: readonly Descent[][]): Solution | null =>
        template.solve(
          all.flatMap((call) => call.map(({ strict, weak }) => (chosen.includes(call) ? strict : weak))),
          RANKING.coefficient,
        );
      let component = falling(all);
      for (const call of all.length > 1 ? all.slice(0, RANKING.singleCalls) : []) component ??= falling([call]);
      if (component === null) return null;
      const found = component;
      components.push(found);
      remaining = all.filter((call) => !call.every(({ strict }) => meets(found, strict)));
      if (remaining.length === all.length) return null;
    }
    return new Map(this.view.map((member) => [member, components.map((component) => present(component.get(member)))]));
  }
}
