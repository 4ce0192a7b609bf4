/** A group of recurrences as the guessers see it: path by path, with what is known of other groups put in. */
import { operands } from "../arithmetic/atom.js";
import { normalise } from "../arithmetic/normalise.js";
import { namesIn, type Polynomial } from "../../logic/polynomial.js";
import { present } from "../../base/errors.js";
import type { Deadline } from "../../base/tools.js";
import { type Condition, variablesOf } from "../../logic/formula.js";
import { pathsOf, type Recurrence } from "../../relations/system.js";
import { type Site, unfold, type Unfolding } from "./unfold.js";
import type { Group } from "../../relations/groups.js";
import type { Knowledge } from "../knowledge.js";

/** The precondition of each recurrence of a group that has one. */
export type Domain = ReadonlyMap<string, readonly Condition[]>;

export const EVERYWHERE: Domain = new Map();

export interface Route extends Unfolding {
  /** The calls within the group. */
  readonly recursions: readonly Site[];
  readonly fresh: readonly string[];
}

export interface Member {
  readonly name: string;
  readonly parameters: readonly string[];
  readonly recurrence: Recurrence;
  readonly given: readonly Condition[];
  /** One for each path, in order. */
  readonly routes: readonly Route[];
}

export type View = readonly Member[];

export function givenIn(domain: Domain, recurrence: string): readonly Condition[] {
  return domain.get(recurrence) ?? [];
}

export function viewOf({ members }: Group, domain: Domain, knowledge: Knowledge, deadline: Deadline): View {
  const group = new Set(members.map(({ name }) => name));
  return members.map((recurrence) => {
    const { name, parameters, body } = recurrence;
    const given = givenIn(domain, name);
    const routes = pathsOf(body).map((path) => {
      const unfolding = unfold(path, given, { knowledge, group, deadline });
      return {
        ...unfolding,
        fresh: path.fresh,
        recursions: unfolding.sites.filter(({ call }) => group.has(call.callee)),
      };
    });
    return { name, parameters, recurrence, given, routes };
  });
}

export function memberOf(view: View, name: string): Member {
  return present(view.find((member) => member.name === name));
}

export function differenceOf({ left, right }: Condition): Polynomial {
  return normalise(right).minus(normalise(left));
}

/** The polynomial as it is far from every boundary, where no subtraction is cut off. */
export function relax(polynomial: Polynomial): Polynomial {
  return polynomial.map(({ operator, args }) => {
    if (operator !== "monus") return null;
    const [a, b] = operands(args);
    return relax(a.minus(b));
  });
}

export function isOver(polynomial: Polynomial, names: readonly string[]): boolean {
  return namesIn(polynomial).every((name) => names.includes(name));
}

export function namesOf({ left, right }: Condition): string[] {
  return [...variablesOf(left, right)];
}

/** Whether the condition can be evaluated from the parameters alone. */
export function isOnParameters(test: Condition, { parameters }: Pick<Member, "parameters">): boolean {
  return namesOf(test).every((name) => parameters.includes(name));
}

export function valuesOf({ routes }: Member, output: number): Polynomial[] {
  return routes.map(({ values }) => normalise(present(values[output])));
}
