/** What is left to show of a recursion that is not proved to terminate, with all that is proved put in. */
import { present } from "../../base/errors.js";
import { bareName, type Condition, condition, type Formula, substitute, variable } from "../../logic/formula.js";
import { printCondition, printFormula } from "../../logic/print.js";
import { conclusionOf, type Fact } from "../../proof/claims.js";
import type { Reading } from "../../proof/index/lemmas.js";
import { bindingAt, type Site, sitesOf } from "../../proof/sites.js";
import { type Call, COST, type Recurrence, recurrenceNamed, type RecurrenceSystem } from "../../relations/system.js";
import { simplify } from "../arithmetic/simplify.js";
import type { Lemma } from "../findings.js";

/** Lines for one recurrence. More would not be read. */
const MAX_STEPS = 12;

export class Remainder {
  private readonly facts: readonly Fact[];

  constructor(
    private readonly system: RecurrenceSystem,
    lemmas: readonly Lemma[],
    /** By the names of the recurrences. With one, a recurrence is written in the symbols of the index program. */
    private readonly readings: ReadonlyMap<string, Reading>,
  ) {
    this.facts = lemmas.flatMap(({ facts }) => facts);
  }

  /** The calls that may yet form an endless chain from an unfolding of this `fix`, as `caller → callee if …`. */
  stepsOf(fix: number): string[] {
    return [...this.system.recurrences.values()]
      .filter(({ name, origin }) => origin.fixes.includes(fix) && !this.isTotal(name))
      .flatMap((recurrence) => {
        const sites = sitesOf(recurrence.body).filter(
          (site) => site.kind === "call" && !this.isTotal(site.call.callee),
        );
        const steps = sites
          .slice(0, MAX_STEPS)
          .flatMap((site) => (site.kind === "call" ? this.step(recurrence, site) : []));
        return sites.length > MAX_STEPS ? [...steps, `and ${sites.length - MAX_STEPS} more`] : steps;
      });
  }

  private isTotal(name: string): boolean {
    return this.always(name).some(({ claim }) => claim.kind === "terminates");
  }

  private always(name: string): Fact[] {
    return this.facts.filter(({ recurrence, given }) => recurrence === name && given.length === 0);
  }

  private step(caller: Recurrence, { steps, call }: Site & { kind: "call" }): string {
    const values = new Map<string, Formula>(this.readings.get(caller.name)?.values);
    const shown = (formula: Formula): Formula => simplify(substitute(formula, values));
    const conditions: Condition[] = [];
    for (const step of steps)
      if (step.kind === "call") conditions.push(...this.learn(step.call, values, shown));
      else conditions.push(condition(shown(step.test.left), step.test.relation, shown(step.test.right)));
    const written = (name: string, args: readonly Formula[]): string =>
      `${name}(${args.map((argument) => printFormula(shown(argument))).join(", ")})`;
    const proviso = conditions.length === 0 ? "" : `  if ${conditions.map(printCondition).join(" and ")}`;
    return `${written(caller.name, caller.parameters.map(variable))} → ${written(call.callee, call.args)}${proviso}`;
  }

  /** Gives each output of an earlier call its closed form, or else a name. The rest that is proved of them is returned. */
  private learn(call: Call, values: Map<string, Formula>, shown: (formula: Formula) => Formula): Condition[] {
    const callee = recurrenceNamed(this.system, call.callee);
    const args = call.args.map(shown);
    const claims = this.always(callee.name).map(({ claim }) => claim);
    const solved = new Set([COST]);
    const outputs = call.binds.map((name, output) => {
      const exact = claims.find((one) => one.kind === "output" && one.output === output && one.relation === "=");
      const unknown = `${callee.name}.${bareName(present(callee.outputs[output]))}(${args.map(printFormula).join(", ")})`;
      if (exact !== undefined) solved.add(output);
      values.set(
        name,
        exact?.kind === "output" ? substitute(exact.formula, bindingAt(callee, args)) : variable(unknown),
      );
      return present(values.get(name));
    });
    if (solved.size === outputs.length) return [];
    const binding = bindingAt(callee, args, outputs);
    return claims.flatMap((claim) => {
      const test = claim.kind === "output" && solved.has(claim.output) ? null : conclusionOf(claim, callee);
      const [left, right] =
        test === null ? [] : [test.left, test.right].map((side) => simplify(substitute(side, binding)));
      return test && left && right ? condition(left, test.relation, right) : [];
    });
  }
}
