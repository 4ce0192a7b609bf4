/** Joins a formula for each route of a recurrence into one for the whole. */
import { ABSURD, seemsValid } from "../arithmetic/arithmetic.js";
import { normalise } from "../arithmetic/normalise.js";
import { present } from "../../base/errors.js";
import type { Deadline } from "../../base/tools.js";
import { apply, type Condition, type Formula, number } from "../../logic/formula.js";
import { pathsOf } from "../../relations/system.js";
import { assumptionsFor } from "../check/unfold.js";
import { differenceOf, isOver, type Member, type Route } from "./view.js";

/** Joins the formulas of the two sides of a test, or fails with null. */
export type Join = (test: Condition, yes: Formula, no: Formula) => Formula | null;

/** By default the join is exact: it fails where a test that matters is on an unknown. Dead routes are left out. */
export function composeRoutes(
  member: Member,
  formulaOf: (route: Route) => Formula | null,
  deadline: Deadline,
  join: Join = (test, yes, no) => (isOver(differenceOf(test), member.parameters) ? choice(test, yes, no) : null),
): Formula | null {
  const paths = pathsOf(member.recurrence.body);
  const live = member.routes
    .map((route, index) => ({ route, steps: present(paths[index]).steps.filter(({ kind }) => kind === "assume") }))
    .filter(({ route }) => paths.length === 1 || !seemsValid(assumptionsFor(route.end, ABSURD), ABSURD, deadline));
  const visit = (routes: typeof live, depth: number): Formula | null => {
    const [first] = routes;
    if (first === undefined) return number(0);
    if (routes.length === 1) return formulaOf(first.route);
    const same = routes.filter(({ steps }) => steps[depth] === first.steps[depth]);
    if (same.length === routes.length) return visit(routes, depth + 1);
    const [yes, no] = [visit(same, depth + 1), visit(routes.slice(same.length), depth + 1)];
    if (yes === null || no === null) return null;
    return normalise(yes).key === normalise(no).key ? yes : join(present(first.route.branch[depth]), yes, no);
  };
  return visit(live, 0);
}

/** `yes` where the test on naturals holds, else `no`. */
export function choice({ left, relation, right }: Condition, yes: Formula, no: Formula): Formula {
  const distance = apply("+", apply("monus", left, right), apply("monus", right, left));
  switch (relation) {
    case "=":
      return apply("ifz", distance, yes, no);
    case "<>":
      return apply("ifz", distance, no, yes);
    case "<=":
      return apply("ifz", apply("monus", left, right), yes, no);
    case "<":
      return apply("ifz", apply("monus", right, left), no, yes);
  }
}
