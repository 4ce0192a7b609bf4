/** Joins a formula for each route of a recurrence into one for the whole. */
import { ABSURD, seemsValid } from "../arithmetic/arithmetic.js";
import { normalise } from "../arithmetic/normalise.js";
import { present } from "../../base/errors.js";
import type { Deadline } from "../../base/tools.js";
import { apply, type Condition, type Formula, number } from "../../logic/formula.js";
import type { Body } from "../../relations/system.js";
import { assumptionsFor } from "./unfold.js";
import { differenceOf, isOver, type Member, type Route } from "./view.js";

/** Joins the formulas of the two sides of a test, or without a test those of two options. It may fail with null. */
export type Join = (test: Condition | null, yes: Formula, no: Formula) => Formula | null;

/** By default the join is exact: it fails where a choice or a test on an unknown matters. Dead routes are left out. */
export function composeRoutes(
  { recurrence, routes, parameters }: Member,
  formulaOf: (route: Route) => Formula | null,
  deadline: Deadline,
  join: Join = (test, yes, no) => (test && isOver(differenceOf(test), parameters) ? choice(test, yes, no) : null),
): Formula | null {
  type Part = Formula | "dead" | null;
  const both = (test: Condition | null, yes: Part, no: Part): Part => {
    if (yes === null || no === null) return null;
    if (yes === "dead" || no === "dead") return yes === "dead" ? no : yes;
    return normalise(yes).key === normalise(no).key ? yes : join(test, yes, no);
  };
  let next = 0;
  /** `depth` counts the tests and constraints passed. */
  const visit = (body: Body, depth: number): Part => {
    while (body.kind === "call") body = body.next;
    const route = present(routes[next]);
    switch (body.kind) {
      case "return":
        next++;
        return routes.length > 1 && isDead(route, deadline) ? "dead" : formulaOf(route);
      case "branch":
        return both(present(route.branch[depth]), visit(body.yes, depth + 1), visit(body.no, depth + 1));
      case "choice":
        return body.options.map((option) => visit(option, depth)).reduce((left, right) => both(null, left, right));
      case "fresh":
        return visit(body.next, depth + body.constraints.length);
    }
  };
  const whole = visit(recurrence.body, 0);
  return whole === "dead" ? number(0) : whole;
}

function isDead({ end }: Route, deadline: Deadline): boolean {
  return seemsValid(assumptionsFor(end, ABSURD), ABSURD, deadline);
}

/** `yes` where the test on whole numbers holds, else `no`. */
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
