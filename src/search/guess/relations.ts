/** Simple relations that hold on all samples: between a result and the arguments, and among the arguments reached. */
import { operands } from "../arithmetic/atom.js";
import type { Valuation } from "../arithmetic/normalise.js";
import { toFormula } from "../arithmetic/readback.js";
import { present } from "../../base/errors.js";
import { apply, type Condition, condition, type Formula, number, sortOf, variable } from "../../logic/formula.js";
import { gcd } from "../../logic/rational.js";
import { printCondition } from "../../logic/print.js";
import type { Interpreter } from "../../relations/interpret.js";
import type { OutputClaim } from "../../proof/claims.js";
import { INVARIANTS } from "../limits.js";
import { featuresOf } from "./features.js";
import { pairsOf } from "./monomials.js";
import { allHold, smallPoints } from "./points.js";
import type { Member, View } from "./view.js";

/** For each size, the tightest of a few bounds on the output by it. */
export function simpleBounds(view: View, member: Member, output: number, interpreter: Interpreter): OutputClaim[] {
  const { parameters, given } = member;
  const { landmarks, atoms, divisors } = featuresOf(view, member, output);
  const result = variable("#result");
  const samples: Valuation[] = [];
  for (const point of smallPoints({ parameters, active: parameters, given, landmarks }, INVARIANTS.inputs)) {
    const values = interpreter.call(member.name, [...point.values()], INVARIANTS.fuel);
    if (values !== null) samples.push(new Map([...point, ["#result", present(values[output])]]));
  }
  const names = parameters.map(variable);
  const greatest = samples.reduce(
    (most, point) => (present(point.get("#result")) > most ? present(point.get("#result")) : most),
    0n,
  );
  const moduli = atoms.flatMap(({ operator, args }) => (operator === "mod" ? [toFormula(operands(args)[1])] : []));
  // A result that lies far below a size, as a sum of digits does, shrinks the size above some threshold.
  const halfway = (name: string): Formula[] => {
    const [threshold = 0n] = samples
      .map((point) => 2n * present(point.get("#result")) - present(point.get(name)))
      .sort((a, b) => (a < b ? 1 : -1));
    return threshold > 0n && landmarks.concat(divisors).some((mark) => threshold <= mark)
      ? [apply("/", apply("+", variable(name), number(threshold)), number(2))]
      : [];
  };
  const upward: Formula[][] = [
    [...(greatest <= INVARIANTS.constant ? [number(greatest)] : []), ...moduli.filter(({ kind }) => kind === "number")],
    ...parameters.map(halfway),
    ...names.map((x) => [apply("div", x, number(2)), apply("monus", x, number(1)), x, apply("+", x, number(1))]),
  ];
  const downward = [[number(1)], ...names.map((x) => [apply("+", x, number(1)), x])];
  const tightest =
    (relation: "<=" | ">=") =>
    (options: readonly Formula[]): OutputClaim[] => {
      const test = (formula: Formula): Condition =>
        relation === "<=" ? condition(result, "<=", formula) : condition(formula, "<=", result);
      const holding = options.filter((formula) => samples.every((point) => allHold([test(formula)], point)));
      return holding.slice(0, 2).map((formula) => ({ kind: "output", output, relation, formula }));
    };
  return samples.length === 0 ? [] : [...upward.flatMap(tightest("<=")), ...downward.flatMap(tightest(">="))];
}

/** Conditions that all the points meet and that do not hold everywhere, those that the tests suggest last. */
export function commonConditions(view: View, member: Member, points: readonly Valuation[]): Condition[] {
  const observed = member.parameters.flatMap((name) => {
    const values = points.map((point) => present(point.get(name))).sort((a, b) => (a < b ? 1 : -1));
    const [greatest = 0n] = values;
    const period = values.reduce((common, value) => gcd(common, value - greatest), 0n);
    if (period === 0n) return [condition(variable(name), "=", number(greatest))];
    return [
      ...(period === 1n
        ? []
        : [condition(apply("mod", variable(name), number(period)), "=", number(greatest % period))]),
      ...(greatest <= INVARIANTS.flag ? [condition(variable(name), "<=", number(greatest))] : []),
    ];
  });
  const { landmarks } = featuresOf(view, member, null);
  const anywhere = [
    ...smallPoints({ ...member, active: member.parameters, given: [], landmarks }, 2 * INVARIANTS.inputs),
  ];
  const common = [...observed, ...candidateConditions(view, member)].filter(
    (test) => points.every((point) => allHold([test], point)) && !anywhere.every((point) => allHold([test], point)),
  );
  return [...new Map(common.map((test) => [printCondition(test), test])).values()];
}

/** Conditions on the parameters that may decide whether a call returns, those that the tests suggest last. */
export function candidateConditions(view: View, member: Member): Condition[] {
  const names = member.parameters.map(variable);
  const watched = featuresOf(view, member, null).gauges.flatMap(({ difference, steps }) => {
    const [limit, used] = difference.sides().map((side) => toFormula(side)) as [Formula, Formula];
    const aligned = steps.map((step) =>
      condition(apply("mod", toFormula(difference), toFormula(step)), "=", number(0)),
    );
    return [
      condition(used, "<=", apply("+", limit, number(1))),
      condition(limit, "<=", used),
      condition(used, "<=", limit),
      ...aligned,
    ];
  });
  return [
    ...pairsOf(names).flatMap(([x, y]) =>
      [x, y].flatMap((low) => (["<", "<="] as const).map((relation) => condition(low, relation, low === x ? y : x))),
    ),
    ...[2, 1].flatMap((least) => names.map((x) => condition(number(least), "<=", x))),
    ...member.parameters
      .filter((name) => sortOf(name) === "Int")
      .map((name) => condition(number(0), "<=", variable(name))),
    ...watched,
  ];
}
