/** A precondition for a helper that does not return on all arguments: what holds at one call of it, and stays true. */
import { present } from "../../base/errors.js";
import { type Condition, sortOf } from "../../logic/formula.js";
import type { Group } from "../../relations/groups.js";
import { callsOf, type Recurrence } from "../../relations/system.js";
import { vectorOf } from "./linear/form.js";
import { axis, inequalitiesOf, opposite, Polyhedron, satisfies, type Vector } from "./linear/polyhedron.js";
import { conditionOf, firstUnknowns } from "./regions/affine.js";
import { casesOf, entrance, type Site, type Walk } from "./regions/cases.js";

/** The precondition of each recurrence that has one. */
export type Domain = ReadonlyMap<string, readonly Condition[]>;

/** It starts from all candidates that hold at the call, and drops those that some call within the group breaks. */
export function preconditionAt(first: Site, { members }: Group, walk: Walk): Domain {
  const held = new Map<Recurrence, readonly Vector[]>();
  const stale = new Set<Recurrence>();
  const reach = ({ callee, args, before }: Site): void => {
    if (!members.includes(callee)) return;
    const values = before.shape.image(args.map(vectorOf));
    const earlier = held.get(callee);
    const kept = (earlier ?? candidatesOf(callee, walk)).filter((candidate) => satisfies(values, candidate));
    held.set(callee, kept);
    if (kept.length !== earlier?.length) stale.add(callee);
  };
  const givenOf = (recurrence: Recurrence): Condition[] => {
    const { work } = walk;
    const { parameters } = recurrence;
    const [start] = present(entrance(work, { recurrence, given: [] })[0]);
    const shape = present(held.get(recurrence)).reduce((known, candidate) => known.meet(candidate), start.shape);
    return inequalitiesOf(Polyhedron.constraints(work, parameters.length, shape))
      .filter((constraint) => !satisfies(start.shape, constraint))
      .map((constraint) => conditionOf(constraint, parameters));
  };
  reach(first);
  for (const recurrence of stale) {
    stale.delete(recurrence);
    casesOf({ recurrence, given: givenOf(recurrence) }, { ...walk, reach });
  }
  return new Map([...held.keys()].map((recurrence) => [recurrence.name, givenOf(recurrence)]));
}

/** The signs of the parameters, and the tests before each call, as they are and one step weaker. */
function candidatesOf(recurrence: Recurrence, walk: Walk): Vector[] {
  const parameters = firstUnknowns(recurrence.parameters.length).map(vectorOf);
  const signs = recurrence.parameters.flatMap((name, index) =>
    [axis(index + 1), ...(sortOf(name) === "Int" ? [opposite(axis(index + 1))] : [])].map((side) => side.with(0, -1)),
  );
  const tests: Vector[] = [...signs];
  casesOf(
    { recurrence, given: [] },
    { ...walk, reach: ({ before }) => tests.push(...inequalitiesOf(before.shape.project(parameters))) },
  );
  const orders = recurrence.parameters.flatMap((name, low) =>
    recurrence.parameters.flatMap((other, high) =>
      low !== high && [name, other].some((one) => sortOf(one) === "Int")
        ? [[0, ...parameters.map((_, index) => Number(index === high) - Number(index === low))]]
        : [],
    ),
  );
  const isLoop = callsOf(recurrence.body).some(({ callee }) => callee === recurrence.name);
  return [...tests, ...tests.map((test) => test.with(0, (test[0] ?? 0) + 1)), ...(isLoop ? [] : orders)];
}
