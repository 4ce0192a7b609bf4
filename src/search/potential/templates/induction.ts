/**
 * The linear program for bounds on some outputs of a component. A call may get its own instance of the callee's claim,
 * as in Hoffmann, Aehlig and Hofmann's multivariate amortised analysis. Each instance then becomes a lemma.
 */
import { present } from "../../../base/errors.js";
import { type Formula, number, variablesOf } from "../../../logic/formula.js";
import type { Fact } from "../../../proof/claims.js";
import { type Call, COST, outputVariable } from "../../../relations/system.js";
import { LIMITS } from "../limits.js";
import { type Form, fractionOf, ONE, scaled, valueOf } from "../linear/form.js";
import { LinearProgram } from "../linear/program.js";
import { firstUnknowns } from "../regions/affine.js";
import { type Case, recall, scopeAt, type Site, type Version, type Walk } from "../regions/cases.js";
import { evaluateAll, inTurn } from "../regions/evaluate.js";
import { FIXED, Goal, requireNonNegative } from "../regions/positivity.js";
import type { Region } from "../regions/region.js";
import { slopeOf } from "../regions/slope.js";
import type { Flow } from "../versions.js";
import { type Shape, Template } from "./template.js";

/** The weight of an instance's coefficients against those of the claim that uses it. */
const SUBORDINATE = 0.001;

/** Claims that are proved by one induction. */
export interface Plan {
  readonly flow: Flow;
  readonly claims: readonly { readonly version: Version; readonly output: number; readonly shape: Shape }[];
}

/** The plan of an instance for a call that leaves the component, or null to use what is proved of the callee. */
export type Instantiate = (site: Site) => Plan | null;

interface Instance {
  readonly flow: Flow;
  readonly templates: readonly Template[];
}

/** Lemmas to check in turn, of which the last has the planned bounds. Null when the templates have no solution. */
export function guessBounds(plan: Plan, instantiate: Instantiate, walk: Walk): Fact[][] | null {
  return new Induction(instantiate, walk).solve(plan);
}

class Induction {
  private readonly program: LinearProgram;
  /** Each after those that it uses. */
  private readonly instances: Instance[] = [];
  private readonly obligations: { region: Region; goal: Goal }[] = [];
  private room: number = LIMITS.instances;

  constructor(
    private readonly instantiate: Instantiate,
    private readonly walk: Walk,
  ) {
    this.program = new LinearProgram(walk.work);
  }

  solve(plan: Plan): Fact[][] | null {
    const top = this.add(plan, 1);
    const least = this.program.solve();
    if (least === null) return null;
    const relation = this.instances.length === 1 && this.isTight(least) ? "=" : "<=";
    const solution = relation === "=" ? least : this.tidied(least, top);
    return this.instances.flatMap((instance) => {
      const read = instance.templates.map((template) => template.read(solution, relation));
      const bounds = read.map(({ bound }) => bound);
      if (read.every(({ amortised }) => amortised === null)) return [bounds];
      const claims = read.map(({ bound, amortised }) => amortised ?? bound);
      return instance === top ? [claims, bounds] : [claims];
    });
  }

  /** Rounds up the coefficients that are awkward fractions, the heaviest first, as long as the others can follow. */
  private tidied(least: Float64Array, { templates }: Instance): Float64Array {
    const { program } = this;
    const columns = templates
      .flatMap((template) => template.columns)
      .sort((a, b) => program.weight(b) - program.weight(a));
    let solution = least;
    for (let round = 0; round < LIMITS.roundings; round++) {
      const column = columns.find((one) => fractionOf(solution[one] ?? 0).denominator > LIMITS.tidyDenominator);
      if (column === undefined) break;
      const rounded = Math.ceil(2 * (solution[column] ?? 0)) / 2;
      for (const sign of [1, -1])
        program.require({ columns: [column], coefficients: [sign], constant: -sign * rounded });
      const next = program.solve();
      if (next === null) break;
      solution = next;
    }
    return solution;
  }

  /** Whether each inequality of the proof is an equation. */
  private isTight(solution: Float64Array): boolean {
    if (this.instances.some(({ templates }) => templates.some((one) => one.read(solution, "<=").amortised)))
      return false;
    return this.obligations.every(({ region, goal }) => {
      const converse = new LinearProgram(this.walk.work);
      requireNonNegative(converse, region, new Goal().add(FIXED, goal.at(solution), -1));
      return converse.solve() !== null;
    });
  }

  private add({ flow, claims }: Plan, importance: number): Instance {
    const templates = claims.map(
      ({ version, output, shape }) => new Template(this.program, version, output, shape, importance),
    );
    const instance = { flow, templates };
    const below = new Map<Call, Instance[]>();
    const hypothesesAt = (site: Site): Template[] => {
      const at = ({ flow, templates }: Instance): Template[] =>
        templates.filter(({ version }) => version === flow.target(site));
      const made = below.get(site.call) ?? [];
      const found = [instance, ...made].map(at).find(({ length }) => length > 0);
      const plan = found === undefined && this.room > 0 ? this.instantiate(site) : null;
      if (plan === null) return found ?? [];
      this.room--;
      const added = this.add(plan, SUBORDINATE);
      below.set(site.call, [...made, added]);
      return at(added);
    };
    for (const template of templates)
      for (const one of flow.cases(template.version)) this.require(template, one, hypothesesAt);
    this.instances.push(instance);
    return instance;
  }

  /** In this case the claim follows from those on its calls. */
  private require(
    template: Template,
    { region, scope, sites, values }: Case,
    hypothesesAt: (site: Site) => Template[],
  ): void {
    const { program, walk } = this;
    const { recurrence } = template.version;
    const uses = sites.flatMap((site) => hypothesesAt(site).map((used) => ({ site, used })));
    const settled = template.output === COST ? sites.filter((site) => !uses.some((use) => use.site === site)) : [];
    const named = variablesOf(...template.bases);
    const needed = values.map((value, output): Formula =>
      named.has(outputVariable(recurrence, output)) ? value : number(0),
    );
    const ends = settled
      .reduce((regions, site) => regions.flatMap((part) => recall(walk.knowledge, part, site, "cost")), [region])
      .flatMap((part) => evaluateAll(part, needed, scope));
    for (const [end, outputs] of ends) {
      const own = scopeAt({ callee: recurrence, args: firstUnknowns(recurrence.parameters.length), outputs });
      const parts = [
        { used: template, scope: own, multiplier: ONE },
        ...uses
          .map(({ site, used }) => {
            const multiplier = multiplierOf(end, present(outputs[template.output]), site, used);
            return { used, scope: scopeAt(site), multiplier: scaled(multiplier, -1) };
          })
          .filter(({ multiplier }) => multiplier.size > 0),
      ];
      for (const [part, bases] of inTurn(end, parts, (before, { used, scope }) =>
        evaluateAll(before, used.bases, scope),
      )) {
        const goal = new Goal();
        parts.forEach(({ used, multiplier }, index) => used.addSlack(goal, present(bases[index]), multiplier));
        requireNonNegative(program, part, goal);
        this.obligations.push({ region: part, goal });
      }
    }
  }
}

/** The slope may be overestimated, and a result that really counts twice has no polynomial bound. */
function multiplierOf(region: Region, value: Form, site: Site, used: Template): Form {
  const slope = slopeOf(region, value, present(site.outputs[used.output]));
  return used.output !== COST && used.shape.rung.kind !== "exponential" && (valueOf(slope) ?? 0) > 1 ? ONE : slope;
}
