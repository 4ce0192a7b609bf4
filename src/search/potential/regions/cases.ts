/** The ways through a body, each as a region in which all that is known of the calls holds. */
import { present } from "../../../base/errors.js";
import { type Condition, type Formula, negate, sortOf, variablesOf } from "../../../logic/formula.js";
import { TooComplex } from "../../../logic/polynomial.js";
import { conclusionOf, type Fact } from "../../../proof/claims.js";
import { type Body, type Call, COST, outputVariable, type Recurrence } from "../../../relations/system.js";
import type { Knowledge } from "../../knowledge.js";
import { LIMITS } from "../limits.js";
import type { Form } from "../linear/form.js";
import type { Work } from "../work.js";
import { assume, entails, evaluateAll, inTurn, type Scope, scopeOf } from "./evaluate.js";
import { Region, type Split } from "./region.js";

/** A recurrence on the arguments that meet some conditions. */
export interface Version {
  readonly recurrence: Recurrence;
  readonly given: readonly Condition[];
}

export interface Site {
  readonly call: Call;
  readonly callee: Recurrence;
  /** They are linear. */
  readonly args: readonly Form[];
  readonly outputs: readonly Form[];
  readonly before: Region;
}

/** The first variables of its regions are the parameters. Nothing is assumed of the costs of the calls. */
export interface Case {
  readonly region: Region;
  readonly scope: Scope;
  readonly sites: readonly Site[];
  readonly values: readonly Formula[];
}

export function declare(region: Region, names: readonly string[]): Split<readonly Form[]> {
  return present(inTurn(region, names, (before, name) => [before.declare(sortOf(name))])[0]);
}

/** Where a version starts, with its parameters. */
export function entrance(work: Work, { recurrence: { parameters }, given }: Version): Split<Scope>[] {
  const [region, forms] = declare(Region.whole(work), parameters);
  const scope = scopeOf(parameters, forms);
  return assume(region, given, scope).map((part) => [part, scope]);
}

/** The names by which a claim on the callee speaks of this call. */
export function scopeAt({ callee, args, outputs }: Omit<Site, "before" | "call">): Scope {
  const names = outputs.map((_, output) => outputVariable(callee, output));
  return scopeOf([...callee.parameters, ...names], [...args, ...outputs]);
}

/** What a fact says of a call that returns. */
interface Guarantee {
  readonly subject: "cost" | "results";
  readonly given: Fact["given"];
  /** Those conditions of `given` that are about the arguments alone, and the others. */
  readonly precondition: readonly Condition[];
  readonly guards: readonly Condition[];
  readonly test: Condition;
}

const guarantees = new WeakMap<Fact, Guarantee>();

export function guaranteeOf(recurrence: Recurrence, fact: Fact): Guarantee | null {
  const { given, claim } = fact;
  let guarantee = guarantees.get(fact);
  if (guarantee !== undefined) return guarantee;
  const test = conclusionOf(claim, recurrence);
  if (test === null) return null;
  const onInputs = ({ left, right }: Condition): boolean =>
    [...variablesOf(left, right)].every((name) => recurrence.parameters.includes(name));
  guarantee = {
    subject: variablesOf(test.left, test.right).has(outputVariable(recurrence, COST)) ? "cost" : "results",
    given,
    precondition: given.filter(onInputs),
    guards: given.filter((one) => !onInputs(one)),
    test,
  };
  guarantees.set(fact, guarantee);
  return guarantee;
}

/** The proved facts on the cost of a call, or on its results alone, whose preconditions hold. They come by `given`. */
export function guaranteesAt(knowledge: Knowledge, site: Site, subject: Guarantee["subject"]): Guarantee[][] {
  const byGiven = new Map<Fact["given"], Guarantee[]>();
  for (const { fact } of knowledge.about(site.callee.name)) {
    const guarantee = guaranteeOf(site.callee, fact);
    if (guarantee?.subject === subject) byGiven.set(fact.given, [...(byGiven.get(fact.given) ?? []), guarantee]);
  }
  const scope = scopeAt(site);
  return [...byGiven.values()].filter(([first]) => entails(site.before, first?.precondition ?? [], scope));
}

/** Assumes the proved facts whose preconditions hold at a call, in each case of those that are about its outputs. */
export function recall(knowledge: Knowledge, region: Region, site: Site, subject: Guarantee["subject"]): Region[] {
  const scope = scopeAt(site);
  const under = (start: Region, [guard, ...rest]: readonly Condition[], tests: readonly Condition[]): Region[] =>
    guard === undefined
      ? assume(start, tests, scope)
      : [
          ...assume(start, [guard], scope).flatMap((part) => under(part, rest, tests)),
          ...assume(start, [negate(guard)], scope),
        ];
  return guaranteesAt(knowledge, site, subject).reduce(
    (regions, alike) =>
      regions.flatMap((part) =>
        under(
          part,
          alike[0]?.guards ?? [],
          alike.map(({ test }) => test),
        ),
      ),
    [region],
  );
}

export interface Walk {
  readonly knowledge: Knowledge;
  readonly work: Work;
  /** Narrows the region after a call by what is supposed of it, beyond what is proved. */
  readonly suppose?: (region: Region, site: Site) => Region[];
  /** Sees each call that is reached, whether or not it can return. */
  readonly reach?: (site: Site) => void;
}

export function casesOf(version: Version, { knowledge, work, suppose, reach }: Walk): Case[] {
  const cases: Case[] = [];
  const visit = (body: Body, region: Region, scope: Scope, sites: readonly Site[]): void => {
    const under = (start: Region, tests: readonly Condition[], next: Body, inner = scope): void =>
      assume(start, tests, inner).forEach((part) => visit(next, part, inner, sites));
    switch (body.kind) {
      case "return":
        if (cases.push({ region, scope, sites, values: body.values }) > LIMITS.cases) throw new TooComplex();
        return;
      case "branch":
        under(region, [body.test], body.yes);
        return under(region, [negate(body.test)], body.no);
      case "choice":
        return body.options.forEach((option) => visit(option, region, scope, sites));
      case "fresh": {
        const [inner, forms] = declare(region, body.names);
        return under(inner, body.constraints, body.next, scopeOf(body.names, forms, scope));
      }
      case "call":
        for (const [before, args] of argumentsOf(region, body.call, scope)) {
          const { call } = body;
          const [priced, cost] = before.declare("cost");
          const [after, results] = declare(priced, call.binds.slice(1));
          const outputs = [cost, ...results];
          const site = { call, callee: knowledge.recurrence(call.callee), args, outputs, before };
          reach?.(site);
          for (const part of recall(knowledge, after, site, "results").flatMap((one) => suppose?.(one, site) ?? one))
            visit(body.next, part, scopeOf(call.binds, outputs, scope), [...sites, site]);
        }
    }
  };
  const argumentsOf = (region: Region, { callee, args }: Call, scope: Scope): Split<readonly Form[]>[] => {
    const sorts = knowledge.recurrence(callee).parameters.map(sortOf);
    return evaluateAll(region, args, scope).flatMap(([inner, forms]) =>
      inTurn(inner, forms, (before, form, index) => [before.linear(form, present(sorts[index]))]),
    );
  };
  for (const [region, scope] of entrance(work, version)) visit(version.recurrence.body, region, scope, []);
  return cases;
}
