/** The order in which things are tried for one group, once its callees have been dealt with. */
import { present } from "../../base/errors.js";
import { type Condition, condition, number, variable, variablesOf } from "../../logic/formula.js";
import { Polynomial } from "../../logic/polynomial.js";
import type { Group } from "../../relations/groups.js";
import { COST } from "../../relations/system.js";
import { isAtLeast } from "../arithmetic/evident.js";
import { GROWTH } from "../arithmetic/readback.js";
import type { Effort } from "../guess/exact.js";
import { featuresOf } from "../guess/features.js";
import { passesFlags, predicatesOf } from "../guess/predicates.js";
import { hasBoundedArguments } from "../guess/upper.js";
import { type Domain, EVERYWHERE, givenIn, memberOf, type View } from "../guess/view.js";
import { REFINEMENT, TEMPLATE } from "../limits.js";
import { PotentialSolver } from "../potential/solver.js";
import { type Context, knownGrowth, look, unlessTooLarge } from "./context.js";
import { demandedOutputs, fixedArguments } from "./demand.js";
import type { Hints } from "./hints.js";
import { findPrecondition, Invariants } from "./precondition.js";
import { refine, type Refinement } from "./refine.js";
import { Steps } from "./steps.js";
import { rankByCost } from "./termination.js";

export class GroupSolver {
  private readonly demanded: (recurrence: string, output: number) => boolean;
  private readonly potentials: PotentialSolver;
  private readonly invariants: Invariants;
  /** The groups whose results have been sought. */
  private readonly searched = new Set<Group>();
  /** Groups with many parameters of which no single one falls. Samples bound them slowly, if at all. */
  private readonly tangled = new Set<Group>();
  private readonly solved: Steps[] = [];

  constructor(
    private readonly context: Context,
    private readonly groups: readonly Group[],
    private readonly hints: Hints,
    /** Whether a quick search finds that the program diverges. */
    private readonly diverges: () => Promise<boolean>,
    brief = false,
  ) {
    this.demanded = demandedOutputs(groups.flatMap(({ members }) => members));
    this.potentials = new PotentialSolver(context, this.demanded, brief ? "brief" : undefined);
    this.invariants = new Invariants(context, groups);
  }

  async solve(group: Group): Promise<void> {
    const { context, hints } = this;
    await hints.attempt(context, group);
    const domain = await context.deadline.share(group.recursive ? 3 / 4 : 1, () => this.terminate(group));
    if (domain !== null) {
      const steps = this.steps(group, domain);
      await unlessTooLarge(this.results(steps));
      await hints.attempt(context, group);
      await this.cost(steps);
      this.solved.push(steps);
    }
    await hints.attempt(context, group);
  }

  /** Only the cheapest steps, for when a bound is in hand from coarser relations. Tells whether they gave one. */
  async solveBriefly(group: Group): Promise<boolean> {
    const { potentials } = this;
    const isEntry = group.members.includes(this.context.knowledge.system.entry);
    const steps = this.steps(group, isEntry ? this.invariants.of(group) : EVERYWHERE);
    if (!(await steps.rank("plain")) && !(await potentials.terminate(group, steps.domain))) return false;
    await steps.exactCost("little");
    return steps.isExact || potentials.bound(group, steps.domain);
  }

  /** Searches in earnest for the results that no cost depends on, which `solve` gives little work. */
  async findResults(): Promise<void> {
    for (const steps of this.solved) await steps.exactResults("little", "some");
  }

  private steps(group: Group, domain: Domain): Steps {
    return new Steps(this.context, group, domain, this.demanded);
  }

  /** Where the group has been proved to terminate, or null. */
  private async terminate(group: Group): Promise<Domain | null> {
    const { context, hints, potentials } = this;
    const isEntry = group.members.includes(context.knowledge.system.entry);
    const domain = isEntry ? this.invariants.of(group) : EVERYWHERE;
    const steps = this.steps(group, domain);
    if (domain !== EVERYWHERE && (await this.steps(group, EVERYWHERE).rank("plain"))) return domain;
    if (await steps.rank("plain")) return domain;
    if (await this.diverges()) return null;
    const view = look(context, group, domain);
    const isWide = view.some(({ parameters }) => parameters.length >= TEMPLATE.parameters);
    const isSymbolic = isEntry || isWide || suitsPotentials(view);
    if (isSymbolic && (await context.deadline.share(2 / 3, () => potentials.terminate(group, domain)))) {
      if (isWide && !isEntry) this.tangled.add(group);
      return domain;
    }
    if (isEntry) return null;
    if (isNested(view)) await this.results(steps);
    await hints.attempt(context, group);
    if (group.recursive && ((await steps.rank("full")) || (await rankByCost(context, group, domain)))) return domain;
    const hinted = hints.domainOf(group);
    if (
      hinted !== EVERYWHERE &&
      ((await rankByCost(context, group, hinted)) || (await this.steps(group, hinted).rank("full")))
    )
      return hinted;
    const found = await findPrecondition(context, group);
    if (found !== null || !group.recursive) return found === "unreached" ? null : found;
    const inside = this.steps(group, this.invariants.of(group));
    await this.solveByCells(inside);
    if (inside.terminates) return inside.domain;
    if ((!isSymbolic || inside.domain !== domain) && (await potentials.terminate(group, inside.domain)))
      return inside.domain;
    await steps.exactCost("some");
    return (await rankByCost(context, group, domain)) ? domain : null;
  }

  private async results(steps: Steps): Promise<void> {
    if (this.searched.has(steps.group) && steps.domain === EVERYWHERE) return;
    this.searched.add(steps.group);
    const isRough = isApproximate(steps.group);
    await steps.exactResults(isRough ? "little" : "much", isRough ? "none" : "little");
    if (!isRough) await steps.boundResults();
  }

  private async cost(steps: Steps): Promise<void> {
    const { context, potentials } = this;
    const { group } = steps;
    const isRough = isApproximate(group);
    const isSuited = suitsPotentials(look(context, group, steps.domain));
    await steps.exactCost(isRough || steps.isBounded ? "little" : isSuited ? "some" : "much");
    if (steps.isExact) return;
    const isSymbolic = isSuited || this.tangled.has(group);
    const isBounded = isSymbolic && (await context.deadline.share(2 / 3, () => potentials.bound(group, steps.domain)));
    if (isBounded && !this.divides(steps)) return;
    if (isRough) await steps.boundResults();
    if (await context.deadline.share(5 / 6, () => this.specialise(steps))) return;
    const inside = this.steps(group, this.invariants.of(group, steps.domain));
    if (
      inside.domain !== steps.domain &&
      !isRough &&
      group.members.length === 1 &&
      !context.unproved.has(present(group.members[0]).name)
    )
      await inside.exactCost("some");
    if (inside.isExact) return;
    await context.deadline.share(isBounded ? 1 / 3 : 1, () => inside.upper(COST));
    if (isBounded) return;
    const view = look(context, group, inside.domain);
    if (!view.every(hasBoundedArguments)) return;
    if (group.recursive) await context.deadline.share(3 / 4, () => this.solveByCells(inside));
    const isSteep = view.some((member) => knownGrowth(context, member, COST) > TEMPLATE.degree);
    if (isSteep && (!isSymbolic || inside.domain !== steps.domain)) await potentials.bound(group, inside.domain);
  }

  /** Whether a size is divided or multiplied, so that the order may lie between two polynomials. */
  private divides({ group, domain }: Steps): boolean {
    const view = look(this.context, group, domain);
    const isLogged = view.some((member) => knownGrowth(this.context, member, COST) % 1 > GROWTH.iterated);
    return !isLogged && view.some((member) => featuresOf(view, member, null).ratios.length > 0);
  }

  /** Solves the parts of the group's refinement. With a bound in hand, it does so only where phases may lower it. */
  private async solveByCells(steps: Steps): Promise<void> {
    const { context } = this;
    const { group, domain, isBounded, terminates } = steps;
    const view = look(context, group, domain);
    if (terminates && isBounded && view.every((member) => knownGrowth(context, member, COST) < 1.5)) return;
    const refinement = refine(context, group, domain, predicatesOf(view));
    const cycles = refinement?.parts.filter(({ recursive }) => recursive).length ?? 0;
    if (refinement === null || (terminates && isBounded && cycles < 2)) return;
    await this.solveParts(refinement, [...refinement.parts, ...refinement.tops], isNested(view));
  }

  /**
   * A recursion may have a closed form or a bound for each small value of a parameter, as Ackermann's function has.
   * Tells whether that settles every call of it.
   */
  private async specialise({ group, domain }: Steps): Promise<boolean> {
    const [only, ...others] = group.members;
    if (only === undefined || others.length > 0 || !group.recursive || only.parameters.length < 2) return false;
    const view = look(this.context, group, domain);
    const { rounds } = featuresOf(view, memberOf(view, only.name), null);
    const falls = (name: string): boolean =>
      rounds.every((round) => isAtLeast(Polynomial.variable(name), present(round.get(name))));
    const recurrences = this.groups.flatMap(({ members }) => members);
    const [chosen] = fixedArguments(recurrences, only)
      .filter(({ name, most }) => 0n < most && most <= REFINEMENT.fixedArgument && falls(name))
      .sort((a, b) => Number(b.most - a.most));
    if (chosen === undefined) return false;
    const equals = (value: number): Condition => condition(variable(chosen.name), "=", number(value));
    const values = Array.from({ length: Number(chosen.most) + 1 }, (_, value) => equals(value));
    const refinement = refine(this.context, group, domain, new Map([[only.name, values]]));
    if (refinement === null) return false;
    const pinned = refinement.parts.filter(({ members }) =>
      members.every(({ name }) => givenIn(refinement.domain, name).some((test) => values.includes(test))),
    );
    return (await this.solveParts(refinement, pinned, isNested(view))) && pinned.length > 0 && chosen.always;
  }

  private async solveParts(
    { context, domain }: Refinement,
    parts: readonly Group[],
    withResults: boolean,
  ): Promise<boolean> {
    const demanded = (name: string, output: number): boolean => this.demanded(present(name.split("#")[0]), output);
    const all = parts.map((part) => new Steps(context, part, domain, demanded));
    let effort: Effort = parts.length <= REFINEMENT.exactParts ? "some" : "little";
    for (const steps of all) if (!((await steps.rank("plain")) || (await steps.rank("full")))) return false;
    for (const steps of all) {
      if (withResults) await steps.exactResults(effort, effort);
      if (withResults) await steps.boundResults();
      if (effort === "some" && steps.group.members.length === 1) await steps.exactCost(effort);
      if (!steps.isExact) await steps.upper(COST);
      if (!steps.isBounded) return false;
      if (!steps.isExact) effort = "little";
    }
    return true;
  }
}

/** With choices, flags or many parameters, samples cost more than symbolic templates. */
function suitsPotentials(view: View): boolean {
  return (
    view.some(
      ({ recurrence, parameters }) => recurrence.approximate === true || parameters.length > TEMPLATE.parameters,
    ) || passesFlags(view)
  );
}

function isApproximate({ members }: Group): boolean {
  return members.some(({ approximate }) => approximate === true);
}

/** Whether the result of one recursive call decides about a later one. */
function isNested(view: View): boolean {
  return view
    .flatMap(({ routes }) => routes)
    .some(({ recursions }) =>
      recursions.some(({ args, before }) => {
        const used = variablesOf(...args, ...before.tests.flatMap(({ left, right }) => [left, right]));
        return recursions.some(({ call }) => call.binds.some((name) => used.has(name)));
      }),
    );
}
